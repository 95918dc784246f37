//! Searches for an input on which a solution fails, and makes it as small as it can.
//!
//! `hunt` sets it up, `search` tries generated inputs, and `shrink` works on the first that fails:
//! through the generator's `choices` if it kept a `record` of them, and then by editing its `text`.

mod choices;
mod compare;
mod generator;
mod record;
mod run;
mod search;
mod shrink;
mod steps;
mod text;

pub use run::{Counterexample, StressOptions, StressResult, stress};
pub use search::SearchBudget;
