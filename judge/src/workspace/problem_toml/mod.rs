//! Reads `problem.toml` into a `Spec`, and writes one out.

mod one_or_many;
mod read;
mod read_checker;
mod read_group;
mod tables;
mod values;
mod write;

pub use read::read_spec;
pub use tables::{PROBLEM_FILE, problem_schema};
pub use write::spec_to_toml;
