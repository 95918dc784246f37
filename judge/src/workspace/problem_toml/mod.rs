//! Reads `problem.toml` into a [`ProblemSettings`](super::ProblemSettings), and writes one out.

mod read;
mod read_checker;
mod tables;
mod values;
mod write;

pub use read::read_spec;
pub use tables::{PROBLEM_FILE, problem_schema};
pub use write::spec_to_toml;
