//! Programs that are known to be right, on which a toolchain is tried before another is blamed.
//!
//! Programs with the same [`Setup`] share a *sample*. A CE stands only if the sample builds, and
//! `judging` lets any other failure stand only if the sample runs.

mod failure;
mod samples;
pub mod setup;

pub use failure::{FailedSample, Failure};
pub use samples::Samples;
pub use setup::{SAMPLE_ANSWER, SAMPLE_INPUT, Setup};
