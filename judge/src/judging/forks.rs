//! Runs a test in a fork of an already started Python, if the verdict will be the same as with a
//! fresh start.
//!
//! A fork relies on how CPython starts and ends, which even a patch release may change. So each
//! interpreter's forks are compared with fresh starts once, and the outcome is stored.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::limits::{time_margin, wall_limit};
use super::slot::Slot;
use super::solution::SolutionRunner;
use super::toolchain_trial::TRIAL_LIMITS;
use crate::build::user_cache;
use crate::error::{Error, FileContext, Result};
use crate::files;
use crate::sandbox::{
    Exit, FORK_SERVER_SCRIPT, FORK_TRIAL_INPUTS, FORK_TRIAL_SCRIPT, HeadAndTail, StopReason,
    Streams, Usage, start_by_forking,
};
use crate::workspace::{Judging, Limits};

/// A fork's input is copied. With a larger input, Python's start-up time hardly matters.
const LARGEST_INPUT: u64 = 4 << 20;

/// How far a fork's measurements may differ from a fresh start's. A fork maps the interpreter's
/// code only when it needs it, and copies each page that it changes.
const MEMORY_MARGIN: u64 = 16 << 20;
const TIME_MARGIN: Duration = Duration::from_millis(20);

pub fn may_fork(slot: &Slot, solution: SolutionRunner, test: &str, input: &Path) -> bool {
    let (problem, program) = (solution.problem, solution.program);
    slot.pool.may_fork
        && matches!(problem.spec.judging, Judging::Batch { .. })
        && problem
            .args_for(test)
            .is_none_or(|args| args.solution.is_empty())
        && slot.unforkable != Some(program.build_name())
        && input
            .metadata()
            .is_ok_and(|meta| meta.len() <= LARGEST_INPUT)
        && !slot.file("").to_string_lossy().contains(':')
}

/// Copies the input into the one file that all of a slot's forks use as stdin.
pub fn stdin_with(slot: &Slot, input: &mut impl Read) -> Result<File> {
    let path = slot.file("forks-input");
    let mut copy = || -> io::Result<File> {
        let mut file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path)?;
        io::copy(input, &mut file)?;
        let length = file.stream_position()?;
        file.set_len(length)?;
        files::open_regular(&path)
    };
    copy().cannot("write", &path)
}

/// Whether a fork came so near a limit that a fresh start might get another verdict.
pub fn is_near_limit(limits: Limits, usage: &Usage) -> bool {
    let near_memory = usage.memory + MEMORY_MARGIN > limits.memory.0 / 10 * 9;
    let is_far_past_time =
        usage.stopped == Some(StopReason::Cpu) && time_margin(limits) >= TIME_MARGIN;
    let near_time = usage.cpu + TIME_MARGIN > limits.time.0.mul_f64(0.8) && !is_far_past_time;
    let near_wall =
        usage.wall + usage.suspended > wall_limit(limits).mul_f64(0.8) && !is_far_past_time;
    near_memory || near_time || near_wall
}

const PASSED: &str = "passed";
const FAILED: &str = "failed";

/// Everything about a run that is compared between a fork and a fresh start.
#[derive(Debug, PartialEq)]
struct Observation {
    exit: Exit,
    stdout: String,
    stderr: String,
}

/// Whether forks behave like fresh starts. `interpreter` is the solution's
/// [`crate::build::Program::forkable_interpreter`].
pub fn forks_match_fresh_starts(
    slot: &mut Slot,
    solution: SolutionRunner,
    interpreter: &str,
) -> bool {
    let pool = slot.pool.clone();
    pool.fork_trials.get_or_compute(interpreter.to_owned(), || {
        let file = outcome_file(pool.builder.cache(), interpreter);
        let outcome = match std::fs::read_to_string(&file).as_deref() {
            Ok(PASSED) => Ok(true),
            Ok(FAILED) => Ok(false),
            _ => compare(slot, solution.under(TRIAL_LIMITS)).inspect(|&has_passed| {
                let outcome = if has_passed { PASSED } else { FAILED };
                let _ = files::write_atomically(&file, outcome.as_bytes());
            }),
        };
        match &outcome {
            Ok(true) => {}
            Ok(false) => log::debug!("starting it plainly from now on: {file:?} says so"),
            // The machine may have caused the error, so it is not stored.
            Err(error) => log::debug!("starting it plainly from now on: {error}"),
        }
        outcome.unwrap_or(false)
    })
}

fn outcome_file(workspaces_cache: &Path, interpreter: &str) -> PathBuf {
    let scripts = (FORK_SERVER_SCRIPT, FORK_TRIAL_SCRIPT);
    let key = files::digest(&(interpreter, scripts, files::machine_name()));
    let cache = user_cache().unwrap_or(workspaces_cache.to_owned());
    cache.join("fork-trials").join(key)
}

fn compare(slot: &mut Slot, solution: SolutionRunner) -> Result<bool> {
    let script = slot.file("fork-trial/trial.py");
    files::write(&script, FORK_TRIAL_SCRIPT)?;
    for (place, input) in FORK_TRIAL_INPUTS.into_iter().enumerate() {
        let forked = run(slot, solution, &script, input, true)?;
        let fresh = run(slot, solution, &script, input, false)?;
        if place == 0 && fresh.exit != Exit::SUCCESS {
            return Err(Error::Machine(format!("Python {}", fresh.exit)));
        }
        if forked != fresh {
            log::debug!("on `{input}`, a fork gave {forked:?} and a fresh start {fresh:?}");
            return Ok(false);
        }
    }
    Ok(true)
}

/// Runs the solution's own command, but on the trial's script.
fn run(
    slot: &mut Slot,
    solution: SolutionRunner,
    script: &Path,
    input: &str,
    is_forked: bool,
) -> Result<Observation> {
    let mut command = solution.command(slot, 0)?;
    command.args.pop();
    command.args.push(script.into());
    command.readable.push(slot.file("fork-trial").into());
    if is_forked {
        start_by_forking(&mut command, &slot.file("forks"))?;
    }

    let (mut stdout, mut stderr) = (HeadAndTail::default(), HeadAndTail::default());
    let streams = Streams {
        stdin: stdin_with(slot, &mut input.as_bytes())?.into(),
        stdout: &mut stdout,
        most_output: solution.limits.output.0,
        stderr: &mut stderr,
    };
    let usage = slot.run(command, streams)?.usage;
    if let Some(stop) = usage.stopped {
        return Err(Error::Machine(format!("the trial was stopped: {stop:?}")));
    }
    Ok(Observation {
        exit: usage.exit,
        stdout: stdout.text(),
        stderr: stderr.text(),
    })
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_fork_that_is_well_inside_the_limits_or_was_stopped_for_time_is_believed() {
        // The default limits are 2 s and 256 MiB.
        let limits = Limits::default();
        for (milliseconds, mib, stopped, is_near) in [
            (20, 9, None, false),
            (1500, 200, None, false),
            (1600, 9, None, true),
            (2100, 9, None, true),
            (2210, 9, Some(StopReason::Cpu), false),
            (2210, 250, Some(StopReason::Cpu), true),
            (20, 220, None, true),
            (20, 300, Some(StopReason::Memory), true),
        ] {
            let usage = Usage {
                cpu: Duration::from_millis(milliseconds),
                memory: mib << 20,
                stopped,
                ..Usage::default()
            };
            assert_eq!(is_near_limit(limits, &usage), is_near, "{usage:?}");
        }
    }
}
