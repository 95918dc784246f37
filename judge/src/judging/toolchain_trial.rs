//! Runs a correct sample program like a solution, to see whether the toolchain and sandbox work.

use std::time::Duration;

use super::limits;
use super::slot::Slot;
use super::slot_pool::ToolchainTrial;
use super::solution::SolutionRunner;
use crate::build::{FailedSample, FailureReport, SAMPLE_ANSWER, SAMPLE_INPUT, ToolchainSetup};
use crate::error::{Error, FileContext, Result};
use crate::files;
use crate::sandbox::{HeadAndTail, Streams};
use crate::workspace::{Limits, Problem, Size, TimeLimit, Verdict};

/// Limits within which any runtime can start.
pub const TRIAL_LIMITS: Limits = Limits {
    time: TimeLimit(Duration::from_secs(10)),
    memory: Size(512 << 20),
    output: Size(1 << 20),
};

/// Runs the sample with the solution's setup and limits. The result is cached for those.
pub fn try_toolchain(slot: &Slot, solution: SolutionRunner) -> Result<ToolchainTrial> {
    let Some(setup) = &solution.program.setup else {
        return Ok(ToolchainTrial::Passed);
    };
    let (pool, limits) = (&slot.pool, solution.limits);
    let key = (setup.clone(), limits.time.0, limits.memory.0);
    pool.toolchain_trials.get_or_compute(key, || {
        // Take another slot, since the solution's own still holds its output.
        try_under(&mut Slot::take(pool)?, solution.problem, setup, limits)
    })
}

/// For `judge doctor`: builds the sample anew and runs it. The error says why that failed.
pub fn check_setup(slot: &mut Slot, problem: &Problem, setup: &ToolchainSetup) -> Result<()> {
    let builder = slot.pool.builder.clone();
    let failed = match builder.try_building(setup)? {
        Some(failed) => failed,
        None => match try_under(slot, problem, setup, TRIAL_LIMITS)? {
            ToolchainTrial::Failed(failed) => failed,
            ToolchainTrial::Passed | ToolchainTrial::OverLimit { .. } => return Ok(()),
        },
    };
    Err(Error::Machine(failed.cause_and_remedy()))
}

fn try_under(
    slot: &mut Slot,
    problem: &Problem,
    setup: &ToolchainSetup,
    limits: Limits,
) -> Result<ToolchainTrial> {
    let program = match slot.pool.builder.sample(setup)? {
        Ok(program) => program,
        Err(failed) => return Ok(ToolchainTrial::Failed(failed)),
    };
    let sample = SolutionRunner::new(problem, &program);
    let output = TRIAL_LIMITS.output;
    let Some((verdict, mut failure)) = run(slot, sample.under(Limits { output, ..limits }))? else {
        return Ok(ToolchainTrial::Passed);
    };

    if matches!(verdict, Verdict::TimeLimit | Verdict::MemoryLimit) {
        let Some((other_verdict, other_failure)) = run(slot, sample.under(TRIAL_LIMITS))? else {
            return Ok(ToolchainTrial::OverLimit {
                exceeded: verdict,
                doubt: format!(
                    "even a tiny right program in {} gets {verdict} here, so the limit may be \
                     too low for the language",
                    setup.name()
                ),
            });
        };
        if other_verdict != verdict {
            failure = other_failure;
        }
    }
    Ok(ToolchainTrial::Failed(FailedSample::new(setup, failure)))
}

/// Runs the sample. Returns `None` if it printed the right answer.
fn run(slot: &mut Slot, sample: SolutionRunner) -> Result<Option<(Verdict, FailureReport)>> {
    let input = slot.file("input");
    files::write(&input, SAMPLE_INPUT)?;
    let (mut stdout, mut log) = (HeadAndTail::default(), sample.stderr_log(slot));
    let streams = Streams {
        stdin: files::open_regular(&input).cannot("read", &input)?.into(),
        stdout: &mut stdout,
        most_output: sample.limits.output.0,
        stderr: &mut log,
    };
    let captured = slot.run(sample.command(slot, 0)?, streams)?;

    let (stderr, printed) = (log.finish(sample.program), stdout.text());
    let ended = sample.ended(captured.usage, &stderr, captured.exceeded_output);
    let (verdict, what) = match limits::failure(sample.limits, &ended) {
        Some(ruling) => (ruling.verdict, ruling.message.unwrap_or_default()),
        None if printed.trim() == SAMPLE_ANSWER => return Ok(None),
        None => (
            Verdict::WrongAnswer,
            format!("it did not print just {SAMPLE_ANSWER}"),
        ),
    };
    // Java says on stdout why it cannot start.
    let said = format!("{printed}\n{}", stderr.summary);
    Ok(Some((
        verdict,
        FailureReport::of_run(what, ended.usage.exit, &said),
    )))
}
