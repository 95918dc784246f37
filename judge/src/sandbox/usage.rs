//! How a program ended, and what it used.

use std::fmt;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// A program's peak memory starts from its supervisor's size, which can be kept below this.
pub const LEAST_MEASURED_MEMORY: u64 = 2 << 20;

/// What a supervisor measured of one run, over all its processes.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Usage {
    pub exit: Exit,
    pub stopped: Option<StopReason>,
    pub cpu: Duration,
    pub wall: Duration,
    /// Peak resident bytes.
    pub memory: u64,
    /// The time of the last measurement at which the program was within its budget.
    pub last_within_budget: Option<SystemTime>,
    /// The part of `wall` in which the program was ready to run, but every core was taken.
    pub waited_for_core: Duration,
    /// How long the judge was suspended. It is not included in `wall`.
    pub suspended: Duration,
    /// The sandbox could not change files' permissions for a build, and only pretended to.
    pub ignored_chmod: bool,
    /// The size of a request for more memory than the machine has.
    pub refused_allocation: Option<u64>,
}

/// How a program's first process ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Exit {
    Code(i32),
    Signal(i32),
}

/// Why the supervisor killed a program.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum StopReason {
    Cpu,
    Wall,
    Memory,
    Disk,
    Tasks,
    /// The judge asked for the program to be stopped.
    Asked,
}

impl Usage {
    /// The wall time, minus the time spent waiting for a core.
    pub fn own_wall(&self) -> Duration {
        self.wall.saturating_sub(self.waited_for_core)
    }
}

impl Exit {
    pub const SUCCESS: Self = Self::Code(0);

    pub fn is_signal(self) -> bool {
        matches!(self, Self::Signal(_))
    }
}

/// The default is a failure, so that an exit that was never seen does not look like a success.
impl Default for Exit {
    fn default() -> Self {
        Self::Signal(libc::SIGKILL)
    }
}

impl fmt::Display for Exit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let signal = match *self {
            Self::Code(code) => return write!(f, "exited with code {code}"),
            Self::Signal(signal) => signal,
        };
        let meaning = match signal {
            libc::SIGSEGV | libc::SIGBUS => " (invalid memory access)",
            libc::SIGABRT => " (a failed assertion, a panic or an uncaught exception)",
            libc::SIGFPE => " (division by zero)",
            libc::SIGILL | libc::SIGTRAP => {
                " (illegal instruction, often from undefined behaviour)"
            }
            _ => "",
        };
        match signal_hook::low_level::signal_name(signal) {
            Some(name) => write!(f, "died of {name}{meaning}"),
            None => write!(f, "died of signal {signal}"),
        }
    }
}
