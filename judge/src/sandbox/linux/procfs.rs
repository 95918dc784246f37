//! Reads what `/proc` says of processes. One that has just ended reads as empty, not as an error.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::param::{clock_ticks_per_second, page_size};

use crate::sandbox::command::MOST_TASKS;

/// Whether the kernel was built to list each thread's children.
pub fn lists_children() -> bool {
    Path::new("/proc/thread-self/children").exists()
}

pub fn folder_of(pid: u32) -> PathBuf {
    format!("/proc/{pid}").into()
}

pub fn read(path: &Path) -> String {
    // A process chooses its own name, which need not be UTF-8.
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

pub fn listing(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    entries.flatten().map(|entry| entry.path()).collect()
}

/// The folder of each thread.
pub fn threads(pid: u32) -> Vec<PathBuf> {
    listing(&folder_of(pid).join("task"))
}

pub fn children(pid: u32) -> Vec<u32> {
    let mut children = Vec::new();
    for thread in threads(pid) {
        let list = read(&thread.join("children"));
        children.extend(list.split_whitespace().flat_map(str::parse::<u32>));
    }
    children
}

/// A process's descendants, parents first. The search stops once it exceeds `MOST_TASKS`.
pub fn descendants(ancestor: u32) -> Vec<u32> {
    let mut found = children(ancestor);
    let mut searched = 0;
    while searched < found.len() && found.len() <= MOST_TASKS {
        found.extend(children(found[searched]));
        searched += 1;
    }
    found
}

/// What a process or thread is doing.
#[derive(Clone, Copy, PartialEq)]
pub enum ProcessState {
    /// On a core, or ready for one.
    Running,
    /// Waiting for a disk, or for its child after `vfork`.
    Uninterruptible,
    Zombie,
    /// Stopped by Ctrl-Z or SIGSTOP.
    Stopped,
    Waiting,
}

impl ProcessState {
    pub fn is_runnable(self) -> bool {
        matches!(self, Self::Running | Self::Uninterruptible)
    }
}

/// Fields of the `stat` file of a process or thread.
pub struct Stat {
    pub pid: u32,
    pub state: ProcessState,
    pub parent: u32,
    pub has_not_execed: bool,
    pub waited_children_cpu: Duration,
    pub threads: usize,
    pub resident: u64,
}

impl Stat {
    pub fn read(folder: &Path) -> Option<Self> {
        const FORKED_WITHOUT_EXEC: u64 = 0x40;
        let line = read(&folder.join("stat"));
        let (start, after_name) = line.rsplit_once(')')?;
        let fields: Vec<&str> = after_name.split_whitespace().collect();
        // Numbered as in proc_pid_stat(5).
        let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
        let children_ticks = field(16)? + field(17)?;
        Some(Self {
            pid: start.split(' ').next()?.parse().ok()?,
            state: match *fields.first()? {
                "R" => ProcessState::Running,
                "D" => ProcessState::Uninterruptible,
                "Z" => ProcessState::Zombie,
                "T" => ProcessState::Stopped,
                _ => ProcessState::Waiting,
            },
            parent: field(4)? as u32,
            has_not_execed: field(9)? & FORKED_WITHOUT_EXEC != 0,
            waited_children_cpu: Duration::from_millis(
                children_ticks * 1000 / clock_ticks_per_second(),
            ),
            threads: field(20)? as usize,
            resident: field(24)? * page_size() as u64,
        })
    }
}
