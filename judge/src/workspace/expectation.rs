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

/// The results that a listed solution must get.
#[derive(Debug, Clone)]
pub enum Expectation {
    /// The solution's first failure decides, and the later tests are not run.
    FirstFailure {
        /// The verdict must be one of these. Never empty.
        expect: Vec<Verdict>,
        /// Verdicts that tests may get before the expected one.
        allow: Vec<Verdict>,
    },
    /// Every test is run, and each of these must hold. Never empty.
    Rules(Vec<Rule>),
}

/// What must be true of a solution's results. An empty field requires nothing.
#[derive(Debug, Default, Clone)]
pub struct Rule {
    /// The tests that `permitted`, `required` and `message` apply to; by default all.
    pub tests: Option<Patterns>,
    /// Every test must get one of these verdicts.
    pub permitted: Vec<Verdict>,
    /// At least one test must get one of these verdicts.
    pub required: Vec<Verdict>,
    /// Text that the checker's message must contain on at least one test.
    pub message: Option<String>,
    /// The group for `score`, `not_score` and `accepted`; by default the whole problem.
    pub group: Option<String>,
    /// The lowest and the highest score allowed.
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

    /// Whether the solution must fail, and TLE is one of the expected verdicts.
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
