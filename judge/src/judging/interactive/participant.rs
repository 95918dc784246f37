//! One of the two programs in an exchange.

use std::io::{self, Write};
use std::os::fd::OwnedFd;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags};

use super::channel::Channel;
use crate::sandbox::{Command, OutputPipe, Supervisor, Usage};

/// After this long a program is assumed to be idle, if the system cannot show whether it is.
const ASSUMED_IDLE_AFTER: Duration = Duration::from_millis(200);
/// How long a program may keep working after closing stdout, before the other sees the end.
const GRACE_AFTER_CLOSING: Duration = Duration::from_secs(1);

/// A running program, and its output pipes.
pub struct Participant<'a> {
    supervisor: &'a mut Supervisor,
    /// The channel from this program's stdout to the other's stdin.
    pub output: Channel,
    stderr: OutputPipe,
    has_ended: bool,
    /// When [`Self::is_idle`] was first asked.
    watched_since: Option<Instant>,
    was_waiting: bool,
}

impl<'a> Participant<'a> {
    pub fn launch(
        supervisor: &'a mut Supervisor,
        command: Command,
        output: Channel,
        stdin: OwnedFd,
        stdout: OwnedFd,
    ) -> io::Result<Self> {
        let (stderr, stderr_end) = OutputPipe::new()?;
        supervisor.launch(command, [stdin, stdout, stderr_end])?;
        Ok(Self {
            supervisor,
            output,
            stderr,
            has_ended: false,
            watched_since: None,
            was_waiting: false,
        })
    }

    /// Adds the descriptors to poll. Returns the index of the one that signals the program's end.
    pub fn add_waits<'b>(&'b self, waits: &mut Vec<PollFd<'b>>) -> Option<usize> {
        self.output.add_waits(waits);
        waits.extend(self.stderr.readiness());
        if self.has_ended {
            return None;
        }
        waits.push(PollFd::new(&*self.supervisor, PollFlags::IN));
        Some(waits.len() - 1)
    }

    /// Copies pending stderr to `log`. Returns whether there was any.
    pub fn pump_stderr(&mut self, buffer: &mut [u8], log: &mut dyn Write) -> io::Result<bool> {
        let written = self.stderr.read(buffer)?;
        log.write_all(written)?;
        Ok(!written.is_empty())
    }

    /// Collects the usage and the remaining stderr. Call it once the program has ended.
    pub fn finish(&mut self, buffer: &mut [u8], log: &mut dyn Write) -> io::Result<Usage> {
        self.has_ended = true;
        let usage = self.supervisor.finish()?;
        while self.pump_stderr(buffer, log)? {}
        Ok(usage)
    }

    pub fn stop(&mut self) {
        self.supervisor.stop();
    }

    /// Whether the program was blocked both now and at the previous call.
    pub fn is_idle(&mut self) -> bool {
        let since = *self.watched_since.get_or_insert_with(Instant::now);
        let Some(is_waiting) = self.supervisor.program_is_waiting() else {
            return since.elapsed() > ASSUMED_IDLE_AFTER;
        };
        let was_waiting = std::mem::replace(&mut self.was_waiting, is_waiting);
        was_waiting && is_waiting
    }

    pub fn is_watched(&self) -> bool {
        self.watched_since.is_some() && !self.has_ended
    }

    /// Closes the other program's stdin, if this one's output has ended.
    ///
    /// A program also closes its stdout just before it dies. So if it is still running, this waits
    /// until it is idle or `GRACE_AFTER_CLOSING` has gone by.
    pub fn forward_end_of_output(&mut self) {
        if !self.output.is_exhausted() || self.output.is_closed() {
            return;
        }
        if self.has_ended || self.is_idle() || self.has_outlasted(GRACE_AFTER_CLOSING) {
            self.output.close();
            self.watched_since = None;
        }
    }

    fn has_outlasted(&self, patience: Duration) -> bool {
        self.watched_since
            .is_some_and(|since| since.elapsed() > patience)
    }
}
