//! Builds and judges one submission, and leaves nothing of it behind.

use std::path::Path;

use super::catalog::{Catalog, ReadyProblem};
use super::record::Judgement;
use super::submission::Submission;
use crate::build::{BuildError, Request, Surroundings};
use crate::engine::{Engine, Entry, Stopping, judge_in_one_slot};
use crate::error::{Error, Result};
use crate::files;
use crate::judging::Slot;
use crate::paths::shown;
use crate::workspace::{Solution, Trust, Verdict};

/// A submission's judgement, or why its line cannot be judged.
pub type Grade = Result<Judgement, String>;

pub struct Grader<'a> {
    pub engine: &'a Engine,
    pub catalog: &'a Catalog<'a>,
    pub surroundings: Surroundings<'a>,
    pub stopping: Stopping,
}

impl Grader<'_> {
    /// An error is the judge's own.
    pub fn grade(&self, slot: &mut Slot, submission: &Submission) -> Result<Grade> {
        let ready = match self.catalog.get(&submission.problem_id) {
            Err(Error::Usage(fault)) => return Ok(Err(fault)),
            other => other?,
        };

        let folder = slot.file("submission");
        let judged = self.judge_in(&folder, slot, &ready, submission);
        let _ = files::remove_tree(&folder);

        let mut judgement = judged?;
        // The folder's name is different each time, and means nothing to the reader.
        let prefix = format!("{}/", shown(&folder.join("source")));
        judgement.message = judgement.message.map(|text| text.replace(&prefix, ""));
        Ok(Ok(judgement))
    }

    /// The result for a submission on which [`Self::grade`] failed.
    pub fn own_failure(&self, submission: &Submission, error: &Error) -> Judgement {
        let message = error.to_string();
        match self.catalog.get(&submission.problem_id) {
            Ok(ready) => untested(&ready, Verdict::JudgeError, message),
            Err(_) => Judgement::untested(Verdict::JudgeError, 0, message),
        }
    }

    fn judge_in(
        &self,
        folder: &Path,
        slot: &mut Slot,
        ready: &ReadyProblem,
        submission: &Submission,
    ) -> Result<Judgement> {
        let language = submission.language;
        let source = folder
            .join("source/main")
            .with_extension(language.usual_extension());
        files::write(&source, &submission.source)?;
        let problem = &ready.problem;
        let source = Solution {
            trust: Trust::untrusted(&source),
            language: Some(language.name.clone()),
            path: source,
        };
        let built = match self.engine.built_problem(&problem, &ready.checkers) {
            Err(Error::Judge(fault)) => return Ok(untested(ready, Verdict::JudgeError, fault)),
            other => other?,
        };
        let request = Request::solution(&problem, &source);
        let builder = &self.engine.builder;
        let program = match builder.build_once(&request, folder, &self.surroundings) {
            Ok(program) => program,
            Err(BuildError::Compile(error)) => {
                let judgement = untested(ready, Verdict::CompileError, error.to_string());
                return Ok(Judgement {
                    doubt: error.doubt,
                    ..judgement
                });
            }
            Err(BuildError::Unavailable(why)) => {
                return Ok(untested(ready, Verdict::JudgeError, why));
            }
            Err(BuildError::Other(error)) => return Err(error),
        };

        let entry = Entry {
            stopping: self.stopping.clone(),
            ..Entry::new(&problem, &ready.tests, source)
        };
        let run = judge_in_one_slot(self.engine, slot, &entry, &built, &program)?;
        let mut judgement = Judgement::of(&run);
        judgement.doubt = judgement.doubt.or(program.doubts.first().cloned());
        Ok(judgement)
    }
}

fn untested(ready: &ReadyProblem, verdict: Verdict, message: String) -> Judgement {
    let mut judgement = Judgement::untested(verdict, ready.tests.len(), message);
    if !ready.problem.spec.groups.is_empty() {
        judgement.score = Some(0.0);
    }
    judgement
}
