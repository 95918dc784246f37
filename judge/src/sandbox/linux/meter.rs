//! Measures the CPU time, memory and disk space of all of a program's processes while it runs.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::process::Pid;
use walkdir::WalkDir;

use super::procfs::{self, ProcessState, Stat};
use crate::sandbox::backend::UsageSample;
use crate::sandbox::posix;

/// Measures the descendants of this process during one run.
#[derive(Default)]
pub struct Meter {
    /// Each process's last seen CPU time. It is lost at exit if the parent ignores SIGCHLD.
    own_cpu: HashMap<u32, Duration>,
    peak_memory: u64,
    /// The fork server, which is a descendant but not part of the program.
    pub fork_server: Option<Pid>,
}

impl Meter {
    pub fn processes(&self) -> Vec<u32> {
        let mut pids = procfs::descendants(std::process::id());
        pids.retain(|&pid| Pid::from_raw(pid as i32) != self.fork_server);
        pids
    }

    pub fn sample(&mut self, scratch: &Path, leader: Pid, reaped_cpu: Duration) -> UsageSample {
        let pids = self.processes();
        let stats: Vec<Stat> = pids
            .iter()
            .filter_map(|&pid| Stat::read(&procfs::folder_of(pid)))
            .collect();
        let leader = stats
            .iter()
            .find(|stat| stat.pid as i32 == leader.as_raw_pid());
        let leaders_peak = leader.and_then(peak_of);
        let memory = self.memory_of(&stats).max(leaders_peak.unwrap_or(0));
        self.peak_memory = self.peak_memory.max(memory);
        let threads: usize = stats.iter().map(|stat| stat.threads).sum();
        UsageSample {
            cpu: self.cpu_of(&stats, reaped_cpu),
            memory: self.peak_memory,
            disk: disk_used(scratch, &pids),
            tasks: threads.max(pids.len()),
            is_runnable: stats.iter().any(|stat| stat.state.is_runnable()),
            is_exiting: leaders_peak.is_none(),
        }
    }

    fn cpu_of(&mut self, stats: &[Stat], reaped_cpu: Duration) -> Duration {
        let mut by_the_kernels_account = reaped_cpu;
        for stat in stats {
            let own = Pid::from_raw(stat.pid as i32)
                .and_then(posix::cpu_clock)
                .unwrap_or_default();
            by_the_kernels_account += own + stat.waited_children_cpu;
            let seen = self.own_cpu.entry(stat.pid).or_default();
            *seen = own.max(*seen);
        }
        by_the_kernels_account.max(self.own_cpu.values().sum())
    }

    fn memory_of(&self, stats: &[Stat]) -> u64 {
        let owners: Vec<&Stat> = stats
            .iter()
            .filter(|stat| !is_borrowing_memory(stat, stats))
            .collect();
        let with_sharing = owners.iter().map(|stat| resident(stat)).sum();
        // Dividing shared pages walks the page tables, so it is done only when it could matter.
        if owners.len() > 1 && with_sharing > self.peak_memory {
            return owners.iter().map(|stat| proportional(stat)).sum();
        }
        with_sharing
    }
}

/// Between `vfork` and `exec`, a child lives in the memory of its sleeping parent.
fn is_borrowing_memory(child: &Stat, all: &[Stat]) -> bool {
    let parent = all.iter().find(|stat| stat.pid == child.parent);
    child.has_not_execed
        && parent.is_some_and(|parent| parent.state == ProcessState::Uninterruptible)
}

/// The `/proc` folder that shows a process's memory: another thread's, if the first has ended.
fn live_folder(stat: &Stat) -> PathBuf {
    if stat.state == ProcessState::Zombie
        && let Some(other_thread) = procfs::threads(stat.pid).pop()
    {
        return other_thread;
    }
    procfs::folder_of(stat.pid)
}

fn resident(stat: &Stat) -> u64 {
    match stat.state {
        ProcessState::Zombie => resident_now(stat),
        _ => stat.resident,
    }
}

fn resident_now(stat: &Stat) -> u64 {
    Stat::read(&live_folder(stat)).map_or(0, |now| now.resident)
}

/// Resident memory, with each shared page divided among its users.
fn proportional(stat: &Stat) -> u64 {
    // A process that hides its map is charged in full; one that has just ended is not charged.
    size_in(stat, "smaps_rollup", "Pss:").unwrap_or_else(|| resident_now(stat))
}

/// A process's peak resident memory. `None` once the process has begun to exit.
fn peak_of(stat: &Stat) -> Option<u64> {
    size_in(stat, "status", "VmHWM:")
}

/// The bytes on the line that starts with `label`, in one of a process's files.
fn size_in(stat: &Stat, file: &str, label: &str) -> Option<u64> {
    let text = procfs::read(&live_folder(stat).join(file));
    let figure = text.lines().find_map(|line| line.strip_prefix(label))?;
    let kib: u64 = figure.strip_suffix("kB")?.trim().parse().ok()?;
    Some(kib << 10)
}

/// The space under `scratch`, and that of deleted files which are still open.
fn disk_used(scratch: &Path, pids: &[u32]) -> u64 {
    const LEAST_PER_FILE: u64 = 4096;
    let named = WalkDir::new(scratch).min_depth(1).into_iter().flatten();
    let mut files: Vec<Metadata> = named.flat_map(|entry| entry.metadata()).collect();
    for &pid in pids {
        let descriptors = procfs::listing(&procfs::folder_of(pid).join("fd"));
        let open = descriptors.iter().flat_map(fs::metadata);
        files.extend(open.filter(|file| file.is_file() && file.nlink() == 0));
    }
    files.sort_by_key(Metadata::ino);
    files.dedup_by_key(|file| file.ino());
    files
        .iter()
        .map(|file| (file.blocks() * 512).max(LEAST_PER_FILE))
        .sum()
}
