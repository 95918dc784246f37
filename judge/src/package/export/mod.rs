//! Writes a problem as a Kattis package that needs nothing of this judge.
//!
//! `steps` has the order of things. Each other file writes one part of the `PackageWriter`.

mod arguments;
mod data;
mod finish;
mod manifest;
mod programs;
mod scoring;
mod steps;
mod submissions;
mod validators;
mod writer;

pub use steps::{Exported, export};
pub use writer::FormatVersion;
