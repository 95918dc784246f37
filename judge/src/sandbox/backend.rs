//! What a supervisor needs of the operating system, to start a program and to measure it.

use std::io;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::time::Duration;

use rustix::process::Pid;

use super::command::{Command, Partner};
use super::posix::wait::Reaped;

/// What a running program has used so far. A back end leaves at zero what it cannot see.
#[derive(Debug, Default, Clone, Copy)]
pub struct UsageSample {
    pub cpu: Duration,
    pub memory: u64,
    pub disk: u64,
    pub tasks: usize,
    /// Whether any of its processes was on a core, or was waiting for a core or a disk.
    pub is_runnable: bool,
    /// Whether the program had begun to exit, and had already freed its memory.
    pub is_exiting: bool,
}

/// Starts and measures programs. Methods with a default are those that some systems lack.
pub trait Backend {
    /// Starts a program under its limits, as the leader of a new process group.
    fn spawn(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid>;

    /// Measures the program. `reaped_cpu` is the time of the processes that the supervisor has
    /// already waited for.
    fn sample(&mut self, command: &Command, leader: Pid, reaped_cpu: Duration) -> UsageSample;

    /// How much of the time `elapsed` since the last call was the partner's.
    fn partners_share(&mut self, _partner: Partner, _elapsed: Duration) -> Duration {
        Duration::ZERO
    }

    /// The longest that any live thread of the program has waited for a core.
    fn waited_for_core(&self) -> Duration {
        Duration::ZERO
    }

    /// The value for [`super::usage::Usage::ignored_chmod`].
    fn ignores_chmod(&self) -> bool {
        false
    }

    /// The running fork server's pid, and a descriptor that is readable once its fork has ended.
    fn fork_server(&self) -> Option<(Pid, BorrowedFd<'_>)> {
        None
    }

    /// The exit and usage of the fork that has ended, as the fork server reports them.
    fn report_of_fork(&mut self, _fork: Pid) -> io::Result<Reaped> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Kills the fork server. A fork that is still running becomes the supervisor's own child.
    fn stop_fork_server(&mut self) {}

    /// The CPU time that the fork server took to start, which every fork is charged.
    fn cpu_before_fork(&self) -> Duration {
        Duration::ZERO
    }

    /// A descriptor that is readable while a system call waits for [`Self::answer_request`].
    fn requests(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// Answers a waiting call. Returns its size if it asked for more memory than the machine has.
    fn answer_request(&self, _command: &Command) -> Option<u64> {
        None
    }
}
