//! The back end itself, and Linux's answers to the rest of what `platform` asks.

use std::io::{self, PipeReader};
use std::os::fd::{BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::process::Pid;

use super::activity::{self, PartnerClock};
use super::confinement::Confinement;
use super::meter::Meter;
use super::procfs;
use crate::sandbox::backend::{Backend, Sample};
use crate::sandbox::command::{Command, Isolation, Partner};
use crate::sandbox::posix::{self, Posix};

/// Measures programs in the same way whether or not it confines them.
struct Linux {
    confinement: Option<Confinement>,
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
        meter: Meter::default(),
        partner_clock: PartnerClock::default(),
    }))
}

impl Backend for Linux {
    fn spawn(&mut self, command: &Command, stdio: [OwnedFd; 3]) -> io::Result<Pid> {
        self.meter = Meter::default();
        self.partner_clock = PartnerClock::default();
        match &mut self.confinement {
            Some(confinement) => confinement.spawn(command, stdio),
            // Memory is watched, so it needs no cap, which would keep sanitizers from reserving
            // theirs.
            None => posix::spawn(command, stdio, None),
        }
    }

    fn sample(&mut self, command: &Command, _leader: Pid, reaped_cpu: Duration) -> Sample {
        self.meter.sample(Path::new(&command.folder), reaped_cpu)
    }

    fn partners_share(&mut self, partner: Partner, elapsed: Duration) -> Duration {
        self.partner_clock.share_of(partner, elapsed)
    }

    fn waited_for_core(&self) -> Duration {
        activity::waited_for_core()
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

pub fn thread_id() -> u32 {
    rustix::thread::gettid().as_raw_pid() as u32
}

pub fn widen_pipe(pipe: &PipeReader) {
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
}
