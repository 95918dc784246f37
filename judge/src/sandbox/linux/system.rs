//! The Linux [`Backend`], and the Linux versions of the other functions in `platform`.

use std::io::{self, PipeReader};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::process::Pid;

use super::activity::{self, PartnerClock};
use super::confinement::Confinement;
use super::fork_server::{ForkServer, ForkServerKey};
use super::meter::Meter;
use super::procfs;
use crate::sandbox::backend::{Backend, UsageSample};
use crate::sandbox::command::{Command, Isolation, Partner};
use crate::sandbox::posix::{self, Posix, Reaped};

/// Measures programs in the same way whether or not it confines them.
struct Linux {
    confinement: Option<Confinement>,
    fork_server: Option<ForkServer>,
    meter: Meter,
    partner_clock: PartnerClock,
}

pub fn backend(isolation: Isolation, private: &Path) -> io::Result<Box<dyn Backend>> {
    let confinement = match isolation {
        Isolation::Confined | Isolation::ConfinedBuild => {
            Some(Confinement::new(isolation, private)?)
        }
        Isolation::Plain if procfs::lists_children() => None,
        Isolation::Plain => return Ok(Box::new(Posix)),
    };
    Ok(Box::new(Linux {
        confinement,
        fork_server: None,
        meter: Meter::default(),
        partner_clock: PartnerClock::default(),
    }))
}

impl Linux {
    /// Starts a run as a fork. After a failure, no fork server is left running.
    fn fork(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid> {
        let confinement = self
            .confinement
            .as_mut()
            .ok_or(io::ErrorKind::Unsupported)?;
        let key = ForkServerKey::of(command, &stdio[0])?;
        let mut server = match self.fork_server.take().filter(|old| old.key == key) {
            Some(server) => server,
            None => confinement.start_fork_server(command, &stdio[0])?,
        };
        let fork = confinement.fork(&mut server, command, stdio)?;
        self.meter.fork_server = Some(server.pid);
        self.fork_server = Some(server);
        Ok(fork)
    }
}

impl Backend for Linux {
    fn spawn(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid> {
        self.meter = Meter::default();
        self.partner_clock = PartnerClock::default();
        if command.is_forked {
            return self.fork(command, stdio);
        }
        match &mut self.confinement {
            Some(confinement) => confinement.spawn(command, stdio),
            // Memory is measured, so it needs no cap. A cap would stop sanitizers from reserving
            // theirs.
            None => posix::spawn(command, stdio, None),
        }
    }

    fn sample(&mut self, command: &Command, leader: Pid, reaped_cpu: Duration) -> UsageSample {
        self.meter
            .sample(Path::new(&command.folder), leader, reaped_cpu)
    }

    fn partners_share(&mut self, partner: Partner, elapsed: Duration) -> Duration {
        self.partner_clock.share_of(partner, elapsed)
    }

    fn waited_for_core(&self) -> Duration {
        activity::longest_wait_for_core(&self.meter.processes())
    }

    fn ignores_chmod(&self) -> bool {
        self.confinement
            .as_ref()
            .is_some_and(|own| own.ignores_chmod)
    }

    fn fork_server(&self) -> Option<(Pid, BorrowedFd<'_>)> {
        let server = self.fork_server.as_ref()?;
        Some((server.pid, server.as_fd()))
    }

    fn report_of_fork(&mut self, fork: Pid) -> io::Result<Reaped> {
        self.fork_server
            .as_mut()
            .ok_or(io::ErrorKind::NotFound)?
            .report(fork)
    }

    fn stop_fork_server(&mut self) {
        self.fork_server = None;
    }

    fn cpu_before_fork(&self) -> Duration {
        self.fork_server
            .as_ref()
            .map_or(Duration::ZERO, ForkServer::start_cpu)
    }

    fn requests(&self) -> Option<BorrowedFd<'_>> {
        self.confinement.as_ref()?.requests()
    }

    fn answer_request(&self, command: &Command) -> Option<u64> {
        self.confinement.as_ref()?.answer_request(command)
    }
}

pub fn own_executable() -> io::Result<PathBuf> {
    // This link still works after a rebuild has replaced the file.
    let link = Path::new("/proc/self/exe");
    if link.exists() {
        return Ok(link.to_owned());
    }
    std::env::current_exe()
}

pub fn is_single_threaded() -> bool {
    // A folder has two links, and one more for each folder in it.
    rustix::fs::stat("/proc/self/task").is_ok_and(|threads| threads.st_nlink == 3)
}

pub fn thread_id() -> u32 {
    rustix::thread::gettid().as_raw_pid() as u32
}

pub fn widen_pipe(pipe: &PipeReader) {
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
}
