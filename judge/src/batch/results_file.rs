//! The file of `--output`. Each result is appended in one write, so killing the judge can leave
//! only the last line incomplete.

use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use super::lines::JsonLine;
use super::result_line::{LONGEST_RESULT_LINE, ResultLine, ResultOrigin};
use crate::error::{Error, FileContext, Result, bad_input};
use crate::files;
use crate::paths::{absolute, display_path, parent_of};

/// A results file: first read to resume an earlier run, then appended to.
pub struct ResultsFile {
    path: PathBuf,
    file: BufReader<File>,
    /// The number of lines read so far, and the length in bytes of the complete lines.
    lines: u64,
    length: u64,
}

impl ResultsFile {
    pub fn open(path: &Path) -> Result<Self> {
        if path.exists() && !path.is_file() {
            bad_input!(
                "{} is not a regular file; leave out --output to print results",
                display_path(path)
            );
        }
        files::make_folder(parent_of(&absolute(path)))?;
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path);
        let file = file.cannot("write", path)?;
        // Other errors mean that the file system has no locks, and are ignored.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bad_input!(
                "another judge is writing {}; give each its own --output",
                display_path(path)
            );
        }
        Ok(Self {
            path: path.to_owned(),
            file: BufReader::new(file),
            lines: 0,
            length: 0,
        })
    }

    /// Reads the next result of an earlier run. An incomplete last line is removed from the file.
    pub fn next_stored_result(&mut self) -> Result<Option<ResultLine>> {
        let mut bytes = Vec::new();
        let mut limited = self.file.by_ref().take(LONGEST_RESULT_LINE.0);
        limited
            .read_until(b'\n', &mut bytes)
            .cannot("read", &self.path)?;
        self.lines += 1;

        if !bytes.ends_with(b"\n") && self.could_be_cut_short(&bytes) {
            self.file
                .get_ref()
                .set_len(self.length)
                .cannot("write", &self.path)?;
            return Ok(None);
        }
        self.length += bytes.len() as u64;
        match JsonLine::new(self.lines, 0, bytes).parse() {
            Ok(record) => Ok(Some(record)),
            Err(_) => Err(self.mismatch("it is not a result of `judge batch`")),
        }
    }

    /// Whether a line without a line end is an interrupted result, and not the user's own data.
    fn could_be_cut_short(&self, bytes: &[u8]) -> bool {
        let starts_like = |start: &[u8]| bytes.iter().zip(start).all(|(a, b)| a == b);
        let is_whole = serde_json::from_slice::<serde::de::IgnoredAny>(bytes).is_ok();
        let is_result = serde_json::from_slice::<ResultLine>(bytes).is_ok();
        let looks_own = starts_like(br#"{"id":"#) || starts_like(br#"{"line":"#);
        // A power cut may leave zeros where a file had grown.
        let is_unwritten = self.lines > 1 && bytes.contains(&0);
        is_unwritten || is_result || (looks_own && !is_whole)
    }

    /// Fails unless `record`, the result that was read last, has the `wanted` origin.
    pub fn check_origin(&self, record: &ResultLine, wanted: Option<&ResultOrigin>) -> Result<()> {
        let fault = match (record.origin(), wanted) {
            (None, _) => "it was not written by --output",
            (_, None) => "the batch has no more lines",
            (Some(stored), Some(wanted)) => {
                let are_stored = stored.batch.is_some() && wanted.batch.is_some();
                if stored.place != wanted.place {
                    "it was made with a different --shard"
                } else if stored.submission != wanted.submission
                    || (are_stored && stored.batch != wanted.batch)
                {
                    "it was made from different submissions"
                } else if stored.setting != wanted.setting {
                    "its problem, the flags or the languages have changed"
                } else {
                    return Ok(());
                }
            }
        };
        Err(self.mismatch(fault))
    }

    fn mismatch(&self, fault: &str) -> Error {
        Error::Input(format!(
            "cannot resume from {}, line {}: {fault}; name another --output",
            display_path(&self.path),
            self.lines
        ))
    }

    pub fn append(&mut self, record: &ResultLine) -> Result<()> {
        let line = record.to_json_line();
        let written = self.file.get_mut().write_all(line.as_bytes());
        match written {
            Ok(()) => self.length += line.len() as u64,
            Err(_) => drop(self.file.get_ref().set_len(self.length)),
        }
        written.cannot("write", &self.path)
    }

    /// A network file system may report a failed write only now.
    pub fn finish(self) -> Result<()> {
        self.file.get_ref().sync_all().cannot("write", &self.path)
    }
}
