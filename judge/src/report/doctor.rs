//! What `judge doctor` found.

use super::style::{DIM, STRONG, columns, mark, paint, safe_block, safe_line};
use crate::engine::doctor::LanguageHealth;
use crate::workspace::{Language, SandboxMode};

/// The table of protections. Each of `promises` is a description and whether it held.
pub fn protections(mode: SandboxMode, promises: &[(&str, bool)]) -> String {
    let rows: Vec<_> = promises
        .iter()
        .map(|&(promise, held)| vec![mark(held), promise.into()])
        .collect();
    let setting = format!("{mode:?}").to_lowercase();
    format!(
        "{} (sandbox = \"{setting}\")\n{}",
        paint(STRONG, "protections"),
        columns("<<", &rows).concat()
    )
}

pub fn languages(languages: &[(&Language, LanguageHealth)]) -> String {
    let (mut rows, mut details) = (Vec::new(), Vec::new());
    for (language, health) in languages {
        let (mark, remark) = match health {
            LanguageHealth::Works(tool) => (mark(true), tool.display().to_string()),
            LanguageHealth::Untried(tool) => (
                paint(DIM, "?"),
                format!("{} (found, but not tried)", tool.display()),
            ),
            LanguageHealth::Missing(reason) => (paint(DIM, "--"), reason.clone()),
            LanguageHealth::Broken(reason) => (mark(false), reason.clone()),
        };
        let (first_line, rest) = remark.split_once('\n').unwrap_or((&remark, ""));
        details.push(safe_block("        ", rest));
        rows.push(vec![
            mark,
            safe_line(&language.name),
            safe_line(language.extensions.join(" ")),
            safe_line(first_line),
        ]);
    }
    let mut output = format!("\n{}\n", paint(STRONG, "languages"));
    for (row, detail) in columns("<<<<", &rows).iter().zip(&details) {
        output += row;
        output += detail;
    }
    output
}
