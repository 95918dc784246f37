//! Builds a stranger's Cargo crate.
//!
//! Cargo never runs in the stranger's folder, where a settings file could name any program. It
//! gets a copy whose manifests have been checked. As the user, it only downloads the copy's
//! dependencies from crates.io, which runs none of their code. Then it builds in an enclosure.

pub mod build;
pub mod fetch;
pub mod locate;
pub mod manifest;
