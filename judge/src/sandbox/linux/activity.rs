//! Tells whether a program is working or waiting. That decides whether wall time is charged to it,
//! to its partner in an interaction, or to the machine.

use std::time::Duration;

use super::procfs::{self, ProcessState, Stat};
use crate::sandbox::command::Partner;

// Fields of a thread's `schedstat`.
const NANOSECONDS_WAITED_FOR_CORE: usize = 1;
const TURNS_ON_CORE: usize = 2;

/// The idle time in each exchange, while the judge wakes twice and the partner once.
const WAKING_PER_TURN: Duration = Duration::from_micros(100);

/// Finds how much of a program's wall time was spent on its partner.
#[derive(Default)]
pub struct PartnerClock {
    turns: u64,
}

impl PartnerClock {
    /// How much of the time `elapsed` since the last call was the partner's or the relay's.
    pub fn share_of(&mut self, partner: Partner, elapsed: Duration) -> Duration {
        let pids = program_under(partner.reaper);
        let turns: u64 = scheduling_figures(&pids, TURNS_ON_CORE).sum();
        let new_turns = turns.saturating_sub(self.turns);
        self.turns = turns;

        let relay = procfs::folder_of(partner.relay).join(format!("task/{}", partner.relay));
        let is_relaying =
            Stat::read(&relay).is_some_and(|stat| stat.state == ProcessState::Running);
        if is_relaying || pids.into_iter().any(is_at_work) {
            return elapsed;
        }
        elapsed.min(WAKING_PER_TURN.mul_f64(new_turns as f64))
    }
}

/// Whether the program under a reaper has started, has not ended, and is blocked.
pub fn program_is_waiting(reaper: u32) -> Option<bool> {
    if !procfs::lists_children() {
        return None;
    }
    let pids = program_under(reaper);
    let leader = pids
        .first()
        .and_then(|&leader| Stat::read(&procfs::folder_of(leader)));
    let is_alive = leader.is_some_and(|stat| stat.state != ProcessState::Zombie);
    Some(is_alive && !pids.into_iter().any(is_at_work))
}

pub fn is_suspended(pid: u32) -> bool {
    Stat::read(&procfs::folder_of(pid)).is_some_and(|stat| stat.state == ProcessState::Stopped)
}

/// Like [`longest_wait_for_core`], for a reaper's program.
pub fn program_waited_for_core(reaper: u32) -> Duration {
    longest_wait_for_core(&program_under(reaper))
}

/// The longest that any live thread of these processes has been ready while every core was taken.
pub fn longest_wait_for_core(pids: &[u32]) -> Duration {
    let waits = scheduling_figures(pids, NANOSECONDS_WAITED_FOR_CORE);
    Duration::from_nanos(waits.max().unwrap_or(0))
}

/// The processes below the reaper's supervisor.
fn program_under(reaper: u32) -> Vec<u32> {
    let supervisors = procfs::children(reaper);
    supervisors
        .into_iter()
        .flat_map(procfs::descendants)
        .collect()
}

/// Whether a process is runnable or in a timed sleep. Only the main thread's sleep counts, since
/// runtimes keep background threads that sleep all the time.
fn is_at_work(pid: u32) -> bool {
    let is_sleeping = procfs::read(&procfs::folder_of(pid).join("wchan")).contains("nanosleep");
    let mut threads = procfs::threads(pid)
        .into_iter()
        .filter_map(|thread| Stat::read(&thread));
    is_sleeping || threads.any(|stat| stat.state.is_runnable())
}

/// One field of `schedstat`, for each thread.
fn scheduling_figures(pids: &[u32], field: usize) -> impl Iterator<Item = u64> {
    let threads = pids.iter().copied().flat_map(procfs::threads);
    threads.filter_map(move |thread| {
        let figures = procfs::read(&thread.join("schedstat"));
        figures.split_whitespace().nth(field)?.parse().ok()
    })
}
