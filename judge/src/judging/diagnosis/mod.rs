//! Runs a build with checks on a test that failed, and reads the cause from its stderr.
//!
//! `findings` cuts stderr into the faults that it tells of, `wording` says each in plain words, and
//! `summary` puts each at a line of the user's.

mod findings;
mod run;
mod summary;
mod wording;

pub use run::{FailureKind, InstrumentedRun, run_instrumented};
