//! Says how well the time limit separates the accepted solutions from the slow ones.

use std::path::Path;
use std::sync::Arc;

use super::audit::Audit;
use crate::engine::{Engine, Plan, PlanEntry, Run, StopRule, judge_plan};
use crate::error::Result;
use crate::workspace::{ListedSolution, Problem, Test, TimeLimit, Verdict};

/// Another machine can easily be this much slower.
const SAFE_MARGIN: f64 = 2.0;
/// A slow solution is timed up to this many times the limit.
const LONGEST_TIMING: f64 = 2.0;

/// The time that a solution needs, in seconds, without its language's time factor.
struct TimeNeeded<'a> {
    seconds: f64,
    solution: &'a str,
    /// The solution was stopped at this time, so it needs more.
    is_lower_bound: bool,
}

/// `judged` holds each solution that got its expected verdicts, with its run.
pub fn audit_time_limit(
    engine: &Engine,
    problem: &Problem,
    tests: &[Test],
    judged: &[(&ListedSolution, &Run)],
    audit: &mut Audit,
) -> Result<()> {
    let (mut accepted, mut slow) = (Vec::new(), Vec::new());
    for (solution, run) in judged {
        if solution.expectation.is_accepted() {
            accepted.push(TimeNeeded {
                seconds: seconds_needed(problem, run),
                solution: &run.solution,
                is_lower_bound: false,
            });
        } else if solution.expectation.may_be_too_slow() && fails_only_for_time(run) {
            slow.push(time_again(engine, problem, tests, &solution.path, run)?);
        }
    }
    let by_time = |a: &TimeNeeded, b: &TimeNeeded| a.seconds.total_cmp(&b.seconds);
    let Some(slowest) = accepted.into_iter().max_by(by_time) else {
        return Ok(());
    };

    let margin = problem.limits.time.0.as_secs_f64() / slowest.seconds.max(1e-4);
    let note = format!(
        "the time limit is {margin:.1} times what the slowest accepted solution needs ({})",
        slowest.solution
    );
    if margin < SAFE_MARGIN {
        audit.warnings.push(format!("{note}; that margin is thin"));
    } else {
        audit.notes.push(note);
    }

    audit.notes.push(match slow.into_iter().min_by(by_time) {
        Some(quickest) => format!(
            "time limits from {:.3} s to {}{:.3} s separate the accepted solutions from the slow \
             ones (the quickest is {})",
            slowest.seconds,
            if quickest.is_lower_bound { "over " } else { "" },
            quickest.seconds,
            quickest.solution
        ),
        None => format!(
            "time limits from {:.3} s up pass the accepted solutions, and no other \
             solution fails only by being too slow",
            slowest.seconds
        ),
    });
    Ok(())
}

/// Whether every failure is a TLE. If not, no time limit would let the solution pass.
fn fails_only_for_time(run: &Run) -> bool {
    let mut failures = run.tests.iter().filter(|test| test.verdict.is_failure());
    failures.all(|test| test.verdict == Verdict::TimeLimit)
}

/// The run's longest CPU time, divided by its language's time factor.
fn seconds_needed(problem: &Problem, run: &Run) -> f64 {
    let limit = problem.limits.time.0.as_secs_f64();
    let own_limit_ms = run.limits.map_or(limit * 1000.0, |limits| limits.cpu_ms);
    run.worst_cpu_ms() / own_limit_ms * limit
}

/// Runs a slow solution under a higher limit, on the tests that timed out or were skipped.
fn time_again<'a>(
    engine: &Engine,
    problem: &Problem,
    tests: &[Test],
    solution: &Path,
    run: &'a Run,
) -> Result<TimeNeeded<'a>> {
    let mut unfinished = Vec::new();
    for (test, result) in tests.iter().zip(&run.tests) {
        if [Verdict::TimeLimit, Verdict::Skipped].contains(&result.verdict) {
            unfinished.push(test.clone());
        }
    }
    let mut longer_limit = problem.clone();
    longer_limit.limits.time = TimeLimit(problem.limits.time.0.mul_f64(LONGEST_TIMING));
    let longer_limit = Arc::new(longer_limit);

    let mut plan = Plan::default();
    plan.entries.push(PlanEntry {
        stop_rule: StopRule::AtTimeLimit,
        ..PlanEntry::new(
            &longer_limit,
            &unfinished.into(),
            engine.workspace.solution(problem, solution),
        )
    });
    let again = judge_plan(engine, &plan)?.runs.remove(0);
    let is_lower_bound = again.count(Verdict::TimeLimit) > 0;
    Ok(TimeNeeded {
        seconds: match is_lower_bound {
            true => longer_limit.limits.time.0.as_secs_f64(),
            false => seconds_needed(&longer_limit, &again),
        },
        solution: &run.solution,
        is_lower_bound,
    })
}
