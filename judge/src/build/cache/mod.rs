//! Keeps builds, so that an unchanged program is not built again.
//!
//! `builds` is a workspace's own cache, and `files_read` works out what a build depends on.
//! `shared` is the user's cache for all workspaces, which holds precompiled headers and Go's
//! standard library.

pub mod build_command;
pub mod builds;
pub mod depfile;
pub mod files_read;
pub mod go;
pub mod headers;
pub mod shared;
