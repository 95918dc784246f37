//! A test as programs are given it.

use std::path::{Path, PathBuf};

use super::slot::Slot;
use crate::error::Result;
use crate::files;
use crate::workspace::{Problem, Test, text};

/// A test in files, which may be a slot's.
#[derive(Debug, Clone)]
pub struct TestCase {
    /// Picks the `[[test_args]]` that apply.
    pub name: String,
    /// Decoded.
    pub input: PathBuf,
    /// As stored. Most outputs are the same bytes, and then it never needs decoding.
    pub answer: PathBuf,
}

impl TestCase {
    /// A test without an answer gets an empty one.
    pub fn of(slot: &Slot, problem: &Problem, test: &Test) -> Result<Self> {
        let answer = match &test.answer {
            Some(answer) => answer.clone(),
            None => {
                files::write(&slot.file("answer"), "")?;
                slot.file("answer")
            }
        };
        Ok(Self {
            name: test.name.clone(),
            input: decoded_file(problem, &test.input, &slot.file("input"))?,
            answer,
        })
    }

    pub(super) fn with_decoded_answer(&self, slot: &Slot, problem: &Problem) -> Result<Self> {
        let answer = decoded_file(problem, &self.answer, &slot.file("decoded-answer"))?;
        Ok(Self {
            answer,
            ..self.clone()
        })
    }
}

/// A file as a problem's programs see it: the file itself, or a decoded copy at `spare`.
pub fn decoded_file(problem: &Problem, path: &Path, spare: &Path) -> Result<PathBuf> {
    if problem.spec.raw_tests {
        return Ok(path.to_owned());
    }
    text::plain_file(path, spare)
}
