//! Finds the byte ranges of the tokens, lines and numbers in a text, so that they can be edited.

use std::ops::Range;

pub fn tokens(text: &[u8]) -> Vec<Range<usize>> {
    runs(text, |byte| !byte.is_ascii_whitespace())
}

/// The range of each line, including its line end.
pub fn lines(text: &str) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        lines.push(start..start + line.len());
        start += line.len();
    }
    lines
}

/// Each run of digits that fits 64 bits, with its value.
pub fn numbers(text: &str) -> Vec<(Range<usize>, u64)> {
    let mut numbers = Vec::new();
    for place in runs(text.as_bytes(), |byte| byte.is_ascii_digit()) {
        if let Ok(value) = text[place.clone()].parse() {
            numbers.push((place, value));
        }
    }
    numbers
}

/// The maximal runs of bytes for which `belongs` is true.
fn runs(text: &[u8], belongs: fn(u8) -> bool) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in text.chunk_by(|&a, &b| belongs(a) == belongs(b)) {
        if belongs(run[0]) {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}
