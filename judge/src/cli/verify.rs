//! `judge verify`

use clap::Args;

use super::completions;
use super::flags::{JobsFlag, SiteFlag};
use super::status::Status;
use crate::author::verify::verify;
use crate::error::Result;
use crate::report::{audit, print};

#[derive(Args)]
#[command(after_help = "Example:\n  judge verify sum")]
pub struct VerifyArgs {
    /// The problems to audit [default: all]
    #[arg(value_name = "PROBLEM", add = completions::problem_ids())]
    problems: Vec<String>,
    /// List the mutated answers that a checker accepts
    #[arg(long, short_alias = 'v', alias = "verbose")]
    mutants: bool,
    #[command(flatten)]
    site: SiteFlag,
    #[command(flatten)]
    jobs: JobsFlag,
}

impl VerifyArgs {
    pub fn run(self) -> Result<Status> {
        let engine = self.jobs.engine(self.site.workspace()?)?;
        let (audits, unfinished) = verify(&engine, &self.problems, |one| {
            print(audit::render(one, self.mutants))
        })?;
        print(audit::summary(&audits, unfinished.len()))?;
        let has_fault = audits.iter().any(|one| !one.faults.is_empty());
        Ok(Status::report_unjudged(&unfinished).max(Status::rejected_if(has_fault)))
    }
}
