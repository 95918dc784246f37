//! Makes sure that no process of a program outlives it.

use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, getpid, kill_process, set_child_subreaper, waitid,
};

use super::procfs;
use crate::sandbox::command::Isolation;
use crate::sandbox::posix;

/// Makes this process inherit orphaned descendants. Returns a function that kills them.
pub fn adopt_orphans(isolation: Isolation) -> fn() {
    // A build may leave a server running on purpose, as sccache does.
    if isolation == Isolation::Plain {
        return || {};
    }
    let _ = set_child_subreaper(Some(getpid()));
    // SAFETY: this only marks descriptors, such as those that the user's shell left open, to be
    // closed on `exec`.
    unsafe {
        libc::syscall(
            libc::SYS_close_range,
            3,
            u32::MAX,
            libc::CLOSE_RANGE_CLOEXEC,
        )
    };
    kill_descendants
}

/// Kills and reaps children until none is left; the children of each become ours when it dies.
fn kill_descendants() {
    while has_children() && procfs::lists_children() {
        let children = procfs::children(std::process::id());
        let children: Vec<Pid> = children
            .into_iter()
            .filter_map(|pid| Pid::from_raw(pid as i32))
            .collect();
        // An unreaped child's pid cannot have been reused by another process.
        for &child in &children {
            let _ = kill_process(child, Signal::KILL);
        }
        for child in children {
            posix::reap(child.as_raw_pid());
        }
    }
}

fn has_children() -> bool {
    let without_reaping = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    waitid(WaitId::All, without_reaping).is_ok()
}
