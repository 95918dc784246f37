//! Explains a failed test, by running an instrumented build on it and reading its stderr.
//!
//! `findings` parses the bug reports in stderr, `wording` rewrites each in plain words, and
//! `summary` finds the line of the user's code that caused it.

mod findings;
mod run;
mod summary;
mod wording;

pub use run::{FailureKind, InstrumentedRun, run_instrumented};
