//! An output and an answer in; accepted, or why not, out. Runs no program itself.

mod built_in;
mod compare;
mod difference;
mod excerpt;
pub mod kattis;
mod ruling;
mod stream;
pub mod testlib;
mod visible;
mod window;
mod word;

pub use built_in::compare_files;
#[cfg(any(test, fuzzing))]
pub use compare::{Fault, compare};
pub use difference::Difference;
pub use excerpt::{excerpt, first_lines, last_lines, tidy};
pub use ruling::Ruling;
pub use visible::harmless;
pub use word::Word;
