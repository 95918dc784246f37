//! Describes a mismatch in words, with a few lines of the answer and the output around it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::fs::FileExt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::compare::{Mismatch, MismatchKind};
use super::escape::escape_invisible;
use super::stream::is_space;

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
            // If the output has ended, report the position in the answer.
            let place = match got {
                Some(_) => TokenPosition::of(output, in_output)?,
                None => TokenPosition::of(answer, in_answer)?,
            };
            let expected = expected.as_deref().unwrap_or(THE_END);
            let got = got.as_deref().unwrap_or(THE_END);
            format!("{}: expected {expected}, got {got}", place.describe(depth))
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

    /// The position as text. Includes the byte, if the difference is deep inside a long token.
    fn describe(&self, depth: u64) -> String {
        let Self { line, token } = self;
        if depth > TOKEN_WIDTH as u64 {
            format!("line {line}, token {token}, byte {}", depth + 1)
        } else {
            format!("line {line}, token {token}")
        }
    }
}

/// The most bytes of a token that a message shows.
pub const TOKEN_WIDTH: usize = 40;
const LINE_WIDTH: usize = 72;
const LINES_AROUND: usize = 2;
const BYTES_AROUND: u64 = 8 << 10;

/// Some bytes of a file, with the place of interest at `focus`.
pub struct TextWindow {
    bytes: Vec<u8>,
    focus: usize,
    starts_file: bool,
}

impl TextWindow {
    pub fn around(file: &File, offset: u64) -> io::Result<Self> {
        let start = offset.saturating_sub(BYTES_AROUND);
        let end = file.metadata()?.len().min(offset + BYTES_AROUND);
        let mut bytes = vec![0; end.saturating_sub(start) as usize];
        file.read_exact_at(&mut bytes, start)?;
        Ok(Self {
            focus: bytes.len().min((offset - start) as usize),
            bytes,
            starts_file: start == 0,
        })
    }

    /// The token that began `depth` bytes before the focus, unless the file has ended.
    pub fn token(&self, depth: u64) -> Option<String> {
        let start = self.focus.saturating_sub(depth as usize);
        let token = self.bytes[start..].split(|&byte| is_space(byte)).next()?;
        if token.is_empty() {
            return None;
        }
        Some(clip(token, self.focus - start, TOKEN_WIDTH))
    }

    /// The whitespace that starts at the focus, with escapes.
    pub fn gap(&self) -> String {
        let rest = &self.bytes[self.focus..];
        let length = rest.iter().take_while(|&&byte| is_space(byte)).count();
        rest[..length.min(TOKEN_WIDTH)].escape_ascii().to_string()
    }

    /// The line of the focus, and a few on each side of it.
    pub fn lines(&self) -> String {
        let line_start = match memchr::memrchr(b'\n', &self.bytes[..self.focus]) {
            Some(line_end) => line_end + 1,
            None => 0,
        };
        let (before, after) = self.bytes.split_at(line_start);
        // The window's first line may have begun before it.
        let partial_lines = usize::from(!self.starts_file);
        let earlier: Vec<&[u8]> = lines_of(before).skip(partial_lines).collect();
        let mut later = lines_of(after);

        let mut shown = Vec::new();
        for line in &earlier[earlier.len().saturating_sub(LINES_AROUND)..] {
            shown.push(clip(line, 0, LINE_WIDTH) + "\n");
        }
        if let Some(line) = later.next() {
            shown.push(clip(line, self.focus - line_start, LINE_WIDTH) + "\n");
        }
        for line in later.take(LINES_AROUND) {
            shown.push(clip(line, 0, LINE_WIDTH) + "\n");
        }
        shown.concat()
    }
}

/// Each line, without its LF or CRLF.
fn lines_of(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').map(|line| {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        line.strip_suffix(b"\r").unwrap_or(line)
    })
}

/// About `width` bytes around `focus`, cut between characters.
fn clip(bytes: &[u8], focus: usize, width: usize) -> String {
    let start = if bytes.len() <= width || focus < width * 3 / 4 {
        0
    } else {
        character_start(bytes, focus.min(bytes.len()) - width / 2)
    };
    let end = character_start(bytes, bytes.len().min(start + width));
    let before = if start > 0 { "…" } else { "" };
    let after = if end < bytes.len() { "…" } else { "" };
    format!("{before}{}{after}", escape_invisible(&bytes[start..end]))
}

/// Where the UTF-8 character that holds the byte at `offset` starts.
fn character_start(bytes: &[u8], offset: usize) -> usize {
    for start in (offset.saturating_sub(3)..=offset).rev() {
        let continues_a_character = matches!(bytes.get(start), Some(0x80..=0xbf));
        if !continues_a_character {
            return start;
        }
    }
    offset
}
