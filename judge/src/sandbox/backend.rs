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
    /// One of its processes was on a core, or was waiting for a core or a disk.
    pub is_runnable: bool,
    /// The program had begun to exit, and given back its memory.
    pub is_too_late: bool,
}

/// The methods with a default are those that only some systems can answer.
pub trait Backend {
    /// Starts a program under its limits, as the leader of a new process group.
    fn spawn(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid>;

    /// `reaped_cpu` is the time of the processes that the supervisor has already waited for.
    fn sample(&mut self, command: &Command, leader: Pid, reaped_cpu: Duration) -> UsageSample;

    /// How much of the time `elapsed` since the last call was the partner's.
    fn partners_share(&mut self, _partner: Partner, _elapsed: Duration) -> Duration {
        Duration::ZERO
    }

    /// The longest that any live thread of the program has waited for a core.
    fn waited_for_core(&self) -> Duration {
        Duration::ZERO
    }

    /// As [`super::usage::Usage::ignored_chmod`].
    fn ignores_chmod(&self) -> bool {
        false
    }

    /// The fork server that is running, and what becomes readable when its fork has ended.
    fn fork_server(&self) -> Option<(Pid, BorrowedFd<'_>)> {
        None
    }

    /// What the fork server says of the fork that has ended.
    fn report_of_fork(&mut self, _fork: Pid) -> io::Result<Reaped> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// A fork that is still running then becomes the supervisor's own child.
    fn stop_fork_server(&mut self) {}

    /// The CPU time that the fork server took to start, which every fork is charged.
    fn cpu_before_fork(&self) -> Duration {
        Duration::ZERO
    }

    /// Becomes readable when a system call waits for [`Self::answer_request`].
    fn requests(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// If the call asked for more memory than the machine has, gives that size.
    fn answer_request(&self, _command: &Command) -> Option<u64> {
        None
    }
}
