//! Looks for the cause of a failure. Nothing here changes a verdict, a time or an exit code.

use std::sync::Once;

use super::plan::{Plan, PlanEntry};
use super::results::{Report, TestResult};
use super::services::{Engine, Event};
use crate::build::{BuildError, BuildList, BuildRequest, Instrumentation};
use crate::error::{Error, Result};
use crate::judging::{self, BuiltProblem, FailureKind, InstrumentedRun, Slot, TestCase};
use crate::paths::display_path;
use crate::workspace::{Problem, Solution};

/// The result of running a failed test again on a build with run-time checks, such as sanitizers.
#[derive(Debug, Clone, PartialEq)]
pub enum Diagnosis {
    /// The faults that were found: one on each line, starting with its source location.
    Found(String),
    /// The program ran to its end, and no check failed.
    Clean,
    /// Checks cannot explain this language or this verdict, or they could not be run.
    Unknown,
}

/// A solution that failed a test.
pub struct FailedTest<'a> {
    pub problem: &'a Problem,
    pub solution: &'a Solution,
    pub failure_kind: FailureKind,
}

impl Diagnosis {
    pub fn found(&self) -> Option<String> {
        match self {
            Self::Found(faults) => Some(faults.clone()),
            Self::Clean | Self::Unknown => None,
        }
    }
}

/// Diagnoses the first failure of each of up to `most` runs, and adds the findings to the report.
/// `show` is called with each diagnosis as soon as it is ready, and with the index of its run.
pub fn diagnose_report(
    engine: &Engine,
    plan: &Plan,
    report: &mut Report,
    most: usize,
    show: &dyn Fn(&Report, usize, &Diagnosis),
) -> Result<()> {
    let mut left = most;
    for (index, entry) in plan.entries.iter().enumerate() {
        let mut tests = report.runs[index].tests.iter_mut();
        let Some(failed) = tests.find(|test| test.verdict.is_failure()) else {
            continue;
        };
        if left == 0 {
            break;
        }
        left -= 1;
        let diagnosis = diagnose_test(engine, entry, failed)?;
        failed.diagnosis = diagnosis.found();
        show(report, index, &diagnosis);
    }
    Ok(())
}

fn diagnose_test(engine: &Engine, entry: &PlanEntry, result: &TestResult) -> Result<Diagnosis> {
    let failure_kind = FailureKind::of(result.verdict, result.signal.is_some());
    let test = entry.tests.iter().find(|test| test.name == result.name);
    let (Some(failure_kind), Some(test)) = (failure_kind, test) else {
        return Ok(Diagnosis::Unknown);
    };
    let failed_test = FailedTest {
        problem: &entry.problem,
        solution: &entry.solution,
        failure_kind,
    };
    diagnose(engine, &failed_test, &|slot| {
        TestCase::of(slot, &entry.problem, test)
    })
}

/// Runs a failed test again with run-time checks. `case` writes the test's files into a slot. Only
/// cancellation is returned as an error; any other error becomes a warning.
pub fn diagnose(
    engine: &Engine,
    failed_test: &FailedTest,
    case: &dyn Fn(&Slot) -> Result<TestCase>,
) -> Result<Diagnosis> {
    let request = BuildRequest::solution(failed_test.problem, failed_test.solution);
    if !engine.builder.can_instrument(&request) {
        return Ok(Diagnosis::Unknown);
    }
    engine.emit(Event::StageStarted {
        name: "diagnosing",
        steps: None,
    });
    let outcome = try_each_build(engine, failed_test, case);
    engine.emit(Event::StageFinished);
    match outcome {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(error) => {
            let solution = display_path(&failed_test.solution.path);
            engine.warn(&format!("no diagnosis of {solution}: {error}"));
            Ok(Diagnosis::Unknown)
        }
        diagnosis => diagnosis,
    }
}

fn try_each_build(
    engine: &Engine,
    failed_test: &FailedTest,
    case: &dyn Fn(&Slot) -> Result<TestCase>,
) -> Result<Diagnosis> {
    let problem = failed_test.problem;
    let mut obstacle = String::new();
    for instrumentation in [Instrumentation::Thorough, Instrumentation::Quick] {
        let request = BuildRequest::instrumented(problem, failed_test.solution, instrumentation);
        let mut list = BuildList::of_tools(problem, problem.checker_programs());
        list.add_for(problem, request.clone());
        let programs = engine.builder.build(&list, 1)?;
        let program = match programs.get(&request) {
            Ok(program) => program,
            Err(BuildError::Compile(error))
                if Instrumentation::shows_missing_sanitizers(&error.words) =>
            {
                warn_of_missing_sanitizers(engine);
                return Ok(Diagnosis::Unknown);
            }
            Err(BuildError::Other(error)) => return Err(error),
            Err(error) => {
                log::debug!("the build with checks failed: {error}");
                obstacle = "it does not build with checks; JUDGE_LOG=debug shows why".into();
                continue;
            }
        };
        let mut slot = engine.slot()?;
        let (built, case) = (BuiltProblem::new(problem, &programs)?, case(&slot)?);
        match judging::run_instrumented(
            &mut slot,
            &built,
            &program,
            instrumentation,
            &case,
            failed_test.failure_kind,
        )? {
            InstrumentedRun::Found(faults) => return Ok(Diagnosis::Found(faults)),
            // After MLE only endless recursion is checked, so finding nothing says little.
            _ if failed_test.failure_kind == FailureKind::OutOfMemory => {
                return Ok(Diagnosis::Unknown);
            }
            InstrumentedRun::Clean => return Ok(Diagnosis::Clean),
            InstrumentedRun::Unfinished(reason) => obstacle = reason,
        }
    }
    Err(Error::Program(obstacle))
}

/// Warns only once, even if `--watch` judges many times.
fn warn_of_missing_sanitizers(engine: &Engine) {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        engine.warn(
            "no diagnosis, as the compiler's sanitizers are missing; install libasan and libubsan \
             (for clang, compiler-rt), or pass --no-diagnose",
        );
    });
}
