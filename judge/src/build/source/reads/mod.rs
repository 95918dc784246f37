//! Works out what a build read, and whether that is surely all.

mod command;
mod headers;
mod listed;

pub use command::{BuildCommand, SEARCH_VARIABLES};
pub use headers::{HeaderSearch, header_search};
pub use listed::{CLANG_LISTING, MAKE_LISTING, Reads, of};
