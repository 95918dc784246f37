//! The supervisor's side of a fork server. `fork_server/sitecustomize.py` is the other.
//!
//! The server always has one fork waiting, and a run goes like this:
//!
//! 1. The supervisor sends the fork its stdin, stdout and stderr, and Landlock rules.
//! 2. The fork asks to lead a process group. That call waits for the supervisor, which learns
//!    its pid, and sets its limits. The `SyscallKey` never enters Python's memory.
//! 3. The fork confines itself by the rules, and runs the script.
//! 4. The server kills what is left of the group, reaps the fork, and reports its usage.

use std::ffi::OsString;
use std::io::{self, IoSlice, PipeReader, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::net::{SendAncillaryBuffer, SendAncillaryMessage, SendFlags, sendmsg};
use rustix::process::{Pid, Signal, kill_process_group};
use seccompiler::BpfProgramRef;

use super::listener::{PendingCall, SeccompListener};
use super::meter::Meter;
use crate::sandbox::command::{Budget, Command, MOST_TASKS};
use crate::sandbox::posix::{self, Reaped};

const LONGEST_START: Duration = Duration::from_secs(10);
const TICK: Duration = Duration::from_millis(10);

/// A running fork server. Dropping it kills it, and a running fork becomes the supervisor's child.
pub struct ForkServer {
    pub pid: Pid,
    pub key: ForkServerKey,
    control: UnixStream,
    /// The server's own stdout and stderr.
    printed: PipeReader,
    /// The CPU time of starting Python. Each fork is charged for it, as a fresh start would be.
    start_cpu: Option<Duration>,
}

/// The settings that all of a server's forks share. A different key needs a new server.
#[derive(PartialEq)]
pub struct ForkServerKey {
    args: Vec<OsString>,
    env: Vec<(OsString, OsString)>,
    readable: Vec<OsString>,
    stack: Option<u64>,
    /// The inodes of stdin and of the working folder, to which its Landlock rules are tied.
    inodes: [u64; 2],
}

impl ForkServerKey {
    pub fn of(command: &Command, stdin: &OwnedFd) -> io::Result<Self> {
        let stats = [
            rustix::fs::fstat(stdin)?,
            rustix::fs::stat(&command.folder)?,
        ];
        Ok(Self {
            args: command.args.clone(),
            env: command.env.clone(),
            readable: command.readable.clone(),
            stack: command.budget.map(|budget| budget.stack),
            inodes: stats.map(|stat| stat.st_ino),
        })
    }
}

impl ForkServer {
    /// `spawn` starts a command in the sandbox.
    pub fn start(
        command: &Command,
        stdin: &OwnedFd,
        filters_signals: bool,
        spawn: impl FnOnce(&Command, [OwnedFd; 3]) -> io::Result<Pid>,
    ) -> io::Result<Self> {
        let (control, far_end) = UnixStream::pair()?;
        fcntl_setfd(&far_end, FdFlags::empty())?;
        let (printed, output) = io::pipe()?;
        let settings = format!(
            "{} {} {} {}",
            far_end.as_raw_fd(),
            libc::SYS_landlock_restrict_self,
            libc::SYS_seccomp,
            u8::from(filters_signals)
        );

        let mut own = command.clone();
        own.env.push(("JUDGE_FORKS".into(), settings.into()));
        // A fork can only give up rights and lower limits. Of `/proc`, each keeps its own folder.
        own.readable.push("/proc".into());
        own.budget = command.budget.map(|budget| Budget {
            cpu: Duration::from_secs(u32::MAX.into()),
            disk: u64::MAX,
            ..budget
        });

        let key = ForkServerKey::of(command, stdin)?;
        let stdio = [
            stdin.try_clone()?,
            output.try_clone()?.into(),
            output.into(),
        ];
        Ok(Self {
            pid: spawn(&own, stdio)?,
            key,
            control,
            printed,
            start_cpu: None,
        })
    }

    /// Sends the waiting fork its files, and returns its pending `setpgid` call.
    pub fn start_next_fork(
        &mut self,
        files: [BorrowedFd; 4],
        listener: &SeccompListener,
        command: &Command,
    ) -> io::Result<PendingCall> {
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(4))];
        let mut ancillary = SendAncillaryBuffer::new(&mut space);
        ancillary.push(SendAncillaryMessage::ScmRights(&files));
        let message = [IoSlice::new(b"!")];
        sendmsg(&self.control, &message, &mut ancillary, SendFlags::NOSIGNAL)?;

        let request = self.wait_for_request(listener, command)?;
        if self.start_cpu.is_none() {
            self.start_cpu = posix::cpu_clock(self.pid);
            if rustix::io::ioctl_fionread(&self.printed)? > 0 {
                return Err(io::Error::other("Python prints something as it starts"));
            }
        }
        Ok(request)
    }

    fn wait_for_request(
        &self,
        listener: &SeccompListener,
        command: &Command,
    ) -> io::Result<PendingCall> {
        let started = Instant::now();
        while started.elapsed() < LONGEST_START {
            let mut waits = [listener.as_fd(), self.control.as_fd()]
                .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN));
            posix::wait_for_any(&mut waits, TICK)?;
            if !waits[1].revents().is_empty() {
                break;
            }
            if !waits[0].revents().is_empty() {
                match listener.receive() {
                    Some(request) if request.call == libc::SYS_setpgid => return Ok(request),
                    _ => break,
                }
            }
            // If Python never ran `sitecustomize.py`, the script itself is running, so limit it.
            let sample =
                Meter::default().sample(Path::new(&command.folder), self.pid, Duration::ZERO);
            let exceeds =
                |budget: Budget| sample.memory > budget.memory || sample.disk > budget.disk;
            if command.budget.is_some_and(exceeds) || sample.tasks > MOST_TASKS {
                break;
            }
        }
        Err(io::Error::other("this Python cannot be forked"))
    }

    /// Sends a seccomp filter for the fork that is starting to install.
    pub fn send_filter(&mut self, filter: BpfProgramRef) -> io::Result<()> {
        let mut bytes = Vec::new();
        for step in filter {
            bytes.extend(step.code.to_ne_bytes());
            bytes.extend([step.jt, step.jf]);
            bytes.extend(step.k.to_ne_bytes());
        }
        self.control.write_all(&bytes)
    }

    pub fn start_cpu(&self) -> Duration {
        self.start_cpu.unwrap_or_default()
    }

    /// Waits for the server's report of a fork that has ended.
    pub fn report(&mut self, fork: Pid) -> io::Result<Reaped> {
        let mut line = [0; 128];
        let length = self.control.read(&mut line)?;
        let line = String::from_utf8_lossy(&line[..length]);
        let figures: Result<Vec<u64>, _> = line.split_whitespace().map(str::parse).collect();
        match figures.as_deref() {
            Ok(&[status, microseconds, kib]) => Ok(Reaped {
                pid: fork.as_raw_pid(),
                exit: posix::exit_of(status as i32),
                cpu: Duration::from_micros(microseconds),
                memory: kib << 10,
            }),
            _ => Err(io::Error::other("the fork server failed")),
        }
    }
}

impl AsFd for ForkServer {
    /// Becomes readable when there is a report.
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.control.as_fd()
    }
}

impl Drop for ForkServer {
    fn drop(&mut self) {
        // The server is not reaped yet, so its group id cannot have been reused.
        let _ = kill_process_group(self.pid, Signal::KILL);
        while posix::reap(-self.pid.as_raw_pid()).is_some() {}
    }
}
