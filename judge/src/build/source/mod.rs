//! Builds a source file, or a folder of them, as its language's entry says.
//!
//! An interpreter runs copies of the sources and of the libraries around them, so a program never
//! needs to see the user's folders, where the tests are.

mod assemble;
mod build;
mod compile;
mod enclose;
mod file;
mod go_cache;
mod layout;
mod library;
mod mentions;
mod placeholders;
mod reads;
mod search_path;
mod site_flags;
mod sources;
mod surroundings;
mod survey;

pub use super::toolchain::listed_paths;
pub use build::SourceBuild;
pub use enclose::files_of_toolchains;
pub use reads::{HeaderSearch, header_search};
pub use surroundings::Surroundings;
