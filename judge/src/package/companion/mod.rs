//! Receives problems from the Competitive Companion browser extension.

mod problem;
mod receive;
mod server;

pub use receive::{ReceivedProblem, receive};
pub use server::Server;
