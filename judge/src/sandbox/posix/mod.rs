//! The parts that need only POSIX: resource limits, process groups and `wait4`. Linux uses them
//! too.

mod inherited;
mod limits;
mod spawn;
pub(super) mod wait;

pub use inherited::{InheritedLimit, lift_soft_limits, reset_signals};
pub use limits::{apply_limits, limits_of_one_run};
pub use spawn::{Posix, spawn};
pub use wait::{Reaped, cpu_clock, ended_child, exit_of, is_child, reap, wait_for_any};
