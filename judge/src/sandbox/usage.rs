//! How a program ended, and what it used.

use std::fmt;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// A program's peak memory starts from its supervisor's size, which can be kept below this.
pub const LEAST_MEASURED_MEMORY: u64 = 2 << 20;

/// A supervisor's account of one run, over all its processes.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Usage {
    pub exit: Exit,
    pub stopped: Option<StopReason>,
    pub cpu: Duration,
    pub wall: Duration,
    /// Peak resident bytes.
    pub memory: u64,
    /// When it was last measured and had exceeded nothing so far.
    pub last_within_budget: Option<SystemTime>,
    /// The part of `wall` in which it was ready to run, but every core was taken.
    pub waited_for_core: Duration,
    /// The time in which the judge was suspended. It is no part of `wall`.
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
    /// The judge asked it to.
    Asked,
}

impl Usage {
    /// Its wall time, less the wait for a core.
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

/// An end that nobody saw must not read as a success.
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
