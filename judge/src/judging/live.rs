//! Runs a solution once for `judge try`: its output is passed on at once, and its input may still
//! be being typed.
//!
//! The wall clock is kept here and not by the supervisor, since it must stop while the solution
//! waits for the user, or for a pager to take its output.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags};

use super::confirm::confirm_failure;
use super::judge::smaller_heaps;
use super::limits::wall_limit;
use super::slot::{Slot, sandbox_failed};
use super::solution::SolutionRunner;
use super::stderr::StderrLog;
use crate::build::Program;
use crate::check::Ruling;
use crate::error::{FileContext, Result};
use crate::files;
use crate::sandbox::{
    Cancel, OutputPipe, StopReason, Supervisor, Usage, WallClock, exceeds_wall_limit, wait_for_any,
};
use crate::workspace::{Problem, text};

/// Where a live run's stdout and stderr go.
pub struct Console<'a> {
    pub stdout: &'a mut dyn Write,
    pub stderr: &'a mut dyn Write,
    /// Someone is typing the input, and wants each line of the output as soon as it is printed.
    pub is_interactive: bool,
}

struct LiveRun<'a, 'b> {
    solution: SolutionRunner<'a>,
    console: Console<'b>,
    stdout: OutputPipe,
    stderr: OutputPipe,
    stderr_log: StderrLog,
    buffer: Vec<u8>,
    printed: u64,
    clock: WallClock,
    waited_for_core: Duration,
}

/// Runs a solution without checking its output, so AC means only that it did not fail.
pub fn run_live(
    slot: &mut Slot,
    problem: &Problem,
    program: &Program,
    feed: LiveInput,
    console: Console,
) -> Result<(Ruling, Usage)> {
    let mut solution = SolutionRunner::new(problem, program);
    // There is no retry, so the heap must leave room for the runtime from the start.
    [solution.heap, _] = smaller_heaps(solution.heap);
    let mut command = solution.command(slot, 0)?;
    command.wall = Duration::MAX;

    let pipe = if console.is_interactive {
        OutputPipe::like_terminal().or_else(|_| OutputPipe::new())
    } else {
        OutputPipe::new()
    };
    let (stdout, stdout_end) = pipe.map_err(sandbox_failed)?;
    let (stderr, stderr_end) = OutputPipe::new().map_err(sandbox_failed)?;
    let mut run = LiveRun {
        solution,
        console,
        stdout,
        stderr,
        stderr_log: solution.stderr_log(slot),
        buffer: vec![0; OutputPipe::CHUNK],
        printed: 0,
        clock: WallClock::start(),
        waited_for_core: Duration::ZERO,
    };
    let supervisor = slot.supervisor();
    let launched = supervisor.launch(command, [feed.stdin, stdout_end, stderr_end]);
    launched.map_err(sandbox_failed)?;
    let usage = run
        .follow(supervisor, &feed.is_waiting_for_input)
        .map_err(sandbox_failed)?;

    let stderr = run.stderr_log.finish(program);
    let ended = solution.ended(usage, &stderr, run.has_exceeded_output());
    let ruling = solution.failure(&ended, &stderr);
    let mut ruling = ruling.unwrap_or(Ruling::ACCEPTED);
    confirm_failure(slot, solution, &mut ruling, &ended.usage, &stderr.summary)?;
    Ok((ruling, ended.usage))
}

impl LiveRun<'_, '_> {
    fn follow(
        &mut self,
        supervisor: &mut Supervisor,
        is_waiting_for_input: &AtomicBool,
    ) -> io::Result<Usage> {
        let mut has_ended = false;
        while !has_ended {
            self.clock.skip();
            let mut waits = vec![PollFd::new(&*supervisor, PollFlags::IN)];
            waits.extend(self.stdout.readiness());
            waits.extend(self.stderr.readiness());
            wait_for_any(&mut waits, Cancel::LONGEST_WAIT)?;
            has_ended = !waits[0].revents().is_empty();

            let is_waiting_for_user = is_waiting_for_input.load(Ordering::Relaxed)
                && supervisor.program_is_waiting() != Some(false);
            if !is_waiting_for_user && !has_ended {
                self.clock.advance();
            }
            self.pass_on()?;
            if self.has_exceeded_output() || self.is_out_of_time(supervisor) {
                supervisor.stop();
            }
        }
        while self.pass_on()? {}

        let mut usage = supervisor.finish()?;
        if self.is_out_of_time(supervisor) {
            usage.stopped = Some(StopReason::Wall);
        }
        usage.wall = self.clock.elapsed;
        usage.waited_for_core = usage.waited_for_core.max(self.waited_for_core);
        Ok(usage)
    }

    fn is_out_of_time(&mut self, supervisor: &Supervisor) -> bool {
        let (wall, limit) = (self.clock.elapsed, wall_limit(self.solution.limits));
        if wall > limit {
            let waited = supervisor.program_waited_for_core();
            self.waited_for_core = self.waited_for_core.max(waited);
        }
        exceeds_wall_limit(wall, self.waited_for_core, limit)
    }

    /// Forwards pending stdout and stderr. Returns whether there was any.
    fn pass_on(&mut self) -> io::Result<bool> {
        let room = self.solution.limits.output.0.saturating_sub(self.printed);
        let output = self.stdout.read(&mut self.buffer)?;
        let has_printed = !output.is_empty();
        self.printed += output.len() as u64;
        let allowed = room.min(output.len() as u64) as usize;
        self.console.stdout.write_all(&output[..allowed])?;

        let remarks = self.stderr.read(&mut self.buffer)?;
        self.stderr_log.push(remarks);
        match str::from_utf8(remarks) {
            Ok(text) => {
                let text = self.solution.program.path_rewriter.apply(text);
                self.console.stderr.write_all(text.as_bytes())?;
            }
            Err(_) => self.console.stderr.write_all(remarks)?,
        }
        Ok(has_printed || !remarks.is_empty())
    }

    fn has_exceeded_output(&self) -> bool {
        self.printed > self.solution.limits.output.0
    }
}

/// The stdin of a live run: a file, or a stream that is still arriving.
pub struct LiveInput {
    pub(super) stdin: OwnedFd,
    /// True while all the input so far has been forwarded, and more may come.
    pub(super) is_waiting_for_input: Arc<AtomicBool>,
}

/// A reader that sets `is_dry` while it is blocked.
struct WaitTracker<R> {
    source: R,
    is_waiting_for_input: Arc<AtomicBool>,
}

/// Writes to the solution, and keeps a copy.
struct Tee {
    pipe: io::PipeWriter,
    copy: File,
}

impl LiveInput {
    pub fn of_file(path: &Path) -> Result<Self> {
        Ok(Self {
            stdin: files::open_regular(path).cannot("read", path)?.into(),
            is_waiting_for_input: Arc::default(),
        })
    }

    /// Passes `source` on from another thread, decoded unless it `is_raw`, and keeps it as `copy`.
    pub fn of_stream(
        source: impl Read + Send + 'static,
        is_raw: bool,
        copy: &Path,
    ) -> Result<Self> {
        let (stdin, pipe) = io::pipe().cannot("read", Path::new("stdin"))?;
        let is_waiting_for_input = Arc::new(AtomicBool::new(false));
        let mut source = WaitTracker {
            source,
            is_waiting_for_input: is_waiting_for_input.clone(),
        };
        let mut sink = Tee {
            pipe,
            copy: files::recreate(copy).cannot("write", copy)?,
        };
        // The thread ends with an error once the solution has exited, or else when the judge does.
        let pass_on = move || {
            if is_raw {
                return io::copy(&mut source, &mut sink).map(drop);
            }
            text::decode_live(source, &mut sink)
        };
        let thread = std::thread::Builder::new().spawn(pass_on);
        thread.cannot("read", Path::new("stdin"))?;
        let stdin = stdin.into();
        Ok(Self {
            stdin,
            is_waiting_for_input,
        })
    }
}

impl<R: Read> Read for WaitTracker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_waiting_for_input.store(true, Ordering::Relaxed);
        let outcome = self.source.read(buffer);
        self.is_waiting_for_input.store(false, Ordering::Relaxed);
        outcome
    }
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The copy is only for a diagnosis.
        let _ = self.copy.write_all(bytes);
        self.pipe.write_all(bytes)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
