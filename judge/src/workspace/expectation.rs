//! What `judge verify` expects of a problem's solutions.

use std::path::PathBuf;

use super::test_names::Patterns;
use super::verdict::Verdict;

/// A solution other than the main one.
#[derive(Debug, Clone)]
pub struct ListedSolution {
    pub path: PathBuf,
    pub expectation: Expectation,
}

#[derive(Debug, Clone)]
pub enum Expectation {
    /// Its first failure decides, and the later tests are not run.
    FirstFailure {
        /// Any one of these will do. Never empty.
        expect: Vec<Verdict>,
        /// Verdicts that tests may get before the expected one.
        allow: Vec<Verdict>,
    },
    /// Every test is run, and each of these must hold. Never empty.
    Rules(Vec<Rule>),
}

/// What must be true of a solution's results. A part that is left empty asks nothing.
#[derive(Debug, Default, Clone)]
pub struct Rule {
    /// The tests that the next three are about; by default all.
    pub tests: Option<Patterns>,
    /// Each test gets one of these.
    pub permitted: Vec<Verdict>,
    /// Some test gets one of these.
    pub required: Vec<Verdict>,
    /// The checker says these words on some test.
    pub message: Option<String>,
    /// The group that the next three are about; by default those that make up the score.
    pub group: Option<String>,
    /// The least and the most.
    pub score: Option<[f64; 2]>,
    pub not_score: Option<f64>,
    pub accepted: bool,
}

impl Expectation {
    pub fn accepted() -> Self {
        Self::FirstFailure {
            expect: vec![Verdict::Accepted],
            allow: Vec::new(),
        }
    }

    /// Whether every test must pass.
    pub fn is_accepted(&self) -> bool {
        match self {
            Self::FirstFailure { expect, .. } => *expect == [Verdict::Accepted],
            Self::Rules(rules) => rules
                .iter()
                .any(|rule| rule.tests.is_none() && rule.permitted == [Verdict::Accepted]),
        }
    }

    /// Whether it must fail, and TLE is a way to.
    pub fn may_be_too_slow(&self) -> bool {
        let is_slow = |wanted: &[Verdict]| {
            wanted.contains(&Verdict::TimeLimit) && !wanted.contains(&Verdict::Accepted)
        };
        match self {
            Self::FirstFailure { expect, .. } => is_slow(expect),
            Self::Rules(rules) => rules.iter().any(|rule| is_slow(&rule.required)),
        }
    }
}

impl Rule {
    pub fn is_about(&self, test: &str) -> bool {
        self.tests.as_ref().is_none_or(|tests| tests.matches(test))
    }
}
