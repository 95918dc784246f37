//! Puts a mismatch into words, with a window of text around it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::compare::{Mismatch, MismatchKind};
use super::stream::is_space;
use super::window::{TOKEN_WIDTH, TextWindow};

/// The same few lines of the answer and of the output, cut to fit a screen.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Difference {
    pub expected: String,
    pub got: String,
}

/// A message that says where the output first differs from the answer, and the lines around it.
pub fn describe(
    mismatch: &Mismatch,
    output: &File,
    answer: &File,
) -> io::Result<(String, Difference)> {
    let [in_output, in_answer] = mismatch.starts;
    let depth = mismatch.depth;
    let got = TextWindow::around(output, in_output + depth)?;
    let expected = TextWindow::around(answer, in_answer + depth)?;

    let message = match mismatch.fault {
        MismatchKind::Spacing => {
            let line = TokenPosition::of(output, in_output)?.line;
            let (expected, got) = (expected.gap(), got.gap());
            format!("line {line}: expected the spacing \"{expected}\", got \"{got}\"")
        }
        MismatchKind::Token => {
            let (expected, got) = (expected.token(depth), got.token(depth));
            // Where the output has ended, only the answer has a place to name.
            let place = match got {
                Some(_) => TokenPosition::of(output, in_output)?,
                None => TokenPosition::of(answer, in_answer)?,
            };
            let expected = expected.as_deref().unwrap_or(THE_END);
            let got = got.as_deref().unwrap_or(THE_END);
            format!("{}: expected {expected}, got {got}", place.spelt(depth))
        }
    };
    let difference = Difference {
        expected: expected.lines(),
        got: got.lines(),
    };
    Ok((message, difference))
}

const THE_END: &str = "the end of the output";

/// Where a token is in a file. Both count from 1.
struct TokenPosition {
    line: u64,
    token: u64,
}

impl TokenPosition {
    /// The place of a token that starts at `offset`.
    fn of(file: &File, offset: u64) -> io::Result<Self> {
        let mut reader = BufReader::with_capacity(64 << 10, file.take(offset));
        let mut place = Self { line: 1, token: 1 };
        let mut is_in_token = false;
        loop {
            let chunk = reader.fill_buf()?;
            if chunk.is_empty() {
                return Ok(place);
            }
            // Only the last line's tokens count, so the others are skipped at speed.
            let mut last_line = chunk;
            if let Some(line_end) = memchr::memrchr(b'\n', chunk) {
                place.line += memchr::memchr_iter(b'\n', chunk).count() as u64;
                place.token = 1;
                last_line = &chunk[line_end..];
            }
            for &byte in last_line {
                if !is_in_token && !is_space(byte) {
                    place.token += 1;
                }
                is_in_token = !is_space(byte);
            }
            let length = chunk.len();
            reader.consume(length);
        }
    }

    /// Names the byte too, if the difference is further into the token than a message shows.
    fn spelt(&self, depth: u64) -> String {
        let Self { line, token } = self;
        if depth > TOKEN_WIDTH as u64 {
            format!("line {line}, token {token}, byte {}", depth + 1)
        } else {
            format!("line {line}, token {token}")
        }
    }
}
