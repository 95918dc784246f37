//! Kattis packages: the legacy format, 2025-09 (once 2023-07-draft), and DOMjudge's additions.

mod arguments;
mod constants;
mod current_scoring;
mod data;
mod default_validator;
mod domjudge;
mod import;
mod kind;
mod legacy_scoring;
mod programs;
mod requirements;
mod scoring;
mod submissions;
mod time_limit;
mod typos;
mod validators;
mod yaml;

pub use import::{MANIFEST, import};
#[cfg(any(test, fuzzing))]
pub use yaml::words_of;
pub use yaml::{parse as parse_yaml, text_of};
