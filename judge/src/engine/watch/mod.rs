//! `--watch`: judges again whenever something that a verdict depends on is saved.
//!
//! A notification only triggers a check. Changes are found by comparing the files that each problem
//! depends on, so it does not matter how an editor saves, or what else is written.

mod dependencies;
mod notifications;
mod session;

pub use session::{WatchTarget, watch};
