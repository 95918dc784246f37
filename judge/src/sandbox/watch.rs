//! In the supervisor: watches one program from its start until all its processes are gone.

use std::io::{self, Read};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant, SystemTime};

use rustix::event::{PollFd, PollFlags};
use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use super::backend::{Backend, Sample};
use super::command::{Budget, Command, MOST_TASKS};
use super::posix::{self, Reaped};
use super::usage::{Stop, Usage};
use super::wire::{self, Order, Reply};
use crate::error::explain;

/// How often a running program is measured. One that ends sooner is never polled.
const TICK: Duration = Duration::from_millis(10);

/// `child_alarm` becomes readable on SIGCHLD, and `judge` when the judge wants the program stopped.
pub fn run_and_watch(
    backend: &mut dyn Backend,
    command: &Command,
    stdio: Vec<OwnedFd>,
    judge: &UnixStream,
    child_alarm: &UnixStream,
) -> Reply {
    let Ok(stdio) = stdio.try_into() else {
        return Err("the supervisor ran out of file descriptors; raise `ulimit -n`".into());
    };
    let Some(program) = command.args.first() else {
        return Err("the command is empty".into());
    };
    let mut started = Instant::now();
    let leader = backend
        .spawn(command, stdio)
        .map_err(|error| format!("cannot start {}: {}", program.display(), explain(&error)))?;
    if command.is_forked {
        // A fork server may have had to start first.
        started = Instant::now();
    }
    let mut run = Run {
        backend,
        command,
        leader,
        started,
        partners_time: Duration::ZERO,
        sampled_cpu: Duration::ZERO,
        usage: Usage::default(),
    };
    run.usage.stopped = run.watch(judge, child_alarm);
    run.end()
}

struct Run<'a> {
    backend: &'a mut dyn Backend,
    command: &'a Command,
    leader: Pid,
    started: Instant,
    /// Wall time that does not count, as it was the partner's.
    partners_time: Duration,
    /// The most that a sample showed. `usage.cpu` has only the processes reaped so far.
    sampled_cpu: Duration,
    usage: Usage,
}

impl Run<'_> {
    /// Waits for the leader to end, or for a reason to stop it.
    fn watch(&mut self, judge: &UnixStream, mut child_alarm: &UnixStream) -> Option<Stop> {
        let mut last_tick = self.started;
        loop {
            let sources = [
                Some(judge.as_fd()),
                Some(child_alarm.as_fd()),
                self.backend.requests(),
                self.backend.fork_server().map(|(_, reports)| reports),
            ];
            let [has_order, child_ended, has_request, fork_ended] =
                readable_within(sources, TICK.saturating_sub(last_tick.elapsed()));

            if child_ended {
                let _ = child_alarm.read(&mut [0; 64]);
            }
            if fork_ended || self.leader_has_ended() {
                return None;
            }
            if has_request && let Some(size) = self.backend.answer_request(self.command) {
                self.usage.refused_allocation = Some(size);
            }
            if has_order {
                // Either the order to stop, or the end of the judge.
                let _ = wire::receive::<Order>(judge);
                return Some(Stop::Asked);
            }
            let since_last_tick = last_tick.elapsed();
            if since_last_tick >= TICK {
                last_tick = Instant::now();
                if let Some(stop) = self.measure(since_last_tick) {
                    return Some(stop);
                }
            }
        }
    }

    /// Reaps the other processes that have ended meanwhile.
    fn leader_has_ended(&mut self) -> bool {
        let server = self.backend.fork_server().map(|(pid, _)| pid.as_raw_pid());
        while let Some(pid) = posix::ended_child() {
            if pid == self.leader.as_raw_pid() || Some(pid) == server {
                return true;
            }
            self.reap(pid);
        }
        false
    }

    fn measure(&mut self, since_last: Duration) -> Option<Stop> {
        if let Some(partner) = self.command.partner {
            self.partners_time += self.backend.partners_share(partner, since_last);
        }
        if let Some(budget) = self.command.budget {
            let now = SystemTime::now();
            let sample = self
                .backend
                .sample(self.command, self.leader, self.usage.cpu);
            self.sampled_cpu = self.sampled_cpu.max(sample.cpu);
            self.usage.memory = self.usage.memory.max(sample.memory);
            if let Some(stop) = exceeded(budget, sample) {
                return Some(stop);
            }
            if sample.cpu <= budget.cpu && !sample.is_too_late {
                self.usage.last_within_budget = Some(now);
            }
        }
        if self.wall() > self.command.wall {
            self.usage.waited_for_core = self.backend.waited_for_core();
            return Some(Stop::Wall);
        }
        None
    }

    fn wall(&self) -> Duration {
        self.started.elapsed().saturating_sub(self.partners_time)
    }

    /// Whether there was such a child.
    fn reap(&mut self, target: i32) -> bool {
        let Some(process) = posix::reap(target) else {
            return false;
        };
        self.charge(process);
        true
    }

    fn charge(&mut self, process: Reaped) {
        self.usage.cpu += process.cpu;
        self.usage.memory = self.usage.memory.max(process.memory);
        if process.pid == self.leader.as_raw_pid() {
            self.usage.exit = process.exit;
        }
    }

    /// Kills the leader's group, and reaps the leader.
    fn end_leader(&mut self) -> io::Result<()> {
        if self.command.is_forked {
            if self.usage.stopped.is_none() {
                let report = self.backend.report_of_fork(self.leader)?;
                self.charge(report);
                return Ok(());
            }
            self.backend.dismiss_fork_server();
            if !posix::is_child(self.leader) {
                return Err(io::Error::other(
                    "the fork ended just as it was to be stopped",
                ));
            }
        }
        // The leader is not reaped yet, so the group's number is still ours.
        let _ = kill_process_group(self.leader, Signal::KILL);
        let _ = kill_process(self.leader, Signal::KILL);
        self.reap(self.leader.as_raw_pid());
        Ok(())
    }

    fn end(mut self) -> Reply {
        self.usage.wall = self.wall();
        let cpu_before_fork = self.backend.cpu_before_fork();
        if let Err(error) = self.end_leader() {
            self.backend.dismiss_fork_server();
            return Err(error.to_string());
        }

        let leader = self.leader.as_raw_pid();
        let mut left_behind = 0;
        while self.reap(-leader) {
            left_behind += 1;
        }
        if left_behind >= MOST_TASKS {
            self.usage.stopped.get_or_insert(Stop::Tasks);
        }
        self.usage.cpu = self.usage.cpu.max(self.sampled_cpu) + cpu_before_fork;
        self.usage.wall += cpu_before_fork;
        Ok(self.usage)
    }
}

/// Sleeps until one of them can be read, or the time is up, and says which can.
fn readable_within<const N: usize>(sources: [Option<BorrowedFd>; N], time: Duration) -> [bool; N] {
    let present = sources.iter().flatten();
    let mut waits = Vec::from_iter(present.map(|fd| PollFd::new(fd, PollFlags::IN)));
    let _ = posix::wait_for_any(&mut waits, time);
    let mut results = waits.iter().map(|wait| !wait.revents().is_empty());
    sources.map(|source| source.is_some() && results.next() == Some(true))
}

fn exceeded(budget: Budget, sample: Sample) -> Option<Stop> {
    if sample.memory > budget.memory {
        Some(Stop::Memory)
    } else if sample.disk > budget.disk {
        Some(Stop::Disk)
    } else if sample.cpu > budget.cpu + budget.cpu_grace {
        Some(Stop::Cpu)
    } else if sample.tasks > MOST_TASKS {
        Some(Stop::Tasks)
    } else {
        None
    }
}
