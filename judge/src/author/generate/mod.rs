//! Writes the tests that `[[generate]]` describes.
//!
//! The file `.generated` beside the tests lists each input that was generated. Only a test that is
//! in that list, and has not been edited since, is ever replaced or removed.

mod generated_list;
mod update;
mod write;

pub use update::{GenerationSummary, generate};
pub use write::fill_in_tests;
pub(super) use write::{GeneratorRun, generator_runs};
