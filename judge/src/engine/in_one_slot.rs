//! Judges one solution test after test, for when there are many solutions to keep the slots busy.

use super::outline::skipped_run;
use super::plan::Entry;
use super::results::{Run, TestResult};
use super::score::conclude;
use super::services::Engine;
use crate::build::Program;
use crate::error::Result;
use crate::judging::{self, Attempt, BuiltProblem, Case, Slot};
use crate::workspace::Verdict;

const LONGEST_LAST_WORDS: usize = 300;

/// No output is kept, so a crash's message ends with the last line of stderr.
pub fn judge_in_one_slot(
    engine: &Engine,
    slot: &mut Slot,
    entry: &Entry,
    built: &BuiltProblem,
    program: &Program,
) -> Result<Run> {
    let all = Vec::from_iter(0..entry.tests.len());
    let mut run = skipped_run(entry, &all, &engine.workspace);
    let judge = judging::for_tests_in_a_slot(all.len());
    for (test, place) in entry.tests.iter().zip(&mut run.tests) {
        let case = Case::of(slot, &entry.problem, test)?;
        let attempt = judge(slot, built, program, &case)?;
        place.replace(TestResult {
            message: message_of(&attempt),
            ..TestResult::of(&test.name, &attempt)
        });
        if entry.stopping.stops_at(place.verdict) {
            break;
        }
    }
    conclude(&mut run, |verdict| entry.stopping.stops_at(verdict));
    Ok(run)
}

fn message_of(attempt: &Attempt) -> Option<String> {
    let message = attempt.ruling.message.clone()?;
    match attempt.stderr.summary.lines().last() {
        Some(line) if attempt.ruling.verdict == Verdict::RuntimeError => {
            let words: String = line.chars().take(LONGEST_LAST_WORDS).collect();
            Some(format!("{message}\n{words}"))
        }
        _ => Some(message),
    }
}
