//! Parses the reports of the sanitizers and of Rust's runtime out of a program's stderr.

use super::wording;
use crate::build::FRAME_MARK;

/// How many lines before a report are searched for a library's abort message.
const LAST_WORDS: usize = 40;

/// One bug that a sanitizer or a panic reported.
#[derive(Debug, Default)]
pub struct SanitizerFinding {
    pub what: String,
    /// The stack trace, innermost frame first.
    pub stack: Vec<Frame>,
    /// The place that the report itself names, which may be in a library.
    pub named_place: Option<Frame>,
    pub is_stack_overflow: bool,
}

/// One frame of a stack trace.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub file: String,
    pub line: u32,
    pub function: String,
}

/// The findings in `stderr`, in the order in which they happened.
pub fn findings(stderr: &str) -> Vec<SanitizerFinding> {
    let lines: Vec<&str> = stderr.lines().collect();
    let mut found = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let before = &lines[index.saturating_sub(LAST_WORDS)..index];
        let after = &lines[index + 1..];
        if let Some((place, message)) = line.split_once(": runtime error: ") {
            found.push(SanitizerFinding {
                what: wording::of_undefined_behaviour(message),
                stack: sanitizers_stack(after),
                named_place: frame_at(place),
                is_stack_overflow: false,
            });
        } else if let Some((_, report)) = line.split_once("ERROR: AddressSanitizer: ") {
            found.push(address_finding(report, before, after));
        } else if let Some((_, place)) = line.split_once(" panicked at ") {
            found.push(SanitizerFinding {
                what: wording::of_panic(after.first().unwrap_or(&"")),
                stack: rusts_stack(after),
                named_place: frame_at(place.trim_end_matches(':')),
                is_stack_overflow: false,
            });
        } else if line.ends_with(" has overflowed its stack") {
            found.push(stack_overflow(Vec::new()));
        }
    }
    found
}

fn address_finding(report: &str, before: &[&str], after: &[&str]) -> SanitizerFinding {
    let stack = sanitizers_stack(after);
    let what = match report.split(' ').next().unwrap_or_default() {
        "stack-overflow" => return stack_overflow(stack),
        "ABRT" => wording::of_abort(before),
        kind => wording::of_bad_address(kind, after),
    };
    SanitizerFinding {
        what,
        stack,
        ..SanitizerFinding::default()
    }
}

fn stack_overflow(stack: Vec<Frame>) -> SanitizerFinding {
    SanitizerFinding {
        what: "stack overflow".into(),
        stack,
        named_place: None,
        is_stack_overflow: true,
    }
}

/// The first stack trace in `after`. A few lines of detail may come before it.
fn sanitizers_stack(after: &[&str]) -> Vec<Frame> {
    const MOST_DETAIL: usize = 6;
    let is_frame = |line: &&str| line.starts_with(FRAME_MARK);
    let Some(start) = after.iter().take(MOST_DETAIL).position(is_frame) else {
        return Vec::new();
    };
    let mut stack = Vec::new();
    for line in after[start..].iter().copied().take_while(is_frame) {
        if let [_, line, file, function] = line.splitn(4, '\t').collect::<Vec<_>>()[..]
            && let Ok(line @ 1..) = line.parse()
        {
            let (file, function) = (file.into(), function.into());
            stack.push(Frame {
                file,
                line,
                function,
            });
        }
    }
    stack
}

fn rusts_stack(after: &[&str]) -> Vec<Frame> {
    const MOST_MESSAGE_LINES: usize = 10;
    let mut lines = after.iter();
    if !lines
        .by_ref()
        .take(MOST_MESSAGE_LINES)
        .any(|&line| line == "stack backtrace:")
    {
        return Vec::new();
    }
    lines
        .take_while(|line| line.starts_with(' '))
        .filter_map(|line| frame_at(line.trim_start().strip_prefix("at ")?))
        .collect()
}

/// Reads `file:line:column`.
fn frame_at(place: &str) -> Option<Frame> {
    let (place, _column) = place.rsplit_once(':')?;
    let (file, line) = place.rsplit_once(':')?;
    Some(Frame {
        file: file.into(),
        line: line.parse().ok()?,
        function: String::new(),
    })
}
