//! Precompiles `<bits/stdc++.h>`, which is most of the time that a contestant's build takes.
//!
//! A `recipe` says what a build could use. If that is `stored` in the user's cache, the build gets
//! an `offer` of it. If not, the build goes without, and a `maker` is left running to have it ready
//! for a later one.
//!
//! A program's meaning must not change. Usually the header is only put on gcc's search path, and
//! gcc itself checks that the flags and macros agree. Where the compiler must be told to use it,
//! the source has nothing but pragmas before the `#include`, and so has the header. Neither is
//! taken on trust: a header is kept only once a `probe` has seen the same macros with it as
//! without, and a build that fails with it is made again without.

pub mod lookup;
pub mod maker;
pub mod probe;
pub mod spec;
pub mod stored;
