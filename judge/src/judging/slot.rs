//! One job's share of the machine: a place to run commands, and a few scratch files.

use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::slot_pool::SlotPool;
use crate::error::{Error, FileContext, Result, explain};
use crate::files;
use crate::paths::relative;
use crate::sandbox::{self, CapturedRun, Command, Streams, Supervisor};

/// Runs one command at a time, or a solution and its interactor.
pub struct Slot {
    pub(super) pool: Arc<SlotPool>,
    /// Indexed by [`SlotRole`]. The interactor's is started when it is first needed.
    supervisors: Vec<Supervisor>,
    /// The supervisor with a fork server, once a solution has needed one.
    forking: Option<Supervisor>,
    /// The last program that could not be forked here.
    pub(super) unforkable: Option<String>,
}

/// Which of a slot's two programs is meant. Each has its own supervisor and working folder.
#[derive(Clone, Copy)]
pub(super) enum SlotRole {
    Main = 0,
    Interactor = 1,
}

impl Slot {
    pub fn take(pool: &Arc<SlotPool>) -> Result<Self> {
        Ok(Self {
            pool: pool.clone(),
            supervisors: vec![pool.take_supervisor()?],
            forking: None,
            unforkable: None,
        })
    }

    /// Runs a job, and repeats it once with a new supervisor if the old one broke meanwhile.
    pub fn with_one_retry<R>(&mut self, job: impl Fn(&mut Self) -> Result<R>) -> Result<R> {
        if self.supervisors.iter().any(Supervisor::is_unusable) {
            self.renew()?;
        }
        let result = job(self);
        let is_broken =
            |supervisor: &Supervisor| supervisor.is_unusable() || !supervisor.folder().exists();
        if result.is_ok() || !self.supervisors.iter().any(is_broken) {
            return result;
        }
        self.renew()?;
        job(self)
    }

    fn renew(&mut self) -> Result<()> {
        self.supervisors = vec![self.pool.start_supervisor()?];
        Ok(())
    }

    pub fn supervisor(&mut self) -> &mut Supervisor {
        &mut self.supervisors[SlotRole::Main as usize]
    }

    /// The main supervisor, and the interactor's.
    pub(super) fn both_supervisors(&mut self) -> Result<(&mut Supervisor, &mut Supervisor)> {
        if self.supervisors.len() == 1 {
            self.supervisors.push(self.pool.take_supervisor()?);
        }
        let (main, interactor) = self.supervisors.split_at_mut(1);
        Ok((&mut main[0], &mut interactor[0]))
    }

    /// A temporary file that no program can see unless it is handed to it.
    pub fn file(&self, name: &str) -> PathBuf {
        self.supervisors[SlotRole::Main as usize]
            .folder()
            .join(name)
    }

    pub(super) fn working_folder(&self, role: SlotRole) -> PathBuf {
        self.file(match role {
            SlotRole::Main => "work",
            SlotRole::Interactor => "interactor",
        })
    }

    /// [`Self::working_folder`], without whatever the last program left there.
    pub(super) fn empty_working_folder(&self, role: SlotRole) -> Result<PathBuf> {
        let folder = self.working_folder(role);
        // Keep the folder if possible, since a fork server is tied to it. But a folder that has
        // grown never shrinks, and its size could pass information to the next run.
        let has_grown = || {
            folder
                .metadata()
                .is_ok_and(|meta| meta.len() > meta.blksize())
        };
        if files::empty_folder(&folder).is_err() || has_grown() {
            files::remove_tree(&folder).cannot("empty", &folder)?;
            std::fs::create_dir(&folder).cannot("create", &folder)?;
        }
        Ok(folder)
    }

    fn forking_supervisor(&mut self) -> Result<&mut Supervisor> {
        let supervisor = match self.forking.take() {
            Some(usual) if !usual.is_unusable() => usual,
            _ => self.pool.start_supervisor()?,
        };
        Ok(self.forking.insert(supervisor))
    }

    /// Runs a command in the main role, until it ends.
    pub(super) fn run(&mut self, command: Command, streams: Streams) -> Result<CapturedRun> {
        let cancel = self.pool.cancel.clone();
        let supervisor = if command.is_forked {
            self.forking_supervisor()?
        } else {
            self.supervisor()
        };
        let captured =
            sandbox::run(supervisor, command, streams, &cancel).map_err(sandbox_failed)?;
        cancel.check()?;
        Ok(captured)
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        for supervisor in self.supervisors.drain(..) {
            self.pool.return_supervisor(supervisor);
        }
    }
}

pub(super) fn sandbox_failed(error: io::Error) -> Error {
    Error::Machine(format!(
        "the judge could not run a program: {}",
        explain(&error)
    ))
}

/// Copies a file to `name` in the working folder, or a folder's contents if `name` is empty. The
/// copies do not count against the program's disk limit.
pub fn copy_into_working_folder(
    command: &mut Command,
    source: &Path,
    name: impl AsRef<Path>,
) -> Result<()> {
    let target = Path::new(&command.folder).join(name);
    for entry in WalkDir::new(source) {
        let entry = entry.map_err(std::io::Error::from).cannot("list", source)?;
        let Ok(meta) = entry.path().metadata() else {
            continue;
        };
        if meta.is_file() {
            let mut copy = target.clone();
            copy.extend(relative(entry.path(), source));
            files::copy_tree(entry.path(), &copy)?;
            if let Some(budget) = &mut command.budget {
                budget.disk += meta.len();
            }
        }
    }
    Ok(())
}
