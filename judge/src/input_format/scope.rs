//! The names that a description has defined so far.

use super::error::{FormatError, FormatResult, Span};
use super::expression::{Bounds, Expression, Variable};
use super::limits::MOST_VALUES;
use crate::error::suggest;

/// A later name hides an earlier one. Names in a `repeat` or on an edge's line are local to it.
#[derive(Default)]
pub struct Scope<'a> {
    /// The names in scope. Only a name for a single integer has a variable.
    visible: Vec<(&'a str, Option<Variable>)>,
    /// This field and the next two are indexed by [`Variable`].
    pub is_count: Vec<bool>,
    in_lower_bound: Vec<Vec<Variable>>,
    /// Each variable's value in an input where every variable is at its upper bound.
    largest: Vec<i64>,
}

impl<'a> Scope<'a> {
    pub fn define_integer(&mut self, name: &'a str, bounds: &Bounds) -> Variable {
        let variable = self.is_count.len();
        self.visible.push((name, Some(variable)));
        self.is_count.push(false);
        self.in_lower_bound.push(bounds.low.term.variables());
        self.largest
            .push(bounds.high.value(&self.largest).unwrap_or(1));
        variable
    }

    pub fn define_other(&mut self, name: &'a str) {
        self.visible.push((name, None));
    }

    pub fn look_up(&self, name: &str, span: &Span) -> FormatResult<Variable> {
        let integers = self.visible.iter().filter(|(_, own)| own.is_some());
        let fault = match self.visible.iter().rfind(|(known, _)| *known == name) {
            Some((_, Some(variable))) => return Ok(*variable),
            Some((_, None)) => format!("`{name}` is not a single integer; name one that is"),
            None if self.is_count.is_empty() => {
                format!("`{name}` is not defined; put `{name}:1..10` before it")
            }
            None => format!(
                "no earlier integer here is named `{name}`; {}",
                suggest(name, integers.map(|(known, _)| *known))
            ),
        };
        Err(FormatError::at(span, fault))
    }

    /// Notes that the input's size grows with an expression, and refuses one that can be too large.
    pub fn use_as_count(&mut self, count: &Expression) -> FormatResult<()> {
        let mut unmarked = count.term.variables();
        while let Some(variable) = unmarked.pop() {
            if !std::mem::replace(&mut self.is_count[variable], true) {
                unmarked.extend(&self.in_lower_bound[variable]);
            }
        }
        let largest = count.value(&self.largest);
        if largest.is_ok_and(|largest| largest > MOST_VALUES as i64) {
            count.count(&self.largest)?;
        }
        Ok(())
    }

    /// Starts a nested scope. Pass the result to [`Self::leave`] to end it.
    pub fn enter(&self) -> usize {
        self.visible.len()
    }

    pub fn leave(&mut self, entered: usize) {
        self.visible.truncate(entered);
    }
}
