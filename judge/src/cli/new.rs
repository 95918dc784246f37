//! `judge new`

use clap::Args;

use super::status::Status;
use crate::author::scaffold::new_problem;
use crate::error::Result;
use crate::paths::display_path;
use crate::report::{command_line, print, safe_line};
use crate::workspace::Workspace;

#[derive(Args)]
#[command(after_help = "Example:\n  judge new two-sum --language py")]
pub struct NewArgs {
    /// The problem's id, which names its folders
    id: String,
    /// The solution's file extension [default: the one that the workspace uses most]
    #[arg(short, long, value_name = "EXT")]
    language: Option<String>,
}

impl NewArgs {
    pub fn run(self) -> Result<Status> {
        let id = &self.id;
        let workspace = Workspace::find()?;
        new_problem(&workspace, id, self.language.as_deref())?;
        let problem = workspace.problem(id)?;
        let settings = safe_line(display_path(&problem.settings_file()));
        let solution = safe_line(display_path(&workspace.main_solution(&problem)?.path));
        let add = command_line(&["judge", "add", id]);
        let run = command_line(&["judge", "run", id]);
        print(format!(
            "started {}\n  limits    {settings}\n  solution  {solution}\n",
            safe_line(id)
        ))?;
        print(format!("next: {add}, then {run}\n"))?;
        Ok(Status::Success)
    }
}
