//! Carries out a plan: builds, judges each job, and gathers the report.

use std::ops::ControlFlow;

use super::event::Event;
use super::fingerprint::fingerprint;
use super::outline::{Outline, outline};
use super::output_store::OutputStore;
use super::plan::{Plan, Stopping};
use super::ready_run::ReadyRun;
use super::results::{Report, Run, TestResult};
use super::score::conclude;
use super::services::Engine;
use super::shard::ShardInfo;
use super::standings::report_of;
use crate::build::BuildError;
use crate::error::Result;
use crate::workspace::{Test, Verdict};

/// One solution on one test.
struct Job<'a> {
    ready: &'a ReadyRun<'a>,
    test: &'a Test,
    /// Where its result goes: which run, and which of that run's tests.
    run: usize,
    position: usize,
}

pub fn judge_plan(engine: &Engine, plan: &Plan) -> Result<Report> {
    let Outline {
        mut runs,
        test_indices,
        jobs: job_count,
    } = outline(plan, &engine.workspace);
    let mut list = plan.build_list();
    if plan.pictures {
        for entry in &plan.entries {
            list.add_tools(&entry.problem, &entry.problem.spec.visualizer);
        }
    }
    let programs = engine.build(&list)?;
    let shard = shard_info(engine, plan, job_count)?;

    let store = OutputStore::new(engine);
    let mut ready_runs = Vec::new();
    for (index, entry) in plan.entries.iter().enumerate() {
        match ReadyRun::new(
            engine,
            plan,
            entry,
            &programs,
            &store,
            test_indices[index].len(),
        ) {
            Ok(ready) => {
                ready.describe(&mut runs[index]);
                ready_runs.push((index, ready));
            }
            Err(error) => record_build_failure(&mut runs[index], error),
        }
    }

    let mut jobs = Vec::new();
    for (run, ready) in &ready_runs {
        for (position, &index) in test_indices[*run].iter().enumerate() {
            jobs.push(Job {
                ready,
                test: &ready.entry.tests[index],
                run: *run,
                position,
            });
        }
    }
    if !plan.urgent.is_empty() {
        jobs.sort_by_cached_key(|job| {
            !plan
                .urgent
                .contains(&(job.ready.entry.problem.id.clone(), job.test.name.clone()))
        });
    }
    run_jobs(engine, jobs, &mut runs)?;

    for (_, ready) in ready_runs {
        ready.finish();
    }
    for (run, entry) in runs.iter_mut().zip(&plan.entries) {
        conclude(run, |verdict| entry.stopping.stops_at(verdict));
    }
    Ok(Report {
        shard,
        ..report_of(runs, plan.unjudged.clone())
    })
}

fn shard_info(engine: &Engine, plan: &Plan, jobs: usize) -> Result<Option<ShardInfo>> {
    let Some(shard) = plan.shard else {
        return Ok(None);
    };
    let fail_fast = plan
        .entries
        .iter()
        .any(|entry| entry.stopping != Stopping::Never);
    Ok(Some(ShardInfo {
        shard,
        plan: fingerprint(engine, plan)?,
        jobs,
        fail_fast,
    }))
}

fn record_build_failure(run: &mut Run, error: BuildError) {
    run.verdict = match error {
        BuildError::Compile(_) => Verdict::CompileError,
        BuildError::Unavailable(_) | BuildError::Other(_) => Verdict::JudgeError,
    };
    run.message = Some(error.to_string());
}

fn run_jobs(engine: &Engine, jobs: Vec<Job>, runs: &mut [Run]) -> Result<()> {
    let work = |slot: &mut _, job: &Job| job.ready.judge(slot, job.test, job.position);
    engine.for_each("judging", jobs.into_iter(), work, |job, outcome| {
        let result = outcome.unwrap_or_else(|error| TestResult {
            verdict: Verdict::JudgeError,
            message: Some(error.to_string()),
            ..TestResult::skipped(&job.test.name)
        });
        let place = &mut runs[job.run].tests[job.position];
        place.replace(result);
        engine.announce(Event::Tested(place));
        ControlFlow::Continue(())
    })
}
