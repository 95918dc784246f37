//! Makes an input that fits a description.
//!
//! Values are picked in the order written. If those so far leave no valid way to continue, the
//! current round of the innermost `repeat` is tried again, and then the round around it.

use super::error::{FormatError, FormatResult, Span};
use super::expression::{Bounds, Expression};
use super::interval::Interval;
use super::limits::MOST_VALUES;
use super::pins::Pins;
use super::recorder::{Counter, Recorder};
use super::syntax::{Description, Field, FieldKind, FormatPart, Graph, Length, List};
use super::value_source::ValueSource;

/// Enough for a million rounds that each fail two times in three.
const TRIES_FOR_A_ROUND: usize = 64;
/// Work is counted in values written. This much takes a few seconds.
const MOST_WORK: usize = 5 * MOST_VALUES;
const WORK_OF_A_FAILURE: usize = 10;

/// An input made from a description.
pub struct GeneratedInput {
    pub text: Vec<u8>,
    /// The record of its choices, if one was requested.
    pub record: Option<String>,
}

/// Makes attempts at an input. All attempts share one budget of work.
pub struct InputWriter<'a> {
    description: &'a Description,
    pins: &'a Pins,
    wants_record: bool,
    work: usize,
}

/// An input that is being written.
struct PartialInput<'a> {
    description: &'a Description,
    pins: &'a Pins,
    source: &'a mut dyn ValueSource,
    work: &'a mut usize,
    recorder: Recorder,
    text: Vec<u8>,
    /// The current value of each variable.
    values: Vec<i64>,
    values_written: usize,
    /// How many times the current part is repeated, over all the `repeat`s around it.
    rounds: usize,
}

impl<'a> InputWriter<'a> {
    pub fn new(description: &'a Description, pins: &'a Pins, wants_record: bool) -> Self {
        Self {
            description,
            pins,
            wants_record,
            work: 0,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > MOST_WORK
    }

    pub fn attempt(&mut self, source: &mut dyn ValueSource) -> FormatResult<GeneratedInput> {
        let variables = self.description.is_count.len();
        let mut draft = PartialInput {
            description: self.description,
            pins: self.pins,
            source,
            work: &mut self.work,
            recorder: Recorder::new(self.wants_record, variables),
            text: Vec::new(),
            values: vec![0; variables],
            values_written: 0,
            rounds: 1,
        };
        draft.parts(&self.description.parts)?;
        Ok(GeneratedInput {
            text: draft.text,
            record: draft.recorder.finish(),
        })
    }
}

impl PartialInput<'_> {
    fn parts(&mut self, parts: &[FormatPart]) -> FormatResult<()> {
        for part in parts {
            match part {
                FormatPart::Line(fields) => self.rest_of_line(fields)?,
                FormatPart::Graph(graph) => self.graph(graph)?,
                FormatPart::Repeat { count, body } => self.repeat(count, body)?,
            }
        }
        Ok(())
    }

    fn repeat(&mut self, count: &Expression, body: &[FormatPart]) -> FormatResult<()> {
        let counter = self.recorder.counter_of(count);
        let rounds = count.count(&self.values)?;
        self.check_room(rounds, &count.span)?;
        for number in 0..rounds {
            let start = self.recorder.mark();
            self.one_round_of(rounds, &|draft| draft.parts(body))?;
            self.recorder.item(counter, number, start);
        }
        Ok(())
    }

    fn graph(&mut self, graph: &Graph) -> FormatResult<()> {
        let size = graph.size(&self.values)?;
        self.spend(2 * size.edges, &graph.span)?;
        let edges = self.source.edges(size);
        let count = graph.edges.as_ref().unwrap_or(&graph.vertices);
        let counter = self.recorder.counter_of(count);
        let numbers = self.recorder.edges(counter, &edges, graph.edges.is_none());
        for (index, edge) in edges.iter().enumerate() {
            for &vertex in edge {
                self.write_integer(i64::from(vertex) + 1);
            }
            let start = self.recorder.mark();
            self.one_round_of(edges.len(), &|draft| draft.rest_of_line(&graph.fields))?;
            if let Some(&number) = numbers.get(index) {
                self.recorder.item(counter, number, start);
            }
        }
        Ok(())
    }

    fn one_round_of(
        &mut self,
        rounds: usize,
        write: &dyn Fn(&mut Self) -> FormatResult<()>,
    ) -> FormatResult<()> {
        let outer_rounds = self.rounds;
        let (length, values_written) = (self.text.len(), self.values_written);
        let mark = self.recorder.mark();
        let mut tries = 0;
        loop {
            self.rounds = outer_rounds * rounds;
            let outcome = write(self);
            self.rounds = outer_rounds;
            tries += 1;
            let may_retry = tries < TRIES_FOR_A_ROUND && *self.work <= MOST_WORK;
            if outcome.is_ok() || !may_retry || !self.source.is_random() {
                return outcome;
            }
            *self.work += WORK_OF_A_FAILURE;
            self.text.truncate(length);
            self.values_written = values_written;
            self.recorder.rewind(mark);
        }
    }

    fn rest_of_line(&mut self, fields: &[Field]) -> FormatResult<()> {
        for field in fields {
            self.field(field)?;
        }
        self.text.push(b'\n');
        Ok(())
    }

    fn field(&mut self, field: &Field) -> FormatResult<()> {
        match &field.kind {
            FieldKind::Integer(variable, bounds) => {
                self.spend(1, &field.span)?;
                let interval = self.interval(field, bounds, 1)?;
                let value = if self.description.is_count[*variable] {
                    self.source.count(interval, self.rounds)
                } else {
                    self.source.integer(interval)
                };
                self.values[*variable] = value;
                self.recorder.variable(*variable, value, interval);
                self.write_integer(value);
                Ok(())
            }
            FieldKind::List(list) => self.list(field, list),
            FieldKind::Permutation(count) => self.permutation(field, count),
            FieldKind::Word { length, class } => self.word(field, length, class),
        }
    }

    fn list(&mut self, field: &Field, list: &List) -> FormatResult<()> {
        let count = list.count.count(&self.values)?;
        if count == 0 {
            return Ok(());
        }
        self.spend(count, &field.span)?;
        let needed = if list.is_distinct { count } else { 1 };
        let interval = self.interval(field, &list.bounds, needed)?;
        let mut numbers = if list.is_distinct {
            self.source.distinct_list(count, interval)
        } else {
            self.source.list(count, interval)
        };
        if list.is_sorted {
            numbers.sort_unstable();
        }
        self.write_list(self.recorder.counter_of(&list.count), &numbers, interval);
        Ok(())
    }

    fn permutation(&mut self, field: &Field, length: &Expression) -> FormatResult<()> {
        let count = length.count(&self.values)?;
        if count == 0 {
            return Ok(());
        }
        self.spend(count, &field.span)?;
        let interval = Interval::counting_from(1, count);
        let numbers = self.source.distinct_list(count, interval);
        self.write_list(self.recorder.counter_of(length), &numbers, interval);
        Ok(())
    }

    fn word(&mut self, field: &Field, length: &Length, class: &[u8]) -> FormatResult<()> {
        let (count, counter) = match length {
            Length::Exactly(count) => (count.count(&self.values)?, self.recorder.counter_of(count)),
            Length::Between(bounds) => {
                let lengths = self.interval(field, bounds, 1)?;
                if lengths.low < 1 {
                    let fault = "a range of lengths starts at 1 or more; raise it";
                    return Err(FormatError::at(&bounds.span(), fault));
                }
                let count = self.source.count(lengths, self.rounds);
                (count as usize, self.recorder.value(count, lengths))
            }
        };
        if count == 0 {
            return Ok(());
        }
        self.spend(count, &field.span)?;
        let interval = Interval::counting_from(0, class.len());
        let indices = self.source.list(count, interval);
        self.recorder.list(counter, &indices, interval);
        self.start_word();
        self.text
            .extend(indices.iter().map(|&index| class[index as usize]));
        Ok(())
    }

    /// The interval of a field's values after pins. It must hold `needed` distinct values.
    fn interval(&self, field: &Field, bounds: &Bounds, needed: usize) -> FormatResult<Interval> {
        let interval = self
            .pins
            .narrow(field, bounds.interval(&self.values)?, needed)?;
        if !interval.has_at_least(needed) {
            let fault = format!(
                "{interval} does not hold {needed} distinct numbers; widen it, or ask for fewer"
            );
            return Err(FormatError::at(&field.span, fault));
        }
        Ok(interval)
    }

    /// Fails early if `count` values in every round would make the input too large.
    fn check_room(&self, count: usize, span: &Span) -> FormatResult<()> {
        if count
            .saturating_mul(self.rounds)
            .max(self.values_written + count)
            > MOST_VALUES
        {
            let fault = format!("the input would have over {MOST_VALUES} values; lower the counts");
            return Err(FormatError::at(span, fault));
        }
        Ok(())
    }

    fn spend(&mut self, count: usize, span: &Span) -> FormatResult<()> {
        self.check_room(count, span)?;
        self.values_written += count;
        *self.work += count;
        Ok(())
    }

    fn write_list(&mut self, counter: Counter, numbers: &[i64], interval: Interval) {
        self.recorder.list(counter, numbers, interval);
        for &number in numbers {
            self.write_integer(number);
        }
    }

    fn write_integer(&mut self, value: i64) {
        self.start_word();
        self.text
            .extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }

    fn start_word(&mut self) {
        if self.text.last().is_some_and(|&last| last != b'\n') {
            self.text.push(b' ');
        }
    }
}
