//! Maps each finding to the line of the user's code that caused it.

use std::collections::HashSet;

use super::findings::{Frame, SanitizerFinding};
use crate::check::tidy_message;

/// Several findings are shown, since an early one may be harmless, such as overflow in a hash.
const MOST_SHOWN: usize = 3;
const LONGEST_FAULT: usize = 200;

/// Returns the name to show for a file, or `None` if the user did not write it.
type UsersFiles<'a> = &'a dyn Fn(&str) -> Option<String>;

/// One line for each of the first places with a bug. `main` is the name of the program.
pub fn summarise(
    findings: &[SanitizerFinding],
    main: &str,
    users_files: UsersFiles,
) -> Option<String> {
    let mut places = HashSet::new();
    let mut lines = Vec::new();
    for finding in findings {
        let stack = users_frames(finding, users_files);
        let (place, fault) = describe(finding, &stack, main);
        if places.insert(place.clone()) {
            lines.push(format!("{place}: {fault}"));
        }
    }
    if lines.len() > MOST_SHOWN {
        // Keep the last finding, which may be the one that ended the program.
        lines.drain(MOST_SHOWN - 1..lines.len() - 1);
    }
    (!lines.is_empty()).then(|| tidy_message(&lines.join("\n")))
}

fn users_frames(finding: &SanitizerFinding, users_files: UsersFiles) -> Vec<Frame> {
    let mut frames = Vec::new();
    for frame in finding.stack.iter().chain(&finding.named_place) {
        if let Some(file) = users_files(&frame.file) {
            frames.push(Frame {
                file,
                ..frame.clone()
            });
        }
    }
    // Optimisation makes a stack trace's lines inexact, but not the line in the report.
    if let (Some(innermost), Some(named)) = (frames.first_mut(), &finding.named_place)
        && (innermost.file.ends_with(&named.file) || named.file.ends_with(&innermost.file))
    {
        innermost.line = named.line;
    }
    frames
}

/// The place, and what happened there.
fn describe(finding: &SanitizerFinding, stack: &[Frame], main: &str) -> (String, String) {
    let mut fault: String = finding.what.chars().take(LONGEST_FAULT).collect();
    // The innermost frame is only where the stack happened to run out.
    let culprit = if finding.is_stack_overflow {
        commonest(stack)
    } else {
        stack.first()
    };
    let Some(culprit) = culprit else {
        return (main.to_owned(), fault);
    };
    if finding.is_stack_overflow {
        fault += &format!(" in {}", plain_name(&culprit.function));
    } else if culprit.file != main
        && let Some(caller) = stack.iter().find(|frame| frame.file == main)
    {
        fault += &format!(", called from {main}:{}", caller.line);
    }
    (format!("{}:{}", culprit.file, culprit.line), fault)
}

fn commonest(stack: &[Frame]) -> Option<&Frame> {
    let times = |one: &&Frame| {
        let is_same = |other: &&Frame| other.line == one.line && other.file == one.file;
        stack.iter().filter(is_same).count()
    };
    stack.iter().rev().max_by_key(times)
}

/// A function's name without its types.
fn plain_name(function: &str) -> &str {
    if function.contains("operator()") {
        return "a lambda";
    }
    let function = function.trim_start_matches("(anonymous namespace)::");
    let before_types = function.split(['(', '<']).next().unwrap_or_default();
    before_types.rsplit(' ').next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::super::findings::findings;
    use super::*;

    fn summary_of(stderr: &str) -> Option<String> {
        let users_files = |file: &str| (!file.starts_with('/')).then(|| file.to_owned());
        summarise(&findings(&stderr.replace('|', "\t")), "a.cpp", &users_files)
    }

    #[test]
    fn a_fault_is_put_at_the_users_line() {
        for (stderr, expected) in [
            (
                "debug/usr/n.h:1:9: runtime error: signed integer overflow: 1 + 2 cannot be \
                 represented in type 'int'\n#frame|1|/usr/n.h|add\n#frame|7|a.cpp|main",
                "a.cpp:7: signed overflow: 1 + 2 does not fit 'int'",
            ),
            (
                "Error: attempt to subscript container with out-of-bounds index -1, but \n\
                 container only holds 5 elements.\n\nObjects involved in the operation:\n\
                 type = std::debug::deque<int>;\n==1==ERROR: AddressSanitizer: ABRT on unknown\n\
                 #frame|0|<null>|abort\n#frame|3|my lib/q.h|at\n#frame|9|a.cpp|main",
                "my lib/q.h:3: index -1 of a deque of size 5, called from a.cpp:9",
            ),
            (
                "==1==ERROR: AddressSanitizer: stack-overflow on address\n\
                 #frame|2|a.cpp|get(int)\n#frame|5|a.cpp|int dfs<int>(int)\n\
                 #frame|5|a.cpp|int dfs<int>(int)",
                "a.cpp:5: stack overflow in dfs",
            ),
            (
                "a.cpp:4:2: runtime error: index 5 out of bounds\n#frame|4|a.cpp|main\n\n\
                 ==1==ERROR: AddressSanitizer: global-buffer-overflow\nREAD\n#frame|4|a.cpp|main",
                "a.cpp:4: index 5 out of bounds",
            ),
            (
                "thread 'main' panicked at /rustc/sum.rs:2:1:\nattempt to add with overflow\n\
                 stack backtrace:\n  0: sum\n    at /rustc/sum.rs:2:1\n  1: main\n    at a.rs:8:3",
                "a.rs:8: attempt to add with overflow",
            ),
        ] {
            assert_eq!(summary_of(stderr).as_deref(), Some(expected));
        }
        assert_eq!(summary_of("Error: my own\nruntime error"), None);
    }

    #[test]
    fn of_many_faults_the_first_and_the_last_are_shown() {
        let report = |line| format!("a.cpp:{line}:1: runtime error: x\n");
        let summary = summary_of(&(1..=5).map(report).collect::<String>());
        assert_eq!(summary.unwrap(), "a.cpp:1: x\na.cpp:2: x\na.cpp:5: x");
    }
}
