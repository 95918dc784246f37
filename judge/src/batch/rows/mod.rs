//! Turns a row of a problems file into a problem's settings and tests.
//!
//! A row is in the judge's own format, or is one of APPS, TACO, CodeContests or LiveCodeBench.
//! The keys that it has tell which.

mod data_sets;
mod limits;
mod packed;
mod size;

pub use data_sets::{InlineTest, ProblemRow};
pub use size::RowLimit;
