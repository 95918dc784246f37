//! Builds binary targets of Cargo crates, each as `cargo build --release` in its own folder would.

pub mod build;
pub mod command;
pub mod index;
pub mod messages;
pub mod target;
pub mod untrusted;
