//! Runs a solution once with the user at both ends: what it prints is passed on at once, and its
//! input may still be being typed.

mod feed;
mod run;

pub use feed::LiveInput;
pub use run::{Console, run_live};
