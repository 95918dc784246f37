//! Builds a source file, or a folder of them, as its language's entry says.
//!
//! An interpreter runs copies of the sources and of the libraries around them, so a program never
//! needs to see the user's folders, where the tests are.

pub mod assemble;
pub mod build;
pub mod compile;
pub mod layout;
pub mod placeholders;
pub mod site_flags;
