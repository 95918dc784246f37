//! Turns a solution and the user's libraries into one file, ready to submit.

mod c;
mod program;
mod rust;

#[cfg(any(test, fuzzing))]
pub use c::inline_headers;
pub use program::{OneFile, as_one_file, bundle};
