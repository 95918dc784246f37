//! Compares forks of an interpreter with fresh starts of it, before any fork decides a verdict.
//!
//! A fork relies on how CPython starts and ends, which even a patch release may change. So no list
//! of versions is kept: each interpreter is tried once, and the outcome is stored.

use std::path::{Path, PathBuf};

use super::forks::stdin_with;
use super::slot::Slot;
use super::solution::SolutionRunner;
use super::toolchain_trial::TRIAL_LIMITS;
use crate::build::user_cache;
use crate::error::{Error, Result};
use crate::files;
use crate::sandbox::{
    Exit, FORK_SERVER_SCRIPT, FORK_TRIAL_INPUTS, FORK_TRIAL_SCRIPT, HeadAndTail, Streams,
    start_by_forking,
};

const PASSED: &str = "passed";
const FAILED: &str = "failed";

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Observation {
    exit: Exit,
    stdout: String,
    stderr: String,
}

/// `interpreter` is the solution's [`crate::build::Program::forkable_interpreter`].
pub fn forks_are_proved(slot: &mut Slot, solution: SolutionRunner, interpreter: &str) -> bool {
    let pool = slot.pool.clone();
    pool.fork_trials.recall_or(interpreter.to_owned(), || {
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
            // That may be the machine's doing, so it is not stored.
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
