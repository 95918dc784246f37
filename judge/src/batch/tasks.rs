//! The lines of a batch that this judge is to do.

use std::path::Path;

use super::catalog::Catalog;
use super::lines::{self, Line, Lines};
use super::record::{Origin, WholeBatch};
use super::submission::{LONGEST_LINE, Submission};
use crate::engine::Shard;
use crate::error::Result;
use crate::files;
use crate::workspace::Languages;

pub struct Task<'a> {
    pub line: u64,
    /// Or why the line cannot be judged.
    pub submission: Result<Submission<'a>, String>,
    pub origin: Option<Origin>,
}

/// An iterator over them.
pub struct Tasks<'a> {
    lines: Lines,
    lines_read: u64,
    shard: Shard,
    whole: Option<WholeBatch>,
    reading: Reading<'a>,
}

/// What it takes to make a task of a line.
pub struct Reading<'a> {
    pub languages: &'a Languages,
    pub usual_language: Option<&'a str>,
    pub catalog: &'a Catalog<'a>,
    /// A digest of the flags and the languages, if results are to have an [`Origin`].
    pub setting: Option<String>,
}

impl<'a> Tasks<'a> {
    pub fn open(path: &Path, shard: Option<Shard>, reading: Reading<'a>) -> Result<Self> {
        Ok(Self {
            whole: lines::is_stored(path).then(|| survey(path)).transpose()?,
            lines: Lines::open(path, LONGEST_LINE)?,
            lines_read: 0,
            shard: shard.unwrap_or(Shard { index: 1, count: 1 }),
            reading,
        })
    }

    /// How many are yet to come, if that is known.
    pub fn left(&self) -> Option<usize> {
        let rest = self.lines_read..self.whole.as_ref()?.size;
        Some(
            rest.filter(|&index| self.shard.owns(index as usize))
                .count(),
        )
    }

    fn task_of(&self, line: &Line) -> Task<'a> {
        let reading = &self.reading;
        let submission = Submission::parse(line, reading.languages, reading.usual_language);
        let origin = reading.setting.as_ref().map(|setting| {
            let problem = submission
                .as_ref()
                .ok()
                .map(|one| reading.catalog.fingerprint(&one.problem_id));
            Origin {
                place: self.lines_read,
                submission: files::digest_bytes(line.content()),
                setting: files::digest(&(setting, problem)),
                batch: self.whole.clone(),
            }
        });
        Task {
            line: line.number,
            submission,
            origin,
        }
    }
}

impl<'a> Iterator for Tasks<'a> {
    type Item = Result<Task<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = self.lines.next()?;
            self.lines_read += 1;
            if line.is_err() || self.shard.owns(self.lines_read as usize - 1) {
                return Some(line.map(|line| self.task_of(&line)));
            }
        }
    }
}

fn survey(path: &Path) -> Result<WholeBatch> {
    let (mut size, mut hasher) = (0, blake3::Hasher::new());
    for line in Lines::open(path, LONGEST_LINE)? {
        hasher.update(line?.content()).update(b"\n");
        size += 1;
    }
    let digest = files::digest_bytes(hasher.finalize().as_bytes());
    Ok(WholeBatch { size, digest })
}
