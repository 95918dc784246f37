//! `judge export`: writes a problem as a Kattis package that works without this judge.
//!
//! Start at `steps`. Most other files write one part of the package through a
//! [`writer::PackageWriter`].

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
