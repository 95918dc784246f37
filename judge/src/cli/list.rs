//! `judge list`

use clap::Args;

use super::status::Status;
use crate::engine::select::usable_problems;
use crate::error::Result;
use crate::report::{listing, print};
use crate::workspace::Workspace;

#[derive(Args)]
#[command(after_help = "Example:\n  judge list")]
pub struct ListArgs;

impl ListArgs {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        if workspace.problem_ids()?.is_empty() {
            print("no problems yet; add one with `judge new ID` or `judge import PATH`\n")?;
            return Ok(Status::Success);
        }
        let (problems, unreadable) = usable_problems(&workspace, &[], |id| {
            let problem = workspace.problem(id)?;
            let tests = problem.tests()?.len();
            Ok((problem, tests))
        })?;
        print(listing::render(&problems))?;
        Ok(Status::report_unjudged(&unreadable))
    }
}
