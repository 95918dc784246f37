//! The boundary between what every Unix offers and what only Linux does.

#[cfg(target_os = "linux")]
pub use super::linux::{
    adopt_orphans, backend, is_single_threaded, is_suspended, missing_protections, own_executable,
    program_is_waiting, program_waited_for_core, thread_id, widen_pipe,
};
#[cfg(not(target_os = "linux"))]
pub use elsewhere::*;

#[cfg(not(target_os = "linux"))]
mod elsewhere {
    use std::io::{self, PipeReader};
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use crate::sandbox::backend::Backend;
    use crate::sandbox::command::Isolation;
    use crate::sandbox::posix::Posix;

    pub fn backend(_isolation: Isolation, _private: &Path) -> io::Result<Box<dyn Backend>> {
        Ok(Box::new(Posix))
    }

    pub fn adopt_orphans(_isolation: Isolation) -> fn() {
        || {}
    }

    pub fn missing_protections() -> Vec<&'static str> {
        vec!["files, the network and other processes are unprotected (that needs Linux)"]
    }

    pub fn own_executable() -> io::Result<PathBuf> {
        std::env::current_exe()
    }

    pub fn program_is_waiting(_reaper: u32) -> Option<bool> {
        None
    }

    pub fn program_waited_for_core(_reaper: u32) -> Duration {
        Duration::ZERO
    }

    pub fn is_single_threaded() -> bool {
        false
    }

    pub fn is_suspended(_pid: u32) -> bool {
        false
    }

    pub fn thread_id() -> u32 {
        std::process::id()
    }

    pub fn widen_pipe(_pipe: &PipeReader) {}
}
