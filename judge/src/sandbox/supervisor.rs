//! The judge's handle to a supervisor: the small process that starts and watches programs.

use std::fs::DirBuilder;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::net::Shutdown;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::Mutex;
use std::time::Duration;

use rustix::process::{Pid, WaitOptions, waitpid};

use super::command::{Command, Isolation, Partner};
use super::usage::Usage;
use super::wire::{self, SupervisorReply, SupervisorRequest};
use super::{platform, posix, server};
use crate::{files, paths};

/// Idle reapers take longer to exit than a short test takes to run, so they are reaped later.
static UNREAPED: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

/// The supervisor of [`Supervisor::start_early`], with the folder that it keeps private.
static EARLY: Mutex<Option<(PathBuf, Supervisor)>> = Mutex::new(None);

/// Runs one program at a time. Its descriptor becomes readable when that program has ended.
pub struct Supervisor {
    socket: UnixStream,
    reaper: u32,
    folder: PathBuf,
    state: SupervisorState,
}

#[derive(PartialEq)]
enum SupervisorState {
    Idle,
    Running,
    Stopping,
    Dead,
}

impl Supervisor {
    /// Starts a supervisor. No confined program may read `private`, even inside a system folder.
    pub fn start(isolation: Isolation, private: &Path) -> io::Result<Self> {
        let early = EARLY.lock().ok().and_then(|mut early| early.take());
        let supervisor = match early {
            Some((its_private, early))
                if isolation == Isolation::Confined && its_private == private =>
            {
                early
            }
            _ => Self::start_with(|_, socket, folder| execute(socket, isolation, folder, private))?,
        };
        // Create the folder after the reaper, so that there is always a process to remove it.
        DirBuilder::new().mode(0o700).create(&supervisor.folder)?;
        Ok(supervisor)
    }

    /// Gets a confined supervisor ready for the first call of [`Self::start`], while the judge
    /// reads its settings. This one is forked, which takes far less time than starting the judge's
    /// binary again. So the process must still be small, and have only one thread.
    pub fn start_early(private: &Path) {
        if platform::is_single_threaded()
            && let Ok(supervisor) = Self::start_with(|near_end, far_end, folder| {
                server::fork(near_end, far_end, folder, private)
            })
            && let Ok(mut early) = EARLY.lock()
        {
            *early = Some((private.to_owned(), supervisor));
        }
    }

    /// `start_reaper` gets the judge's and the supervisor's ends of the socket, and the folder.
    /// It returns the reaper's pid.
    fn start_with(
        start_reaper: impl FnOnce(BorrowedFd, OwnedFd, &Path) -> io::Result<u32>,
    ) -> io::Result<Self> {
        let (socket, far_end) = UnixStream::pair()?;
        let name = format!(
            "judge-{:016x}",
            RandomState::new().hash_one(std::process::id())
        );
        let folder = paths::absolute(&std::env::temp_dir().join(name));
        Ok(Self {
            reaper: start_reaper(socket.as_fd(), far_end.into(), &folder)?,
            socket,
            folder,
            state: SupervisorState::Idle,
        })
    }

    /// A temporary folder that is removed however the judge ends.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The value for another command's [`Command::partner`], if this thread relays their messages.
    pub fn as_partner(&self) -> Partner {
        Partner {
            reaper: self.reaper,
            relay: platform::thread_id(),
        }
    }

    /// Whether its program is blocked, neither computing nor sleeping. `None` where that cannot be
    /// seen.
    pub fn program_is_waiting(&self) -> Option<bool> {
        platform::program_is_waiting(self.reaper)
    }

    /// How long its program has so far been ready to run while every core was taken.
    pub fn program_waited_for_core(&self) -> Duration {
        platform::program_waited_for_core(self.reaper)
    }

    /// Whether the supervisor died, or was left in the middle of a run, and must be replaced.
    pub fn is_unusable(&self) -> bool {
        self.state != SupervisorState::Idle
    }

    pub fn launch(&mut self, command: Command, stdio: [OwnedFd; 3]) -> io::Result<()> {
        let verb = if command.is_forked {
            "forking"
        } else {
            "running"
        };
        log::debug!("{verb} {:?} in {:?}", command.args, command.folder);
        self.state = SupervisorState::Running;
        let stdio = stdio.each_ref().map(AsFd::as_fd);
        wire::send(
            &self.socket,
            &SupervisorRequest::Run(Box::new(command)),
            &stdio,
        )
        .map_err(|_| self.died())
    }

    /// Asks for the program, if there is one, to be killed. [`Self::finish`] must still be called.
    pub fn stop(&mut self) {
        if self.state == SupervisorState::Running {
            self.state = SupervisorState::Stopping;
            // If the supervisor is gone, `finish` says so.
            let _ = wire::send(&self.socket, &SupervisorRequest::Stop, &[]);
        }
    }

    /// Waits until the program and all its processes are gone.
    pub fn finish(&mut self) -> io::Result<Usage> {
        let (reply, _) = wire::receive::<SupervisorReply>(&self.socket).map_err(|_| self.died())?;
        self.state = SupervisorState::Idle;
        let usage = reply.map_err(io::Error::other)?;
        log::debug!("it {} after {:?}", usage.exit, usage.wall);
        Ok(usage)
    }

    fn died(&mut self) -> io::Error {
        self.state = SupervisorState::Dead;
        io::Error::other("the supervisor process died")
    }
}

impl AsFd for Supervisor {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        if !self.is_unusable() {
            // Do this before the reaper wakes up, or the two would wait for each other's locks.
            let _ = files::remove_tree(&self.folder);
        }
        let _ = self.socket.shutdown(Shutdown::Both);
        if self.is_unusable() {
            // The running program must be dead before anything else is done.
            posix::reap(self.reaper as i32);
            let _ = files::remove_tree(&self.folder);
        } else if let Ok(mut unreaped) = UNREAPED.lock() {
            unreaped.retain(|&reaper| is_still_running(reaper));
            unreaped.extend(Pid::from_raw(self.reaper as i32));
        }
    }
}

/// Starts the judge's binary as a reaper, and returns its pid.
fn execute(
    socket: OwnedFd,
    isolation: Isolation,
    folder: &Path,
    private: &Path,
) -> io::Result<u32> {
    let reaper = std::process::Command::new(platform::own_executable()?)
        .arg0("judge")
        .args(server::arguments(isolation, folder, private))
        .stdin(socket)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    Ok(reaper.id())
}

/// Whether a child is still running. Reaps it if it has ended.
fn is_still_running(child: Pid) -> bool {
    matches!(waitpid(Some(child), WaitOptions::NOHANG), Ok(None))
}
