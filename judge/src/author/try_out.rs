//! `judge try`: runs a program once, so that the user can see what it prints.

use std::path::Path;
use std::sync::Arc;

use super::receive::{open_stream, receive_test_file};
use crate::build::{BuildList, BuildRequest, Program};
use crate::check::Ruling;
use crate::engine::{Diagnosis, Engine, FailedTest, diagnose};
use crate::error::{Error, Result};
use crate::judging::{self, Console, FailureKind, LiveInput, Slot, TestCase};
use crate::paths::{STDIN, absolute};
use crate::sandbox::Usage;
use crate::workspace::{Judging, Limits, Problem, Solution, Test, TestFolder, Verdict, Workspace};

/// A program that is built, and waits for its input.
pub struct TryRun {
    problem: Problem,
    solution: Solution,
    program: Arc<Program>,
    slot: Slot,
}

/// How the program ended. The output is not checked, so AC means only that nothing went wrong.
pub struct TryResult {
    pub ruling: Ruling,
    pub usage: Usage,
    pub limits: Limits,
}

impl TryRun {
    /// `named` is a program, or the id of a problem whose main solution is meant.
    pub fn build(engine: &Engine, named: &Path) -> Result<Self> {
        let workspace = &engine.workspace;
        let problem = problem_of(workspace, named)?;
        let solution = workspace.main_solution(&problem)?;
        let request = BuildRequest::solution(&problem, &solution);
        engine.builder.check_is_program(&request)?;
        let mut list = BuildList::default();
        list.add_solution(&problem, &solution);
        let program = engine.build(&list)?.get(&request).map_err(|error| {
            error.into_error(|words| {
                Error::Rejected(format!(
                    "{}: it does not build\n{words}",
                    Verdict::CompileError
                ))
            })
        })?;
        Ok(Self {
            problem,
            solution,
            program,
            slot: engine.slot()?,
        })
    }

    /// Runs the program. `input` is a file, or [`STDIN`].
    pub fn run(&mut self, input: &Path, console: Console) -> Result<TryResult> {
        let copy = self.slot.file("tried");
        let feed = if is_regular_file(input) {
            receive_test_file(&self.problem, input, &copy)?;
            LiveInput::of_file(&copy)?
        } else {
            LiveInput::of_stream(open_stream(input)?, self.problem.spec.raw_tests, &copy)?
        };
        let (ruling, usage) =
            judging::run_live(&mut self.slot, &self.problem, &self.program, feed, console)?;
        Ok(TryResult {
            ruling,
            usage,
            limits: judging::limits_for(&self.problem, &self.program),
        })
    }

    /// Diagnoses a failure, using the input that had been received when the run ended.
    pub fn diagnose(&self, engine: &Engine, tried: &TryResult) -> Result<Diagnosis> {
        let Some(failure_kind) =
            FailureKind::of(tried.ruling.verdict, tried.usage.exit.is_signal())
        else {
            return Ok(Diagnosis::Unknown);
        };
        let mut problem = self.problem.clone();
        problem.spec.judging = Judging::default();
        let failed_test = FailedTest {
            problem: &problem,
            solution: &self.solution,
            failure_kind,
        };
        let test = Test {
            further_files: Vec::new(),
            name: String::new(),
            input: self.slot.file("tried"),
            answer: None,
        };
        diagnose(engine, &failed_test, &|slot| {
            TestCase::of(slot, &problem, &test)
        })
    }
}

/// A main solution gets its problem's limits and site. Any other program gets the defaults.
fn problem_of(workspace: &Workspace, named: &Path) -> Result<Problem> {
    let (path, ids) = (absolute(named), workspace.problem_ids()?);
    let main_solutions = workspace.main_solutions()?;
    for id in &ids {
        let is_named = !path.exists() && named == Path::new(id);
        if is_named || main_solutions.candidates(id) == [path.clone()] {
            return workspace.problem(id);
        }
    }
    Ok(workspace.loose_problem(&path, TestFolder::find(None)))
}

/// A regular file stays one, since some programs map their stdin or ask its size, as sites allow.
fn is_regular_file(input: &Path) -> bool {
    if input == Path::new(STDIN) {
        return Path::new("/dev/stdin").is_file();
    }
    input.is_file()
}
