//! One line of results.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::engine::Run;
use crate::workspace::{Size, Verdict};

/// Room for the longest id that a submission can have, and a message.
pub const LONGEST_RECORD: Size = Size(64 << 20);

#[derive(Serialize, Deserialize)]
pub struct Record {
    #[serde(flatten)]
    pub outcome: Outcome,
    /// Only where results may be resumed or merged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<Origin>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "it is not a result of `judge batch`")]
pub enum Outcome {
    Judged {
        id: Value,
        problem: Value,
        #[serde(flatten)]
        judgement: Judgement,
    },
    Refused {
        line: u64,
        error: String,
    },
}

/// What came of one solution.
#[derive(Clone, Serialize, Deserialize)]
pub struct Judgement {
    pub verdict: Verdict,
    pub passed: usize,
    pub total: usize,
    pub score: Option<f64>,
    pub message: Option<String>,
    /// Why a real judge might rule otherwise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
}

/// What a result was made from.
#[derive(Serialize, Deserialize)]
pub struct Origin {
    /// Its place in the whole batch, from 1. Blank lines do not count.
    pub place: u64,
    /// A digest of the submission's line.
    pub submission: String,
    /// A digest of its problem, and of the flags and languages.
    pub setting: String,
    /// Not known for a batch that came through a pipe.
    pub batch: Option<WholeBatch>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WholeBatch {
    pub size: u64,
    pub digest: String,
}

impl Record {
    pub fn to_line(&self) -> String {
        serde_json::to_string(self).expect("all its keys are strings") + "\n"
    }
}

impl Judgement {
    pub fn of(run: &Run) -> Self {
        let first_failure = run.first_failure().map(|test| match &test.message {
            Some(message) => format!("test {}: {message}", test.name),
            None => format!("test {}", test.name),
        });
        Self {
            verdict: run.verdict,
            passed: run.count(Verdict::Accepted),
            total: run.tests.len(),
            score: run.score,
            message: run.message.clone().or(first_failure),
            doubt: run.tests.iter().find_map(|test| test.doubt.clone()),
        }
    }

    /// For a solution that no test was run on.
    pub fn untested(verdict: Verdict, total: usize, message: String) -> Self {
        Self {
            verdict,
            passed: 0,
            total,
            score: None,
            message: Some(message),
            doubt: None,
        }
    }
}
