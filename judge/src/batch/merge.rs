//! Merges files of results: either all shards of one batch, or several complete batches.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::path::{Path, PathBuf};

use super::lines::{self, JsonLines};
use super::result_line::{BatchIdentity, LONGEST_RESULT_LINE, ResultLine};
use super::tally::Tally;
use crate::error::{Error, Result, bad_input};
use crate::paths::display_path;

/// A results file that is being read, and its next result.
struct ShardReader {
    name: String,
    lines: JsonLines,
    current: Option<ResultLine>,
}

/// Whether a file holds a batch's results, and not a run's report.
pub fn holds_results(path: &Path) -> bool {
    lines::is_regular_file(path) && ShardReader::open(path).is_ok_and(|part| part.current.is_some())
}

/// Calls `each` with every result as a JSON line, in the order of its batch.
pub fn merge_results(paths: &[PathBuf], each: &mut dyn FnMut(&str) -> Result<()>) -> Result<Tally> {
    let mut tally = Tally::default();
    let mut emit = |record: &ResultLine| {
        tally.add(record);
        each(&record.to_json_line())
    };

    let mut batches: Vec<(Option<BatchIdentity>, Vec<ShardReader>)> = Vec::new();
    for path in paths {
        let mut part = ShardReader::open(path)?;
        let Some(origin) = part.current.as_ref().and_then(ResultLine::origin) else {
            // The file is not a shard, or is a shard without lines.
            while let Some(record) = part.advance()? {
                emit(&record)?;
            }
            continue;
        };
        match batches.iter_mut().find(|(whole, _)| *whole == origin.batch) {
            Some((_, parts)) => parts.push(part),
            None => batches.push((origin.batch.clone(), vec![part])),
        }
    }
    for (whole, parts) in batches {
        interleave(parts, whole.map(|whole| whole.size), &mut emit)?;
    }
    Ok(tally)
}

/// Merges shards in order. Fails unless they hold each place from 1 to `size` exactly once.
fn interleave(
    mut parts: Vec<ShardReader>,
    size: Option<u64>,
    emit: &mut dyn FnMut(&ResultLine) -> Result<()>,
) -> Result<()> {
    let first_name = parts[0].name.clone();
    let missing = |place| {
        Error::Input(format!(
            "the batch of {first_name} has no result for its submission number {place}; \
             give every shard, and run any that was cut off again"
        ))
    };

    let with_place = |index: usize, part: &ShardReader| Some(Reverse((part.place()?, index)));
    let starts = parts.iter().enumerate();
    let mut queue: BinaryHeap<_> = starts
        .filter_map(|(index, part)| with_place(index, part))
        .collect();
    let mut settings = HashMap::new();
    let mut wanted = 1;
    while let Some(Reverse((place, index))) = queue.pop() {
        let part = &mut parts[index];
        if place > wanted {
            return Err(missing(wanted));
        }
        if place < wanted {
            bad_input!(
                "{} repeats the result for submission number {place}; give each shard once",
                part.name
            );
        }
        if let Some(record) = part.advance()? {
            check_setting(&record, &part.name, &mut settings)?;
            emit(&record)?;
        }
        queue.extend(with_place(index, part));
        wanted += 1;
    }
    if size.is_some_and(|size| wanted <= size) {
        return Err(missing(wanted));
    }
    Ok(())
}

/// Fails if shards judged a problem differently. `settings` has the first digest seen for each.
fn check_setting(
    record: &ResultLine,
    name: &str,
    settings: &mut HashMap<String, String>,
) -> Result<()> {
    if let (ResultLine::Judged { problem, .. }, Some(origin)) = (record, record.origin())
        && *settings
            .entry(problem.to_string())
            .or_insert_with(|| origin.setting.clone())
            != origin.setting
    {
        bad_input!(
            "{name} was judged with other tests, flags or languages for {problem} than another \
             shard; make them all from the same files and flags"
        );
    }
    Ok(())
}

impl ShardReader {
    fn open(path: &Path) -> Result<Self> {
        let mut part = Self {
            name: display_path(path),
            lines: JsonLines::open(path, LONGEST_RESULT_LINE)?,
            current: None,
        };
        part.advance()?;
        Ok(part)
    }

    /// The current result's place in its batch. A result without an origin gets 0, and so is
    /// reported as a repeat.
    fn place(&self) -> Option<u64> {
        let origin = self.current.as_ref()?.origin();
        Some(origin.map_or(0, |origin| origin.place))
    }

    /// Returns the current result, and reads the next.
    fn advance(&mut self) -> Result<Option<ResultLine>> {
        let next = match self.lines.next().transpose()? {
            None => None,
            Some(line) => Some(line.parse().map_err(|fault| {
                Error::Input(format!(
                    "{}, line {}: {fault}; if its batch was cut off, run that again",
                    self.name, line.number
                ))
            })?),
        };
        Ok(std::mem::replace(&mut self.current, next))
    }
}
