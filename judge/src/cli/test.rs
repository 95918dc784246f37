//! `judge test`

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::argument;
use super::judging::{JudgingFlags, PlanSource, judge};
use super::output::rerun_command;
use super::status::Status;
use crate::engine::{Engine, Plan, Run, select};
use crate::error::Result;
use crate::paths::absolute;
use crate::workspace::TestFolder;

const EXAMPLES: &str = "Examples:
  judge test a.cpp
  judge test a.py cases --time-limit 5s --tolerance 1e-6
  judge test a.cpp --checker check.cpp";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct TestCommandArgs {
    /// A source file, a Cargo crate or an executable
    program: PathBuf,
    /// The folder of NAME.in with NAME.ans or NAME.out [default: test/, tests/, or this one]
    dir: Option<PathBuf>,
    #[command(flatten)]
    flags: JudgingFlags,
}

/// Programs to judge on a plain folder of tests.
pub struct LoosePrograms {
    pub programs: Vec<PathBuf>,
    pub dir: Option<PathBuf>,
}

impl TestCommandArgs {
    pub fn run(self) -> Result<Status> {
        let loose = LoosePrograms {
            programs: vec![self.program],
            dir: self.dir,
        };
        judge(loose, self.flags)
    }
}

impl LoosePrograms {
    fn tests(&self) -> TestFolder {
        TestFolder::find(self.dir.as_deref())
    }
}

impl PlanSource for LoosePrograms {
    fn plan(&self, engine: &Engine) -> Result<Plan> {
        select::loose(engine, &self.programs, &self.tests())
    }

    fn places(&self, _root: &Path) -> Vec<PathBuf> {
        let mut places = self.tests().places();
        places.extend(self.programs.iter().map(|path| absolute(path)));
        places
    }

    fn again(&self, run: &Run, root: &Path) -> Vec<String> {
        let mut words = rerun_command(run, root);
        words.extend(self.dir.as_deref().map(argument));
        words
    }
}
