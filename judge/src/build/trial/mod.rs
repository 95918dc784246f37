//! Programs that are known to be right, on which a toolchain is tried before another is blamed.
//!
//! Programs with the same [`Setup`] share a *sample*. A CE stands only if the sample builds, and
//! `judging` lets any other failure stand only if the sample runs.

pub mod failure;
pub mod samples;
pub mod setup;
