//! Other people's formats in, as a problem; and a problem out, as a Kattis package.
//! Either is made whole or not at all.
//!
//! Each importer is a function that reads a `Package` and fills in a `Draft`.

mod archive;
pub mod companion;
mod contents;
mod copy;
mod export;
mod import;
mod kattis;
mod plain;
mod polygon;
mod stray;

pub use export::{Exported, FormatVersion, export};
pub use import::{Imported, import};
#[cfg(any(test, fuzzing))]
pub use {kattis::parse_yaml, kattis::words_of, polygon::parse_xml};
