//! Checks an input against a description, in time and memory linear in the input's size.

use rustc_hash::FxHashSet;

use super::coverage::BoundsCoverage;
use super::error::FormatResult;
use super::interval::Interval;
use super::reader::{Label, StrictReader, ValidationError};
use super::syntax::{Description, Field, FieldKind, FormatPart, Graph, GraphSize, Length};
use super::union_find::UnionFind;

type Validation = Result<(), ValidationError>;

struct Validator<'a> {
    reader: StrictReader<'a>,
    /// The current value of each variable.
    values: Vec<i64>,
    coverage: Option<&'a mut BoundsCoverage>,
}

/// What a list's numbers must be, besides within their bounds.
struct ListRules {
    is_distinct: bool,
    is_sorted: bool,
}

pub fn validate(
    description: &Description,
    input: &[u8],
    coverage: Option<&mut BoundsCoverage>,
) -> Validation {
    let mut validator = Validator {
        reader: StrictReader::new(input),
        values: vec![0; description.is_count.len()],
        coverage,
    };
    validator.parts(&description.parts)?;
    validator.reader.end()
}

impl Validator<'_> {
    /// Blames the input for an error: its earlier values left no valid way to continue.
    fn possible<T>(&self, checked: FormatResult<T>) -> Result<T, ValidationError> {
        checked.map_err(|error| {
            let cause = error.message.split(';').next().unwrap_or_default();
            self.reader
                .object(format_args!("nothing can follow: {cause}"))
        })
    }

    fn note(&mut self, what: &str, seen: Interval, allowed: Interval) {
        if let Some(coverage) = &mut self.coverage {
            coverage.note_values(what, seen, allowed);
        }
    }

    fn parts(&mut self, parts: &[FormatPart]) -> Validation {
        for part in parts {
            match part {
                FormatPart::Line(fields) => {
                    self.fields(fields)?;
                    self.reader.end_line()?;
                }
                FormatPart::Graph(graph) => self.graph(graph)?,
                FormatPart::Repeat { count, body } => {
                    self.repeat(self.possible(count.count(&self.values))?, body)?;
                }
            }
        }
        Ok(())
    }

    fn repeat(&mut self, count: usize, body: &[FormatPart]) -> Validation {
        for _ in 0..count {
            let before = self.reader.bytes_left();
            self.parts(body)?;
            if self.reader.bytes_left() == before {
                // The other rounds would read nothing either.
                break;
            }
        }
        Ok(())
    }

    fn fields(&mut self, fields: &[Field]) -> Validation {
        fields.iter().try_for_each(|field| self.field(field))
    }

    fn field(&mut self, Field { name, kind, .. }: &Field) -> Validation {
        match kind {
            FieldKind::Integer(variable, bounds) => {
                let interval = self.possible(bounds.interval(&self.values))?;
                let value = self.reader.integer(Label(name, None), interval)?;
                self.values[*variable] = value;
                self.note(name, Interval::counting_from(value, 1), interval);
                Ok(())
            }
            FieldKind::List(list) => {
                let count = self.possible(list.count.count(&self.values))?;
                if count == 0 {
                    return Ok(());
                }
                let interval = self.possible(list.bounds.interval(&self.values))?;
                let rules = ListRules {
                    is_distinct: list.is_distinct,
                    is_sorted: list.is_sorted,
                };
                self.list(name, count, interval, rules)
            }
            FieldKind::Permutation(count) => {
                let count = self.possible(count.count(&self.values))?;
                let rules = ListRules {
                    is_distinct: true,
                    is_sorted: false,
                };
                self.list(name, count, Interval::counting_from(1, count.max(1)), rules)
            }
            FieldKind::Word { length, class } => self.word(name, length, class),
        }
    }

    fn list(
        &mut self,
        name: &str,
        count: usize,
        interval: Interval,
        rules: ListRules,
    ) -> Validation {
        let mut numbers = Vec::new();
        let mut previous = i64::MIN;
        let (mut low, mut high) = (interval.high, interval.low);
        for index in 0..count {
            let label = Label(name, Some(index));
            let value = self.reader.integer(label, interval)?;
            if rules.is_sorted && previous > value {
                let fault = format!("{label} is less than the one before, but they must be sorted");
                return Err(self.reader.object(fault));
            }
            previous = value;
            (low, high) = (low.min(value), high.max(value));
            if rules.is_distinct {
                numbers.push(value);
            }
        }
        if count > 0 {
            self.note(name, Interval { low, high }, interval);
        }
        let Some(index) = first_repeat(&numbers) else {
            return Ok(());
        };
        let (label, value) = (Label(name, Some(index)), numbers[index]);
        Err(self.reader.object(format!(
            "{label} is {value} again, but they must be distinct"
        )))
    }

    fn word(&mut self, name: &str, length: &Length, class: &[u8]) -> Validation {
        let lengths = match length {
            Length::Between(bounds) => self.possible(bounds.interval(&self.values))?,
            Length::Exactly(count) => {
                Interval::counting_from(self.possible(count.count(&self.values))? as i64, 1)
            }
        };
        if lengths.high == 0 {
            return Ok(());
        }
        let word = self.reader.word(Label(name, None))?;
        let fault = if let Some(index) = word.iter().position(|byte| !class.contains(byte)) {
            let (label, found) = (Label(name, Some(index)), word[index].escape_ascii());
            format!("{label} is `{found}`, which is not in its class")
        } else if lengths.contains(word.len() as i64) {
            if self.coverage.is_some() {
                let length = Interval::counting_from(word.len() as i64, 1);
                self.note(&format!("the length of {name}"), length, lengths);
            }
            return Ok(());
        } else if lengths.width() == 0 {
            format!("{name} has {} characters, not {}", word.len(), lengths.low)
        } else {
            format!("{name} has {} characters, outside {lengths}", word.len())
        };
        Err(self.reader.object(fault))
    }

    fn graph(&mut self, graph: &Graph) -> Validation {
        let size = self.possible(graph.size(&self.values))?;
        let vertices = Interval::counting_from(1, size.vertices.max(1));
        let first_line = self.reader.line();
        let mut edges = Vec::new();
        for _ in 0..size.edges {
            let from = self.reader.integer(Label("a vertex", None), vertices)?;
            let to = self.reader.integer(Label("a vertex", None), vertices)?;
            edges.push([from as u32, to as u32]);
            self.fields(&graph.fields)?;
            self.reader.end_line()?;
        }
        let Some((index, fault)) = fault_among(&edges, size) else {
            return Ok(());
        };
        let (line, [from, to]) = (first_line + index, edges[index]);
        Err(format!("line {line}: the edge {from} {to} {fault}"))
    }
}

/// The index of an edge that breaks a rule, and a message about it. The vertices count from 1.
fn fault_among(edges: &[[u32; 2]], size: GraphSize) -> Option<(usize, &'static str)> {
    if let Some(index) = edges.iter().position(|[from, to]| from == to) {
        return Some((index, "is a loop"));
    }
    let is_tree = size.is_connected && size.edges + 1 == size.vertices;
    if !is_tree {
        let key = |&[a, b]: &[u32; 2]| i64::from(a.min(b)) << 32 | i64::from(a.max(b));
        if let Some(index) = first_repeat(&Vec::from_iter(edges.iter().map(key))) {
            return Some((index, "repeats an earlier one"));
        }
    }
    if !size.is_connected {
        return None;
    }
    let mut components = UnionFind::new(size.vertices);
    for (index, [from, to]) in edges.iter().enumerate() {
        if !components.join(from - 1, to - 1) && is_tree {
            return Some((
                index,
                "joins vertices that are connected already, so this is no tree",
            ));
        }
    }
    if components.count > 1 {
        return Some((
            edges.len() - 1,
            "is the last, and the graph is not connected",
        ));
    }
    None
}

/// The index of the first duplicate. A separate loop lets the processor overlap its cache misses.
fn first_repeat(numbers: &[i64]) -> Option<usize> {
    let mut seen = FxHashSet::with_capacity_and_hasher(numbers.len(), Default::default());
    numbers.iter().position(|&number| !seen.insert(number))
}
