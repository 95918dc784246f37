//! The Linux back end: Landlock for files, seccomp for the rest, and `/proc` for measuring.
//!
//! None of it needs root, namespaces or cgroups.

mod access;
mod activity;
mod build_calls;
mod confinement;
mod filter;
mod footprint;
mod fork_server;
mod key;
mod listener;
mod meter;
mod orphans;
mod procfs;
mod spawn;
mod syscalls;
mod system;

pub use activity::{is_suspended, program_is_waiting, program_waited_for_core};
pub use confinement::missing_protections;
pub use orphans::adopt_orphans;
pub use system::{backend, is_single_threaded, own_executable, thread_id, widen_pipe};
