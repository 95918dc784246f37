//! Writes a description as a Python validator, for packages that are used without the judge.

use super::expression::{Bounds, Expression, Operator, Term};
use super::syntax::{Description, Field, FieldKind, FormatPart, Graph, Length};

const READER: &str = include_str!("../../templates/export/format_reader.py");
const INDENT: &str = "    ";

/// Returns the validator's source. It exits with 42 for a valid input.
pub fn to_python(description: &Description) -> String {
    let body = parts(&description.parts).join("\n");
    format!("{READER}\n\nreader = Reader()\n{body}\nreader.end()\n")
}

fn parts(all: &[FormatPart]) -> Vec<String> {
    let mut lines = Vec::new();
    for part in all {
        match part {
            FormatPart::Line(fields) => {
                lines.extend(fields.iter().map(field));
                lines.push("reader.end_line()".into());
            }
            FormatPart::Graph(description) => lines.extend(graph(description)),
            FormatPart::Repeat { count: times, body } => {
                lines.extend(block(
                    format!("for _ in range({})", count(times)),
                    parts(body),
                ));
            }
        }
    }
    lines
}

fn graph(graph: &Graph) -> Vec<String> {
    let vertices = count(&graph.vertices);
    let edges = graph
        .edges
        .as_ref()
        .map_or(format!("{vertices} - 1"), count);
    let connected = boolean(graph.is_connected);
    let mut lines = block(
        "def read_rest()".into(),
        graph.fields.iter().map(field).collect(),
    );
    lines.push(format!(
        "reader.graph({vertices}, {edges}, {connected}, read_rest)"
    ));
    lines
}

fn block(header: String, mut body: Vec<String>) -> Vec<String> {
    if body.is_empty() {
        body.push("pass".into());
    }
    let mut lines = vec![header + ":"];
    lines.extend(body.iter().map(|line| format!("{INDENT}{line}")));
    lines
}

fn field(Field { name, kind, .. }: &Field) -> String {
    match kind {
        FieldKind::Integer(variable, allowed) => {
            format!(
                "value{variable} = reader.integer('{name}', {})",
                bounds(allowed)
            )
        }
        FieldKind::List(list) => format!(
            "reader.integers('{name}', {}, {}, {}, {})",
            count(&list.count),
            bounds(&list.bounds),
            boolean(list.is_distinct),
            boolean(list.is_sorted)
        ),
        FieldKind::Permutation(size) => {
            format!(
                "reader.integers('{name}', {0}, 1, {0}, True, False)",
                count(size)
            )
        }
        FieldKind::Word { length, class } => {
            let lengths = match length {
                Length::Exactly(size) => format!("{0}, {0}", count(size)),
                Length::Between(allowed) => bounds(allowed),
            };
            format!(
                "reader.word('{name}', {lengths}, b'{}')",
                class.escape_ascii()
            )
        }
    }
}

fn bounds(bounds: &Bounds) -> String {
    format!("{}, {}", term(&bounds.low.term), term(&bounds.high.term))
}

fn count(expression: &Expression) -> String {
    format!("reader.count({})", term(&expression.term))
}

fn term(whole: &Term) -> String {
    let (operator, [left, right]) = match whole {
        Term::Number(number) if *number < 0 => return format!("({number})"),
        Term::Number(number) => return number.to_string(),
        Term::Variable(variable) => return format!("value{variable}"),
        Term::Operation(operator, sides) => (operator, sides.each_ref().map(term)),
    };
    match operator {
        Operator::Add => format!("({left} + {right})"),
        Operator::Subtract => format!("({left} - {right})"),
        Operator::Multiply => format!("({left} * {right})"),
        Operator::Divide => format!("({left} // {right})"),
        Operator::Power => format!("({left} ** {right})"),
        Operator::Min => format!("min({left}, {right})"),
        Operator::Max => format!("max({left}, {right})"),
    }
}

fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}
