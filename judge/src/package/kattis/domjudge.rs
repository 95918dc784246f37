//! DOMjudge's additions to the format.

use std::path::Path;

use crate::error::Result;
use crate::files;
use crate::package::contents::Package;
use crate::workspace::{Expectation, Verdict, text};

const SETTINGS: &str = "domjudge-problem.ini";

/// Reads a value from `domjudge-problem.ini`.
pub fn setting(package: &mut Package, key: &str) -> Result<Option<String>> {
    if !package.is_file(SETTINGS) {
        return Ok(None);
    }
    let text = package.read(SETTINGS)?;
    let mut settings = text.lines().filter_map(|line| line.split_once('='));
    let found = settings.find(|(own, _)| own.trim() == key);
    Ok(found.map(|(_, value)| value.trim().trim_matches(['\'', '"']).to_owned()))
}

/// Reads the expectation from a comment such as `@EXPECTED_RESULTS@: TIMELIMIT, RUN-ERROR`.
pub fn expectation_in(program: &Path) -> Option<Expectation> {
    let sources = files::walk(program).ok()?;
    let mut texts = sources
        .iter()
        .filter_map(|file| text::read_config(file).ok());
    let list = texts.find_map(|text| {
        let (_, rest) = text.split_once("@EXPECTED_RESULTS@:")?;
        Some(rest.lines().next()?.to_uppercase().replace('_', "-"))
    })?;

    let mut expect = Vec::new();
    for word in list.split([',', ' ']) {
        expect.extend(verdicts_named(word));
    }
    let allow = Vec::new();
    (!expect.is_empty()).then_some(Expectation::FirstFailure { expect, allow })
}

fn verdicts_named(word: &str) -> &'static [Verdict] {
    use Verdict::*;
    match word {
        "CORRECT" | "ACCEPTED" => &[Accepted],
        "WRONG-ANSWER" | "NO-OUTPUT" => &[WrongAnswer],
        "TIMELIMIT" | "TIME-LIMIT-EXCEEDED" => &[TimeLimit],
        "RUN-ERROR" | "RUN-TIME-ERROR" => &[RuntimeError, MemoryLimit],
        "OUTPUT-LIMIT" => &[OutputLimit],
        "COMPILER-ERROR" => &[CompileError],
        _ => &[],
    }
}
