//! The exit codes.

use crate::engine::Unjudged;
use crate::error::Error;
use crate::report::{progress, show_error};
use crate::workspace::Verdict;

/// An exit code. If several apply, the highest is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Rejected = 1,
    Unusable = 2,
    JudgeError = 3,
    Interrupted = 130,
}

impl Status {
    pub fn report_error(error: &Error) -> Self {
        progress::clear();
        show_error(&error.to_string());
        match error {
            Error::Input(_) => Self::Unusable,
            Error::Rejected(_) => Self::Rejected,
            Error::Program(_) | Error::Machine(_) => Self::JudgeError,
            Error::Cancelled => Self::Interrupted,
        }
    }

    /// Shows why each problem was skipped, and returns the exit code for that.
    pub fn report_unjudged(unjudged: &[Unjudged]) -> Self {
        for problem in unjudged {
            show_error(&problem.message);
        }
        if unjudged.is_empty() {
            Self::Success
        } else {
            Self::Unusable
        }
    }

    pub fn rejected_if(has_fault: bool) -> Self {
        if has_fault {
            Self::Rejected
        } else {
            Self::Success
        }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::JudgeError => Self::JudgeError,
            _ => Self::rejected_if(verdict.is_failure()),
        }
    }
}
