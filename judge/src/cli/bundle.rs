//! `judge bundle`

use std::path::PathBuf;

use clap::Args;

use super::completions;
use super::flags::{JobsFlag, LanguageFlag, SiteFlag};
use super::status::Status;
use crate::author::bundle::bundle;
use crate::error::Result;
use crate::paths::absolute;
use crate::report::print_bytes;
use crate::workspace::{Overrides, Workspace};

const EXAMPLES: &str = "Examples:
  judge bundle a.cpp > submit.cpp
  judge bundle power-network > submit.rs";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct BundleArgs {
    /// A problem's id; or without a workspace, a source file
    #[arg(add = completions::problem_ids())]
    problem: String,
    /// Bundle this program instead of the main solution
    #[arg(short, long, value_name = "PATH")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    site: SiteFlag,
    #[command(flatten)]
    language: LanguageFlag,
}

impl BundleArgs {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find_or_loose()?.with_overrides(Overrides {
            site: self.site.site,
            language: self.language.language,
            ..Overrides::default()
        })?;
        let problem = workspace.problem_or_program(&self.problem, None)?;
        let solution = match &self.solution {
            Some(path) => workspace.solution(&problem, &absolute(path)),
            None => workspace.main_solution(&problem)?,
        };
        let source = bundle(&JobsFlag::default().engine(workspace)?, &problem, &solution)?;
        print_bytes(&source)?;
        Ok(Status::Success)
    }
}
