//! Flags and arguments that several commands have.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use clap::{Args, ValueEnum};

use super::completions;
use crate::engine::Engine;
use crate::error::{Result, bad_input};
use crate::paths::{STDIN, display_path};
use crate::report::{note, progress};
use crate::sandbox::Cancel;
use crate::workspace::{Overrides, Problem, Site, Workspace};

#[derive(Args, Default)]
pub struct JobsFlag {
    /// How many programs run at once [default: the cores available]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct SiteFlag {
    /// Whose compiler flags and runtime options solutions get [default: the problem's, or generic]
    #[arg(long, value_enum, ignore_case = true)]
    pub site: Option<Site>,
}

#[derive(Args)]
pub struct LanguageFlag {
    /// The solution's language, such as pypy [default: by its extension]
    #[arg(short, long, value_name = "NAME")]
    pub language: Option<String>,
}

#[derive(Args)]
pub struct DiagnoseFlags {
    /// Look for the cause of a failure with sanitizers [default: when results go to a terminal]
    #[arg(long, overrides_with = "no_diagnose")]
    diagnose: bool,
    /// Do not look for the cause of a failure
    #[arg(long)]
    no_diagnose: bool,
}

#[derive(Args)]
pub struct ProblemOrProgram {
    /// A problem's id; or without a workspace, a source file
    #[arg(value_name = "PROBLEM", add = completions::problem_ids())]
    problem: String,
    /// Without a workspace: the folder of tests [default: test/, tests/, or this one]
    #[arg(long)]
    dir: Option<PathBuf>,
}

/// For commands whose result is not a report.
#[derive(Clone, Copy, ValueEnum)]
pub enum OutputFormat {
    Human,
    Json,
}

impl JobsFlag {
    pub fn engine(&self, workspace: Workspace) -> Result<Engine> {
        self.cancellable_engine(workspace, Cancel::default())
    }

    pub fn cancellable_engine(&self, workspace: Workspace, cancel: Cancel) -> Result<Engine> {
        Engine::new(
            workspace,
            self.jobs.map(usize::from),
            cancel,
            progress::show,
        )
    }
}

impl DiagnoseFlags {
    pub fn is_on(&self) -> bool {
        self.diagnose || (!self.no_diagnose && std::io::stdout().is_terminal())
    }

    /// How many runs to diagnose. Without `--diagnose` only a few, to keep a large class fast.
    pub fn most_runs(&self) -> usize {
        const UNASKED: usize = 6;
        if self.diagnose {
            usize::MAX
        } else if self.is_on() {
            UNASKED
        } else {
            0
        }
    }
}

impl ProblemOrProgram {
    pub fn load(&self, workspace: &Workspace) -> Result<Problem> {
        workspace.problem_or_program(&self.problem, self.dir.as_deref())
    }
}

impl SiteFlag {
    /// The workspace that contains the current folder, with `--site` applied.
    pub fn workspace(&self) -> Result<Workspace> {
        Workspace::find()?.with_overrides(Overrides {
            site: self.site,
            ..Overrides::default()
        })
    }
}

/// A path as an argument that cannot be taken for a flag.
pub fn argument(path: &Path) -> String {
    let path = display_path(path);
    if path.starts_with('-') {
        format!("./{path}")
    } else {
        path
    }
}

pub fn seed_from_clock() -> u64 {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    now.subsec_nanos().into()
}

/// Prompts the user if stdin is a terminal. Any other stdin can supply only one of the files.
///
/// `files` must be in the order in which they will be read.
pub fn prepare_stdin(files: &[(&str, Option<&Path>)]) -> Result<()> {
    let readers = files
        .iter()
        .filter(|(_, path)| *path == Some(Path::new(STDIN)));
    let names: Vec<&str> = readers.map(|(name, _)| *name).collect();
    match (&names[..], std::io::stdin().is_terminal()) {
        ([], _) | ([_], false) => {}
        ([only], true) => note(only, "type or paste it, then press Ctrl-D on an empty line"),
        (_, true) => note(
            &names.join(", then "),
            "type or paste each, and end each with Ctrl-D on an empty line",
        ),
        ([first, second, ..], false) => {
            bad_input!(
                "the {first} and the {second} cannot both come from stdin; put one in a file"
            )
        }
    }
    Ok(())
}
