//! What to run, and within which bounds.

use std::ffi::OsString;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// Processes and threads that one program may have at once.
pub const MOST_TASKS: usize = 256;

/// How far a supervisor keeps its programs from the rest of the machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Isolation {
    /// Every protection that the kernel offers.
    Confined,
    /// The same, but a program may also do what compilers need: make its own files executable.
    ConfinedBuild,
    /// Limits and a process group only.
    Plain,
}

/// One run of a program.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Command {
    /// The program, then its arguments.
    pub args: Vec<OsString>,
    /// The whole environment. Of two values for one name, the later counts.
    pub env: Vec<(OsString, OsString)>,
    /// The working folder, and the only one that a confined program may write in.
    pub folder: OsString,
    /// Where it starts, if not in `folder`.
    pub starts_in: Option<OsString>,
    /// Files and folders that a confined program may read, beyond the system's.
    pub readable: Vec<OsString>,
    /// Folders in which it may see the names, but read only what is `readable`.
    pub listable: Vec<OsString>,
    pub wall: Duration,
    /// Without one, only wall time is watched.
    pub budget: Option<Budget>,
    /// The wall clock pauses while this is at work.
    pub partner: Option<Partner>,
    /// Only [`super::start_by_forking`] sets this.
    pub is_forked: bool,
}

impl Command {
    pub(super) fn first_folder(&self) -> &OsString {
        self.starts_in.as_ref().unwrap_or(&self.folder)
    }
}

/// Another supervisor's program, and the judge's thread that relays messages to and from it.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Partner {
    pub(super) reaper: u32,
    pub(super) relay: u32,
}

/// The program is stopped once it exceeds any of these.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Budget {
    pub cpu: Duration,
    /// How far past `cpu` it may go on before it is stopped.
    pub cpu_grace: Duration,
    pub memory: u64,
    /// How far the stack may grow before the program crashes.
    pub stack: u64,
    pub disk: u64,
}
