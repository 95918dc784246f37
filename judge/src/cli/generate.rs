//! `judge gen`

use clap::Args;

use super::completions;
use super::flags::{JobsFlag, SiteFlag};
use super::status::Status;
use crate::author::generate::generate;
use crate::error::Result;
use crate::report::{authoring, print};

#[derive(Args)]
#[command(after_help = "Example:\n  judge gen sum")]
pub struct GenArgs {
    /// The problems to generate tests for [default: all]
    #[arg(value_name = "PROBLEM", add = completions::problem_ids())]
    problems: Vec<String>,
    #[command(flatten)]
    site: SiteFlag,
    #[command(flatten)]
    jobs: JobsFlag,
}

impl GenArgs {
    pub fn run(self) -> Result<Status> {
        let engine = self.jobs.engine(self.site.workspace()?)?;
        let mut had_work = false;
        let unfinished = generate(&engine, &self.problems, |update| {
            had_work = true;
            print(authoring::generated(update))
        })?;
        if !had_work && unfinished.is_empty() {
            print("nothing to generate; a [[generate]] table in problem.toml describes tests\n")?;
        }
        Ok(Status::report_unjudged(&unfinished))
    }
}
