//! Decides what a program may read (`access`), and confines a stranger's build (`build_sandbox`).

pub mod access;
pub mod build_sandbox;
pub mod for_sources;
