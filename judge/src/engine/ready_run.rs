//! One solution on one problem, with all that a plan asks around each test: reuse, evidence and a
//! picture.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::evidence::gather_evidence;
use super::output_store::OutputStore;
use super::plan::{Entry, Plan};
use super::results::{Run, TestResult};
use super::reuse::ReuseCache;
use super::services::Engine;
use crate::build::{BuildError, Program, Programs};
use crate::error::{Error, Result};
use crate::judging::{self, Attempt, BuiltProblem, Case, Judge, Slot, limits_for};
use crate::workspace::{Test, Verdict, Workspace};

/// The most pictures drawn for one solution: of failures, and as many again of accepted tests.
const MOST_PICTURES: usize = 12;

/// An entry whose programs are built. Its tests may be judged by several threads at once.
pub struct ReadyRun<'a> {
    pub entry: &'a Entry,
    workspace: &'a Workspace,
    built: BuiltProblem<'a>,
    program: Arc<Program>,
    judge: Judge,
    visualizer: Option<Arc<Program>>,
    reuse: Option<ReuseCache>,
    store: &'a OutputStore,
    kept_folder: PathBuf,
    /// The lowest position of a test that has failed so far.
    first_failure: AtomicUsize,
    /// The lowest position of a test after which the rest are skipped.
    last_needed: AtomicUsize,
    failures_drawn: AtomicUsize,
}

impl<'a> ReadyRun<'a> {
    pub fn new(
        engine: &'a Engine,
        plan: &Plan,
        entry: &'a Entry,
        programs: &Programs,
        store: &'a OutputStore,
        test_count: usize,
    ) -> Result<Self, BuildError> {
        let program = programs.solution(&entry.problem, &entry.solution)?;
        let built = engine.built_problem(&entry.problem, programs)?;
        let mut reuse = None;
        if plan.reuse {
            reuse = Some(ReuseCache::open(engine, &built, &program)?);
        }
        Ok(Self {
            entry,
            workspace: &engine.workspace,
            built,
            program,
            judge: judging::for_tests_in_a_slot(test_count.div_ceil(engine.jobs)),
            visualizer: if plan.pictures {
                visualizer_of(engine, entry, programs)
            } else {
                None
            },
            reuse,
            store,
            kept_folder: store.folder_for(entry, &engine.workspace),
            first_failure: AtomicUsize::new(usize::MAX),
            last_needed: AtomicUsize::new(usize::MAX),
            failures_drawn: AtomicUsize::new(0),
        })
    }

    /// Adds to a run what the build has shown.
    pub fn describe(&self, run: &mut Run) {
        run.limits = Some(limits_for(&self.entry.problem, &self.program).into());
        if !self.program.warnings.is_empty() {
            run.warnings = Some(self.program.warnings.clone());
        }
    }

    /// `position` is the test's place among those of the run.
    pub fn judge(&self, slot: &mut Slot, test: &Test, position: usize) -> Result<TestResult> {
        if position > self.last_needed.load(Relaxed) {
            return Ok(TestResult::skipped(&test.name));
        }
        match &self.reuse {
            Some(cache) => cache.recall_or(test, || self.judge_anew(slot, test, position)),
            None => self.judge_anew(slot, test, position),
        }
    }

    fn judge_anew(&self, slot: &mut Slot, test: &Test, position: usize) -> Result<TestResult> {
        let case = Case::of(slot, &self.entry.problem, test)?;
        let attempt = (self.judge)(slot, &self.built, &self.program, &case)?;
        let mut result = TestResult::of(&test.name, &attempt);
        if self.entry.stopping.stops_at(result.verdict) {
            self.last_needed.fetch_min(position, Relaxed);
        }
        if result.verdict.is_failure() {
            let is_first = self.first_failure.fetch_min(position, Relaxed) > position;
            let kept = self.store.keep(
                &self.kept_folder.join(&test.name),
                &attempt,
                &self.program,
                is_first,
            );
            result.evidence = Some(Box::new(gather_evidence(
                self.workspace,
                test,
                &case,
                &attempt,
                kept,
            )));
        }
        result.picture = self.picture(slot, &case, &attempt, position)?;
        Ok(result)
    }

    /// A visualizer that fails only costs the picture.
    fn picture(
        &self,
        slot: &mut Slot,
        case: &Case,
        attempt: &Attempt,
        position: usize,
    ) -> Result<Option<String>> {
        let Some(visualizer) = &self.visualizer else {
            return Ok(None);
        };
        let rank = match attempt.ruling.verdict {
            Verdict::Accepted => position,
            Verdict::WrongAnswer | Verdict::PresentationError => {
                self.failures_drawn.fetch_add(1, Relaxed)
            }
            _ => return Ok(None),
        };
        if rank >= MOST_PICTURES {
            return Ok(None);
        }
        match judging::draw(
            slot,
            &self.entry.problem,
            visualizer,
            &case.input,
            &attempt.output,
        ) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            drawn => Ok(drawn.ok()),
        }
    }

    pub fn finish(self) {
        if let Some(cache) = self.reuse {
            cache.save();
        }
    }
}

fn visualizer_of(engine: &Engine, entry: &Entry, programs: &Programs) -> Option<Arc<Program>> {
    let spec = &entry.problem.spec;
    // An interactive problem has no output to draw.
    spec.judging.output_checker()?;
    match programs.tool(&entry.problem, spec.visualizer.as_ref()?) {
        Ok(visualizer) => Some(visualizer),
        Err(error) => {
            engine.warn(&format!("no pictures: {error}"));
            None
        }
    }
}
