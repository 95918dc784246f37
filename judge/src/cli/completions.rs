//! `judge completions`

use clap::Args;
use clap_complete::env::Shells;
use clap_complete::{ArgValueCandidates, CompletionCandidate};

use super::status::Status;
use crate::error::{Error, Result};
use crate::report::print;
use crate::workspace::Workspace;

/// The completion script runs the judge with this variable set, to complete problem ids.
pub const VARIABLE: &str = "JUDGE_COMPLETE";

const EXAMPLES: &str = "Examples:
  source <(judge completions bash)
  judge completions fish | source";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CompletionsArgs {
    #[arg(value_parser = ["bash", "zsh", "fish", "elvish", "powershell"])]
    shell: String,
}

impl CompletionsArgs {
    pub fn run(self) -> Result<Status> {
        let mut script = Vec::new();
        if let Some(shell) = Shells::builtins().completer(&self.shell) {
            let written =
                shell.write_registration(VARIABLE, "judge", "judge", "judge", &mut script);
            written.map_err(|error| Error::Machine(error.to_string()))?;
        }
        print(String::from_utf8_lossy(&script))?;
        Ok(Status::Success)
    }
}

pub fn problem_ids() -> ArgValueCandidates {
    ArgValueCandidates::new(|| {
        let ids = Workspace::find().and_then(|workspace| workspace.problem_ids());
        ids.into_iter()
            .flatten()
            .map(CompletionCandidate::new)
            .collect()
    })
}
