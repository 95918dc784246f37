//! What an audit found.

use crate::engine::Run;
use crate::error::{Error, Result};
use crate::workspace::Verdict;

/// The findings about one problem.
#[derive(Default)]
pub struct Audit {
    pub problem: String,
    pub tests: usize,
    pub solutions: Vec<SolutionAudit>,
    /// Each of these fails the audit.
    pub faults: Vec<String>,
    /// Worth a look, but perhaps meant.
    pub warnings: Vec<String>,
    /// What was measured.
    pub notes: Vec<String>,
    /// Changed answers that the checker accepted. They may well be right.
    pub accepted_mutants: Vec<String>,
}

/// What one listed solution got, and what it was meant to get.
pub struct SolutionAudit {
    pub run: Run,
    /// Such as "TLE or MLE".
    pub expected: String,
    pub verdict: Verdict,
    /// The test that decided the verdict.
    pub test: Option<String>,
    pub is_as_expected: bool,
}

/// A failure of one of the problem's programs is a finding. Any other error ends the audit.
pub fn finding_in(outcome: Result<()>) -> Result<Option<String>> {
    match outcome {
        Ok(()) => Ok(None),
        Err(Error::Program(fault) | Error::Rejected(fault)) => Ok(Some(fault)),
        Err(other) => Err(other),
    }
}
