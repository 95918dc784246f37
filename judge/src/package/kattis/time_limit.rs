//! Derives a time limit from the submissions, for a package that gives none.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;

use super::yaml::number_of;
use crate::author::scaffold::ProblemDraft;
use crate::engine::{Engine, Plan, PlanEntry, StopRule, TestResult, judge_plan};
use crate::error::Result;
use crate::workspace::{Problem, Rule, TimeLimit, Verdict};

/// How long a submission may run while the limit is being derived.
const TRIAL_TIME: Duration = Duration::from_secs(60);

/// A submission that must fit within the time limit, on the tests that these rules cover.
pub struct TimedSubmission {
    pub solution: PathBuf,
    pub rules: Vec<Rule>,
}

/// Times the submissions and sets the time limit. `limits` is the manifest's `limits` value.
pub fn derive(
    draft: &mut ProblemDraft,
    engine: &Engine,
    timed: &[TimedSubmission],
    limits: &Value,
    is_legacy: bool,
) -> Result<()> {
    let Some(slowest) = slowest_seconds(engine, draft.problem()?, timed)? else {
        draft.omissions.add(
            "the time limit: there is none, \
             and no submission runs here to derive it from",
        );
        return Ok(());
    };
    let (factor, step) = if is_legacy {
        (number_of(&limits["time_multiplier"]).unwrap_or(5.0), 1.0)
    } else {
        let factor = &limits["time_multipliers"]["ac_to_time_limit"];
        (
            number_of(factor).unwrap_or(2.0),
            number_of(&limits["time_resolution"]).unwrap_or(1.0),
        )
    };
    let seconds = (slowest * factor / step).ceil().max(1.0) * step;
    let milliseconds = (seconds.clamp(0.001, 600.0) * 1000.0).round();
    let limit = TimeLimit(Duration::from_millis(milliseconds as u64));
    draft.spec.limits.time_limit = Some(limit);
    draft.note(format!(
        "the time limit is {limit}: the slowest submission that counts takes {slowest:.2} s, \
         times {factor}, rounded up"
    ));
    Ok(())
}

/// The longest CPU time on any test that a submission finishes, whatever its verdict.
fn slowest_seconds(
    engine: &Engine,
    mut problem: Problem,
    timed: &[TimedSubmission],
) -> Result<Option<f64>> {
    problem.limits.time = TimeLimit(TRIAL_TIME);
    let all_tests = problem.tests()?;
    let problem = Arc::new(problem);

    let mut plan = Plan::default();
    for TimedSubmission { solution, rules } in timed {
        let mut tests = all_tests.clone();
        tests.retain(|test| rules.iter().any(|rule| rule.is_about(&test.name)));
        plan.entries.push(PlanEntry {
            stop_rule: StopRule::AtTimeLimit,
            ..PlanEntry::new(
                &problem,
                &tests.into(),
                engine.workspace.solution(&problem, solution),
            )
        });
    }
    let runs = judge_plan(engine, &plan)?.runs;
    let mut results: Vec<&TestResult> = runs.iter().flat_map(|run| &run.tests).collect();
    results.retain(|test| ![Verdict::TimeLimit, Verdict::Skipped].contains(&test.verdict));
    Ok(results
        .iter()
        .map(|test| test.cpu_ms / 1000.0)
        .reduce(f64::max))
}
