//! What the engine tells a reporter while it works.

use super::results::TestResult;

pub enum Event<'a> {
    /// A stage of work, such as "building", begins. `steps` is `None` if their number is unknown.
    StageStarted {
        name: &'a str,
        steps: Option<u64>,
    },
    StepFinished,
    TestJudged(&'a TestResult),
    StageFinished,
    Warning(&'a str),
}

/// Receives every [`Event`], from any thread.
pub type Reporter = fn(Event);
