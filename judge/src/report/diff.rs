//! Shows where an output differs from the answer.

use anstyle::{AnsiColor, Style};
use similar::ChangeTag;
use similar::algorithms::{Capture, Replace, lcs};

use super::style::{DIM, paint};
use crate::check::Difference;

const MISSING: Style = AnsiColor::Green.on_default();
const SURPLUS: Style = AnsiColor::Red.on_default();

/// Each line with its sign: `-` for the answer's, `+` for the output's, a space for both.
pub fn diff_lines(difference: &Difference) -> Vec<(char, String)> {
    let expected: Vec<&str> = difference.expected.split_terminator('\n').collect();
    let got: Vec<&str> = difference.got.split_terminator('\n').collect();
    // There are only a few lines. Calling LCS directly avoids compiling the other algorithms.
    let mut steps = Replace::new(Capture::new());
    let (all_expected, all_got) = (0..expected.len(), 0..got.len());
    let Ok(()) = lcs::diff_deadline_raw(&mut steps, &expected, all_expected, &got, all_got, None);

    let mut lines = Vec::new();
    for step in steps.into_inner().ops() {
        for change in step.iter_changes(&expected, &got) {
            let sign = match change.tag() {
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
                ChangeTag::Equal => ' ',
            };
            lines.push((sign, change.value().to_owned()));
        }
    }
    lines
}

/// For a terminal: a legend, then each line, all after `indent`.
pub fn painted_diff(difference: &Difference, indent: &str) -> String {
    let mut output = format!(
        "{indent}{}  {}\n",
        paint(MISSING, "- expected"),
        paint(SURPLUS, "+ got")
    );
    for (sign, line) in diff_lines(difference) {
        let style = match sign {
            '-' => MISSING,
            '+' => SURPLUS,
            _ => DIM,
        };
        output += &format!("{indent}{}\n", paint(style, format!("{sign} {line}")));
    }
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_answers_lines_come_before_those_that_replace_them() {
        for (expected, got, signs) in [
            ("1\n2\n3\n", "1\n9\n3\n", " -+ "),
            ("1\n2\n", "8\n9\n", "--++"),
            ("1\n2\n", "2\n", "- "),
            ("1\n", "", "-"),
            ("", "1\n", "+"),
            ("1\n", "1\n", " "),
        ] {
            let (expected, got) = (expected.into(), got.into());
            let lines = diff_lines(&Difference { expected, got });
            let found: String = lines.iter().map(|(sign, _)| sign).collect();
            assert_eq!(found, signs);
        }
    }
}
