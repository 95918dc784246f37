//! What all the slots of one command share.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError, RwLock};
use std::time::Duration;

use crate::error::{FileContext, Result};
use crate::sandbox::{Cancel, Isolation, Supervisor};
use crate::workspace::Workspace;

/// Starts supervisors, keeps the idle ones, and lets one job have all the cores.
pub struct Machine {
    pub cancel: Cancel,
    /// What `tool_time_limit` says.
    pub(super) tool_time: Option<Duration>,
    pub(super) may_fork: bool,
    root: PathBuf,
    isolation: Isolation,
    cores: RwLock<()>,
    idle: Mutex<Vec<Supervisor>>,
}

impl Machine {
    pub fn new(workspace: &Workspace, isolation: Isolation, cancel: Cancel) -> Self {
        Self {
            cancel,
            tool_time: workspace.config.tool_time,
            may_fork: workspace.config.fork_python && isolation == Isolation::Confined,
            root: workspace.root.clone(),
            isolation,
            cores: RwLock::default(),
            idle: Mutex::default(),
        }
    }

    pub(super) fn lend_supervisor(&self) -> Result<Supervisor> {
        if let Some(idle) = self.idle.lock().ok().and_then(|mut idle| idle.pop()) {
            return Ok(idle);
        }
        self.start_supervisor()
    }

    pub(super) fn start_supervisor(&self) -> Result<Supervisor> {
        Supervisor::start(self.isolation, &self.root)
            .cannot("start a supervisor in", &std::env::temp_dir())
    }

    pub(super) fn take_back(&self, supervisor: Supervisor) {
        if !supervisor.is_unusable()
            && let Ok(mut idle) = self.idle.lock()
        {
            idle.push(supervisor);
        }
    }

    pub(super) fn beside_others<R>(&self, job: impl FnOnce() -> R) -> R {
        let _share = self.cores.read().unwrap_or_else(PoisonError::into_inner);
        job()
    }

    /// Waits until no other solution is running, and keeps them waiting.
    pub(super) fn alone<R>(&self, job: impl FnOnce() -> R) -> R {
        let _all = self.cores.write().unwrap_or_else(PoisonError::into_inner);
        job()
    }
}
