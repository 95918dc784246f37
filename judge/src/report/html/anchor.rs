//! The ids that links in the page lead to.

use std::fmt;

/// The id of a run's details.
#[derive(Clone, Copy)]
pub struct Anchor {
    /// The problem's place in the report, and the run's among that problem's.
    pub problem: usize,
    pub run: usize,
}

impl Anchor {
    /// The id of the run's test in this column of the grid.
    pub fn of_test(self, column: usize) -> String {
        format!("{self}t{column}")
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "p{}r{}", self.problem, self.run)
    }
}
