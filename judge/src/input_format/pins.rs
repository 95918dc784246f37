//! Pins: generator arguments that fix a value, written `NAME=VALUE`, `NAME=min` or `NAME=max`.

use super::arithmetic::integer;
use super::error::{FormatError, FormatResult};
use super::interval::Interval;
use super::syntax::{Description, Field, FieldKind, Length};
use crate::error::suggest;

/// The pins, by field name. A pin fixes an integer, a list's numbers, or a word's variable length.
#[derive(Default)]
pub struct Pins(Vec<(String, Pin)>);

#[derive(Clone, Copy)]
enum Pin {
    Value(i64),
    Min,
    Max,
}

impl Pins {
    pub fn parse(args: &[String], description: &Description) -> Result<Self, String> {
        let mut fields = description.fields();
        fields.retain(|field| can_be_pinned(field));
        let mut pins = Vec::new();
        for arg in args {
            let Some((name, pin)) = parse_pin(arg) else {
                return Err(format!(
                    "`{arg}` is not a valid pin; write it like n=1000, n=min or n=max"
                ));
            };
            if fields.iter().all(|field| field.name != name) {
                let hint = suggest(name, fields.iter().map(|field| field.name.as_str()));
                return Err(format!("there is no `{name}` to pin; {hint}"));
            }
            pins.push((name.to_owned(), pin));
        }
        Ok(Self(pins))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The part of `interval` that the field's pin allows, given `needed` distinct values.
    pub fn narrow(
        &self,
        field: &Field,
        interval: Interval,
        needed: usize,
    ) -> FormatResult<Interval> {
        let Some((name, pin)) = self.0.iter().rfind(|(name, _)| *name == field.name) else {
            return Ok(interval);
        };
        let further = needed as u64 - 1;
        match *pin {
            Pin::Min => Ok(interval.around(interval.low, further)),
            Pin::Max => Ok(interval.around(interval.high, further)),
            Pin::Value(value) if interval.contains(value) => Ok(interval.around(value, 0)),
            Pin::Value(value) => Err(FormatError::at(
                &field.span,
                format!("{name}={value} is outside {interval}; pin it within its bounds"),
            )),
        }
    }
}

fn can_be_pinned(field: &Field) -> bool {
    match &field.kind {
        FieldKind::Integer(..) | FieldKind::List(_) => true,
        FieldKind::Word { length, .. } => matches!(length, Length::Between(_)),
        FieldKind::Permutation(_) => false,
    }
}

fn parse_pin(arg: &str) -> Option<(&str, Pin)> {
    let (name, value) = arg.split_once('=')?;
    let pin = match value.trim().to_lowercase().as_str() {
        "min" => Pin::Min,
        "max" => Pin::Max,
        number => Pin::Value(integer(number)?.try_into().ok()?),
    };
    Some((name.trim(), pin))
}
