//! A program's path and a profile in; something runnable out.
//!
//! A [`BuildList`] names what a command needs, and the [`Builder`] makes [`Programs`] of it: crates
//! through `cargo`, and all other sources through `source`. A build is reused only if all that it
//! was made from is known, and unchanged.
//!
//! A stranger's program is copied, and the copy is built in an `enclosure`. No program gets
//! CE until its toolchain has passed a `trial`.

mod builder;
mod cache;
mod cargo;
mod checks;
mod compilers;
mod depfile;
pub mod directives;
mod elf;
mod enclosure;
mod error;
mod forkable;
mod input_tool;
mod installation;
mod invoke;
mod java;
mod kind;
mod list;
mod memo;
mod off_limits;
mod precompiled;
mod program;
mod programs;
mod real_names;
mod request;
mod scripts;
mod shared_libraries;
mod shelf;
mod source;
mod strangers_crate;
mod toolchain;
mod trial;
mod wrapper;

pub use builder::Builder;
pub use cargo::CrateIndex;
pub use checks::{Checks, FRAME_MARK};
#[cfg(any(test, fuzzing))]
pub use depfile::{files_in, lines_in, variables_in};
pub use error::BuildError;
pub use input_tool::InputTool;
pub use kind::is_program_folder;
pub use list::BuildList;
pub use memo::Memo;
pub use precompiled::run_as_helper;
pub use program::Program;
pub use programs::{Built, Programs};
pub use request::Request;
pub use shelf::user_cache;
pub use source::{HeaderSearch, Surroundings, header_search};
pub use trial::{FailedSample, Failure, SAMPLE_ANSWER, SAMPLE_INPUT, Setup};
