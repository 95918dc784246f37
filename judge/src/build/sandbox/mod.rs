//! Decides what a program may read (`access`), and confines an untrusted build (`build_sandbox`).

pub mod access;
pub mod build_sandbox;
pub mod for_sources;
