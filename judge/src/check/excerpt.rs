//! Cuts text of any length down to what fits a screen. An ellipsis marks each cut.

use std::path::Path;

use super::escape::escape_invisible;
use crate::files::read_start;

/// The first lines of a file. Empty if it cannot be read.
pub fn excerpt(path: &Path) -> String {
    const READ: usize = 4096;
    const WIDTH: usize = 100;
    let bytes = read_start(path, READ as u64).unwrap_or_default();
    lines_from_start(&escape_invisible(&bytes), WIDTH, bytes.len() == READ)
}

/// The first lines of a compiler's message, which start with a path.
pub fn first_lines(text: &str) -> String {
    const WIDTH: usize = 240;
    lines_from_start(text, WIDTH, false)
}

fn lines_from_start(text: &str, width: usize, is_only_a_start: bool) -> String {
    const LINES: usize = 16;
    let mut excerpt = String::new();
    for line in text.lines().take(LINES) {
        excerpt += &start_of(line, width);
        excerpt.push('\n');
    }
    if is_only_a_start || text.lines().count() > LINES {
        excerpt += "…\n";
    }
    excerpt
}

/// The last lines of a text, and the end of each.
pub fn last_lines(text: &[u8]) -> String {
    const LINES: usize = 12;
    const WIDTH: usize = 200;
    if text.trim_ascii().is_empty() {
        return String::new();
    }
    let mut from_the_end = text.trim_ascii_end().rsplit(|&byte| byte == b'\n');
    let mut lines = Vec::new();
    for line in from_the_end.by_ref().take(LINES) {
        if line.len() > WIDTH {
            lines.push(format!(
                "…{}\n",
                escape_invisible(&line[line.len() - WIDTH..])
            ));
        } else {
            lines.push(format!("{}\n", escape_invisible(line.trim_ascii_end())));
        }
    }
    if from_the_end.next().is_some() {
        lines.push("…\n".into());
    }
    lines.reverse();
    lines.concat()
}

/// A program's message, made safe to show.
pub fn tidy_message(message: &str) -> String {
    const LONGEST: usize = 2000;
    start_of(
        &escape_invisible(message.trim().replace("\r\n", "\n")),
        LONGEST,
    )
}

fn start_of(text: &str, most_chars: usize) -> String {
    match text.char_indices().nth(most_chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
