//! Builds an untrusted Cargo crate.
//!
//! Cargo never runs in the crate's own folder, where a settings file could name any program. It
//! gets a copy whose manifests have been checked. Outside the sandbox, it only downloads the copy's
//! dependencies from crates.io, which runs none of their code. Then it builds in the build sandbox.

pub mod build;
pub mod fetch;
pub mod locate;
pub mod manifest;
