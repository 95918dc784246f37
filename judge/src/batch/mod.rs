//! Strangers' solutions in, as JSON Lines; a line of results for each out, in the same order.
//!
//! Start at `stream`. It reads `tasks`, has a `grader` judge each on a problem from the `catalog`,
//! and writes a `record` for each. Nothing is held in memory for a line that has been written.

mod catalog;
mod grader;
mod lines;
mod merge;
mod problem_file;
mod record;
mod results_file;
mod rows;
mod stream;
mod submission;
mod tally;
mod tasks;
mod verdict_log;
mod writer;

pub use merge::{holds_results, merge_results};
pub use stream::{Batch, judge_batch};
pub use tally::{Summary, Tally};
#[cfg(any(test, fuzzing))]
pub use {lines::Lines, record::ResultLine, rows::ProblemRow, submission::Submission};
