//! `judge init`

use std::path::PathBuf;

use clap::Args;

use super::flags::argument;
use super::status::Status;
use crate::author::scaffold;
use crate::error::Result;
use crate::paths::{absolute, current_folder};
use crate::report::{command_line, print, safe_line};

#[derive(Args)]
#[command(after_help = "Example:\n  judge init practice")]
pub struct InitArgs {
    /// The workspace's folder
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Leave out the solved example
    #[arg(long)]
    empty: bool,
}

impl InitArgs {
    pub fn run(self) -> Result<Status> {
        let root = absolute(&self.dir);
        scaffold::init(&root, !self.empty)?;
        let mut next = String::from(if self.empty {
            "judge new ID"
        } else {
            "judge run"
        });
        if root != current_folder() {
            next = format!("{} && {next}", command_line(&["cd", &argument(&self.dir)]));
        }
        let folder = safe_line(root.to_string_lossy());
        print(format!("started a workspace in {folder}\nnext: {next}\n"))?;
        Ok(Status::Success)
    }
}
