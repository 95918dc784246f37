//! A `.format` file in; random inputs, and rulings on given ones, out. docs/formats.md has the
//! language.
//!
//! `parse` makes a tree of `syntax`. `validate` walks it over an input, and `write` walks it to
//! make one, asking a `picker` for each value. The picker is `random`, or a `replay` of choices
//! that `judge stress` is shrinking. Either way the input fits the description.

mod arithmetic;
mod coverage;
mod cursor;
mod description;
mod error;
mod expression;
mod interval;
mod limits;
mod parse;
mod pins;
mod python;
mod random;
mod random_edges;
mod reader;
mod recorder;
mod replay;
mod rng;
mod scope;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod union_find;
mod validate;
mod value_source;
mod write;

pub use coverage::BoundsCoverage;
pub use description::{InputFormat, LARGEST_INPUT, is_format_file};
#[cfg(test)]
pub use write::GeneratedInput;
