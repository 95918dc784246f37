//! The two things that are asked of a solution: to pass a test, or to give a test its answer.

use super::attempt::Attempt;
use super::built_problem::BuiltProblem;
use super::case::TestCase;
use super::confirm::{check_build_exists, confirm_checking, confirm_failure};
use super::fork_trial::forks_are_proved;
use super::forks;
use super::interactive::Interaction;
use super::non_interactive;
use super::passes;
use super::retry;
use super::slot::Slot;
use super::solution::SolutionRunner;
use super::ulimits::confirm_answer;
use crate::build::Program;
use crate::error::{Error, Result};
use crate::files;
use crate::workspace::Judging;

/// Runs a solution on a test, and rules on it.
pub fn judge(
    slot: &mut Slot,
    built: &BuiltProblem,
    program: &Program,
    case: &TestCase,
) -> Result<Attempt> {
    let solution = SolutionRunner::new(built.problem, program);
    let attempt = retry::with_retries(slot, solution, &|slot, solution| {
        judge_once(slot, built, solution, case)
    });
    // A program that is gone cannot even be started.
    let attempt = attempt.or_else(|error| check_build_exists(program).and(Err(error)))?;
    confirmed(slot, built, solution, attempt)
}

/// The attempt, once the machine and the toolchains of all who had a say in it are cleared.
fn confirmed(
    slot: &Slot,
    built: &BuiltProblem,
    solution: SolutionRunner,
    mut attempt: Attempt,
) -> Result<Attempt> {
    let Attempt {
        ruling,
        usage,
        stderr,
        ..
    } = &mut attempt;
    confirm_failure(slot, solution, ruling, usage, &stderr.summary)?;
    confirm_checking(slot, built, ruling)?;
    Ok(attempt)
}

pub type JudgeFn = fn(&mut Slot, &BuiltProblem, &Program, &TestCase) -> Result<Attempt>;

/// [`judge`], or what gives the same verdicts sooner if a slot runs one solution on so many tests.
pub fn judge_fn_for(count: usize) -> JudgeFn {
    // A fork server costs less than two plain starts.
    if count >= 3 { judge_by_forking } else { judge }
}

fn judge_by_forking(
    slot: &mut Slot,
    built: &BuiltProblem,
    program: &Program,
    case: &TestCase,
) -> Result<Attempt> {
    let fork = SolutionRunner {
        is_forked: true,
        ..SolutionRunner::new(built.problem, program)
    };
    if let Some(interpreter) = &program.forkable_interpreter
        && forks::may_fork(slot, fork, &case.name, &case.input)
        && forks_are_proved(slot, fork, interpreter)
    {
        let pool = slot.pool.clone();
        match pool.run_shared(|| judge_once(slot, built, fork, case)) {
            Ok(attempt) if !forks::is_near_limit(fork.limits, &attempt.usage) => {
                return confirmed(slot, built, fork, attempt);
            }
            Ok(_) => log::debug!("a fork came near a limit, so a plain start decides"),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => {
                log::debug!("starting it plainly from now on: {error}");
                slot.unforkable = Some(program.build_name());
            }
        }
    }
    judge(slot, built, program, case)
}

pub(super) fn judge_once(
    slot: &mut Slot,
    built: &BuiltProblem,
    solution: SolutionRunner,
    case: &TestCase,
) -> Result<Attempt> {
    match &built.judging {
        Judging::Batch { checker, files } => {
            non_interactive::judge(slot, checker, files, solution, case)
        }
        Judging::Interactive { interactor, then } => Interaction {
            earlier_feedback: None,
            interactor,
            then: then.as_ref(),
            solution,
            case,
        }
        .judge(slot),
        Judging::Passes(passes) => passes::judge(slot, passes, solution, case),
    }
}

/// Writes `case.answer` with the help of a solution that is trusted.
///
/// Gives the attempt if the solution failed, in which case the file is no answer.
pub fn make_answer(
    slot: &mut Slot,
    built: &BuiltProblem,
    program: &Program,
    case: &TestCase,
) -> Result<Option<Attempt>> {
    let problem = built.problem;
    let solution = SolutionRunner::new(problem, program);
    let attempt = match &built.judging {
        Judging::Batch { files, .. } => retry::with_retries(slot, solution, &|slot, solution| {
            non_interactive::answer(slot, files, solution, case)
        })?,
        _ if !built.judging.compares_with_answer() => {
            files::write(&case.answer, "")?;
            return Ok(None);
        }
        Judging::Passes(passes) => retry::with_retries(slot, solution, &|slot, solution| {
            passes::answer(slot, passes, solution, case)
        })?,
        Judging::Interactive { interactor, then } => {
            retry::with_retries(slot, solution, &|slot, solution| {
                Interaction {
                    earlier_feedback: None,
                    interactor,
                    then: then.as_ref(),
                    solution,
                    case,
                }
                .answer(slot)
            })?
        }
    };
    let attempt = confirmed(slot, built, solution, attempt)?;
    if attempt.ruling.is_rejection() {
        return Ok(Some(attempt));
    }
    confirm_answer(solution, &attempt.stderr.summary)?;
    Ok(None)
}
