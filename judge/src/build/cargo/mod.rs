//! Builds binary targets of Cargo crates, each as `cargo build --release` in its own folder would.

mod build;
mod command;
mod index;
mod messages;
mod target;

pub use build::build_crates;
pub use command::Cargo;
pub use index::CrateIndex;
pub use messages::Messages;
pub use target::{MANIFEST, Target};
