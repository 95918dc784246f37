//! Runs a program to its end while draining what it prints.

use std::io::{self, Write};
use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags};

use super::cancel::Cancel;
use super::command::Command;
use super::pipe::OutputPipe;
use super::posix::wait_for_any;
use super::supervisor::Supervisor;
use super::usage::Usage;

/// Where a program's input comes from, and where what it prints goes.
pub struct Streams<'a> {
    pub stdin: OwnedFd,
    pub stdout: &'a mut dyn Write,
    /// The program is stopped if it prints more than this to stdout.
    pub most_output: u64,
    pub stderr: &'a mut dyn Write,
}

/// The result of [`run`].
pub struct CapturedRun {
    pub usage: Usage,
    pub exceeded_output: bool,
}

pub fn run(
    supervisor: &mut Supervisor,
    command: Command,
    streams: Streams,
    cancel: &Cancel,
) -> io::Result<CapturedRun> {
    let (mut stdout, stdout_end) = Drain::new(streams.stdout, streams.most_output)?;
    let (mut stderr, stderr_end) = Drain::new(streams.stderr, u64::MAX)?;
    supervisor.launch(command, [streams.stdin, stdout_end, stderr_end])?;

    let mut buffer = vec![0; OutputPipe::CHUNK];
    let mut has_ended = false;
    loop {
        let mut waits = vec![PollFd::new(&*supervisor, PollFlags::IN)];
        waits.extend(stdout.pipe.readiness());
        waits.extend(stderr.pipe.readiness());
        wait_for_any(&mut waits, Cancel::LONGEST_WAIT)?;
        has_ended |= !waits[0].revents().is_empty();

        let moved = stderr.pump(&mut buffer)? + stdout.pump(&mut buffer)?;
        let must_stop = stdout.has_exceeded() || stdout.failure.is_some() || cancel.is_set();
        if has_ended && (must_stop || moved == 0) {
            break;
        }
        if must_stop {
            supervisor.stop();
        }
    }
    let usage = supervisor.finish()?;
    let exceeded_output = stdout.has_exceeded();
    match stdout.failure.or(stderr.failure) {
        Some(error) => Err(error),
        None => Ok(CapturedRun {
            usage,
            exceeded_output,
        }),
    }
}

/// Moves up to `most` bytes from a pipe to a sink, and discards the rest.
struct Drain<'a> {
    pipe: OutputPipe,
    sink: &'a mut dyn Write,
    most: u64,
    printed: u64,
    /// The sink's error is held back until the program has been stopped.
    failure: Option<io::Error>,
}

impl<'a> Drain<'a> {
    fn new(sink: &'a mut dyn Write, most: u64) -> io::Result<(Self, OwnedFd)> {
        let (pipe, programs_end) = OutputPipe::new()?;
        let drain = Self {
            pipe,
            sink,
            most,
            printed: 0,
            failure: None,
        };
        Ok((drain, programs_end))
    }

    /// Moves pending bytes, and returns how many were read.
    fn pump(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.pipe.read(buffer)?;
        let allowed = self
            .most
            .saturating_sub(self.printed)
            .min(bytes.len() as u64);
        if self.failure.is_none() {
            self.failure = self.sink.write_all(&bytes[..allowed as usize]).err();
        }
        let was_short = self.printed < OutputPipe::CHUNK as u64;
        self.printed += bytes.len() as u64;
        if was_short && self.printed >= OutputPipe::CHUNK as u64 {
            self.pipe.widen();
        }
        Ok(bytes.len())
    }

    fn has_exceeded(&self) -> bool {
        self.printed > self.most
    }
}
