//! Precompiles `<bits/stdc++.h>`, which takes most of the time of a typical C++ solution's build.
//!
//! `spec` decides which header a build could use, and `lookup` looks for it in the user's cache
//! (`stored`). If it is missing, the build runs without it, and `maker` makes it in the background.
//!
//! A program's meaning must not change. Usually the header is only put on gcc's search path, and
//! gcc itself checks that the flags and macros agree. Where the compiler must be told to use it,
//! the source has nothing but pragmas before the `#include`, and so has the header. Both ways are
//! checked: a header is kept only if `probe` sees the same macros with it as without, and a build
//! that fails with it is repeated without it.

pub mod lookup;
pub mod maker;
pub mod probe;
pub mod spec;
pub mod stored;
