//! Judges a batch: reads a line whenever a slot is free, and writes results as soon as it may.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};

use super::catalog::Catalog;
use super::grader::Grader;
use super::record::ResultLine;
use super::results_file::ResultsFile;
use super::submission::Submission;
use super::tally::Tally;
use super::tasks::{Reading, Task, Tasks};
use super::verdict_log::VerdictLog;
use super::writer::{Finished, Printer, Writer};
use crate::build::BuildList;
use crate::engine::{Engine, Shard, Stopping};
use crate::error::{Error, Result};
use crate::files;
use crate::judging::Slot;
use crate::paths::{absolute, shown};

/// How far, for each job, reading may run ahead of a slow line whose result must come first.
const LINES_AHEAD: usize = 512;

/// What `judge batch` was asked.
pub struct Batch {
    pub submissions: PathBuf,
    pub problems: Option<PathBuf>,
    pub output: Option<PathBuf>,
    /// For lines that name none.
    pub language: Option<String>,
    pub shard: Option<Shard>,
    pub fail_fast: bool,
}

/// A task whose turn to be written is fixed.
struct Job<'a> {
    turn: usize,
    task: Task<'a>,
    /// An earlier line has the same submission.
    is_repeat: bool,
}

impl<'a> Job<'a> {
    fn to_judge(&self) -> Option<&Submission<'a>> {
        match &self.task.submission {
            Ok(submission) if !self.is_repeat => Some(submission),
            _ => None,
        }
    }
}

/// `None` if it stopped early because no one was reading the results.
pub fn judge_batch(engine: &Engine, batch: &Batch, print: Printer) -> Result<Option<Tally>> {
    // Its folder is on this machine's own disk, and is removed however the judge ends.
    let keeper = engine.slot()?;
    let folder = keeper.file("batch");
    files::make_folder(&folder)?;

    let catalog = Catalog::open(engine, batch.problems.as_deref(), &folder)?;
    let mut tasks = Tasks::open(
        &batch.submissions,
        batch.shard,
        batch.reading(engine, &catalog)?,
    )?;
    let log = Mutex::new(VerdictLog::create(&folder.join("verdicts"))?);
    let mut writer = Writer::new(&log, print);
    if let Some(path) = &batch.output {
        let kept = writer.resume(ResultsFile::open(path)?, &mut tasks)?;
        if kept > 0 {
            engine.warn(&format!(
                "the results up to line {kept} of {} are kept from an earlier run; \
                 if a compiler or an interpreter has changed since, name another file after --output",
                shown(path)
            ));
        }
    }

    let mut private = vec![folder, absolute(&batch.submissions)];
    private.extend(batch.problems.as_deref().map(absolute));
    private.extend(batch.output.as_deref().map(absolute));
    let grader = Grader {
        engine,
        catalog: &catalog,
        context: engine.builder.context(&BuildList::for_batch(private))?,
        stopping: if batch.fail_fast {
            Stopping::AT_ANY_FAILURE
        } else {
            Stopping::Never
        },
    };
    judge_all(&grader, tasks, &log, &mut writer)?;
    if writer.has_lost_reader {
        return Ok(None);
    }
    writer.finish().map(Some)
}

impl Batch {
    fn reading<'a>(&'a self, engine: &'a Engine, catalog: &'a Catalog) -> Result<Reading<'a>> {
        let config = &engine.workspace.config;
        let mut setting = None;
        if self.output.is_some() || self.shard.is_some() {
            setting = Some(files::digest(&(
                catalog.fingerprint_of_defaults()?,
                Vec::from_iter(config.languages.iter()),
                config.sandbox,
                &self.language,
                self.fail_fast,
            )));
        }
        if let Some(name) = &self.language {
            config.languages.named(name)?;
        }
        Ok(Reading {
            languages: &config.languages,
            usual_language: self.language.as_deref(),
            catalog,
            setting,
        })
    }
}

fn judge_all<'a>(
    grader: &Grader,
    tasks: Tasks<'a>,
    log: &Mutex<VerdictLog>,
    writer: &mut Writer<'a>,
) -> Result<()> {
    // The channel holds a token for each line that has been read and not yet written.
    let (read, unwritten) = sync_channel(LINES_AHEAD * grader.engine.jobs);
    let mut unwritten = Some(unwritten);
    let left = tasks.left().unwrap_or(usize::MAX);
    let jobs = jobs_of(tasks, log, read).take(left);

    let mut failure = None;
    let work = |slot: &mut Slot, job: &Result<Job>| {
        let Ok(Some(submission)) = job.as_ref().map(Job::to_judge) else {
            return Ok(None);
        };
        grader.grade(slot, submission).map(Some)
    };
    grader
        .engine
        .for_each("judging", jobs, work, |job, grade| {
            let Some(tokens) = &unwritten else {
                return ControlFlow::Break(());
            };
            match job.and_then(|job| pass_on(job, grade, grader, writer)) {
                Ok(written) => tokens.try_iter().take(written).for_each(drop),
                Err(error) => failure = Some(error),
            }
            if failure.is_none() && !writer.has_lost_reader {
                return ControlFlow::Continue(());
            }
            // This frees a thread that is waiting to read on.
            unwritten = None;
            ControlFlow::Break(())
        })?;
    failure.map_or(Ok(()), Err)
}

fn jobs_of<'a>(
    tasks: Tasks<'a>,
    log: &Mutex<VerdictLog>,
    read: SyncSender<()>,
) -> impl Iterator<Item = Result<Job<'a>>> {
    let tasks = tasks.take_while(move |_| read.send(()).is_ok());
    tasks.enumerate().map(|(turn, task)| {
        let task = task?;
        let mut is_repeat = false;
        if let Ok(submission) = &task.submission {
            let mut log = log.lock().unwrap_or_else(PoisonError::into_inner);
            is_repeat = !log.claim(&submission.digest)?;
        }
        Ok(Job {
            turn,
            task,
            is_repeat,
        })
    })
}

/// Gives how many results that has let the writer write.
fn pass_on<'a>(
    Job { turn, task, .. }: Job<'a>,
    grade: Result<Option<ResultLine>>,
    grader: &Grader,
    writer: &mut Writer<'a>,
) -> Result<usize> {
    let grade = match (grade, &task.submission) {
        (Ok(grade), _) => grade,
        (Err(error @ Error::Cancelled), _) | (Err(error), Err(_)) => return Err(error),
        (Err(error), Ok(submission)) => Some(grader.judge_error(submission, error)),
    };
    writer.take(
        turn,
        Finished {
            task,
            result: grade,
        },
    )
}
