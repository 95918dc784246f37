//! Turns a Rust solution and the crates that it uses into one file.
//!
//! The source is edited as text, at places that `syn` finds, so comments and layout survive. The
//! steps are `gather`, which `flatten`s each crate; `prune`; `relocate`; and `assemble`.

mod assemble;
mod edits;
mod flatten;
mod gather;
mod modules;
mod prune;
mod relocate;

pub use assemble::bundle_crates;
