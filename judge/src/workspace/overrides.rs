//! Problem settings from the command line, which override those in the files.

use super::comparison::Comparison;
use super::judging::{Checker, Judging, NamedFiles, Tool};
use super::limits::LimitOverrides;
use super::problem::Problem;
use super::site::Site;

/// Command-line settings that apply to every problem that a command loads.
#[derive(Debug, Default, Clone)]
pub struct Overrides {
    pub site: Option<Site>,
    pub language: Option<String>,
    /// Whether every solution is built as untrusted.
    pub untrusted: bool,
    pub limits: LimitOverrides,
    pub judging: Option<JudgingOverride>,
}

/// A way of judging, given on the command line, that replaces the problem's own.
#[derive(Debug, Clone)]
pub enum JudgingOverride {
    /// Tokens are compared, and numbers may differ by this absolute or relative error.
    Tolerance(f64),
    Checker(Tool),
    Interactor(Tool),
}

impl Overrides {
    pub(super) fn apply(&self, mut problem: Problem) -> Problem {
        problem.site = self.site.unwrap_or(problem.site);
        problem.limits = self.limits.over(problem.limits);
        if let Some(judging) = self.judging.clone() {
            problem.spec.judging = judging.over(problem.spec.judging);
            for args in &mut problem.spec.test_args {
                args.comparison = None;
            }
        }
        problem
    }
}

impl JudgingOverride {
    fn over(self, usual: Judging) -> Judging {
        let files = match usual {
            Judging::Batch { files, .. } => files,
            Judging::Interactive { .. } | Judging::Passes(_) => NamedFiles::default(),
        };
        let checker = match self {
            Self::Interactor(interactor) => {
                let then = None;
                return Judging::Interactive { interactor, then };
            }
            Self::Checker(checker) => Checker::Program(checker),
            Self::Tolerance(error) => Checker::BuiltIn(Comparison::within(error)),
        };
        Judging::Batch { checker, files }
    }
}
