//! Turns the problems, programs and folders that the user named into a plan.

use std::path::PathBuf;
use std::sync::Arc;

use super::plan::{Plan, PlanEntry};
use super::results::Unjudged;
use super::services::Engine;
use super::submissions;
use crate::build::BuildRequest;
use crate::error::{Error, Result, bad_input};
use crate::paths::absolute;
use crate::workspace::{Test, TestFolder, Workspace};

/// Problems of a workspace, all by default, each with its main solution unless `solutions` are
/// given.
pub fn problems(engine: &Engine, named: &[String], solutions: &[PathBuf]) -> Result<Plan> {
    let workspace = &engine.workspace;
    let main_solutions = workspace.main_solutions()?;
    let (ready, unjudged) = usable_problems(workspace, named, |id| {
        let problem = workspace.problem(id)?;
        let tests: Arc<[Test]> = problem.tests_to_judge()?.into();
        let main = if solutions.is_empty() {
            Some(main_solutions.of(id)?)
        } else {
            None
        };
        Ok((Arc::new(problem), tests, main))
    })?;

    let mut entries = Vec::new();
    for (problem, tests, main) in ready {
        if let Some(main) = main {
            entries.push(PlanEntry {
                is_main: true,
                ..PlanEntry::new(&problem, &tests, workspace.solution(&problem, &main))
            });
        }
        entries.extend(submissions::entries_for(
            engine, solutions, &problem, &tests,
        )?);
    }
    if entries.is_empty() {
        bad_input!(
            "--solution names no program for these problems; `judge doctor` lists the languages"
        );
    }
    Ok(Plan {
        entries,
        unjudged,
        ..Plan::default()
    })
}

/// Prepares each problem that is named, or all. One that is unfinished does not stop the others;
/// but if none is left, that is an error.
pub fn usable_problems<T>(
    workspace: &Workspace,
    named: &[String],
    prepare: impl Fn(&str) -> Result<T>,
) -> Result<(Vec<T>, Vec<Unjudged>)> {
    let (mut ready, mut unjudged) = (Vec::new(), Vec::new());
    for id in workspace.select(named)? {
        match prepare(&id) {
            Ok(problem) => ready.push(problem),
            Err(Error::Input(message)) => unjudged.push(Unjudged {
                problem: id,
                message,
            }),
            Err(other) => return Err(other),
        }
    }
    if ready.is_empty() {
        let messages: Vec<String> = unjudged
            .into_iter()
            .map(|problem| problem.message)
            .collect();
        bad_input!("{}", messages.join("\n"));
    }
    Ok((ready, unjudged))
}

/// Programs on a folder of tests.
pub fn loose(engine: &Engine, programs: &[PathBuf], folder: &TestFolder) -> Result<Plan> {
    let mut plan = Plan::default();
    for program in programs {
        let problem = engine.workspace.loose_problem(program, folder.clone());
        let solution = engine.workspace.solution(&problem, &absolute(program));
        engine
            .builder
            .check_is_program(&BuildRequest::solution(&problem, &solution))?;
        let tests = problem.tests_to_judge()?.into();
        plan.entries
            .push(PlanEntry::new(&problem.into(), &tests, solution));
    }
    Ok(plan)
}
