//! The limits that the kernel enforces itself, on every back end.

use std::io;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::sandbox::command::Budget;

/// Each new thread reserves this much too, so it must stay within what a machine can promise.
const LARGEST_STACK: u64 = 2 << 30;
/// The stack may grow a little past the memory limit, so that endless recursion is MLE rather than
/// a crash.
const STACK_EXTRA: u64 = 8 << 20;
const MOST_OPEN_FILES: u64 = 1024;

pub fn apply_limits(budget: Budget) -> io::Result<()> {
    start_at(Resource::Stack, stack_limit(budget.stack))?;
    for (resource, limit) in limits_of_one_run(budget) {
        cap(resource, limit)?;
    }
    cap(Resource::Nofile, MOST_OPEN_FILES)?;
    cap(Resource::Core, 0)
}

pub(super) fn stack_limit(wanted: u64) -> u64 {
    (wanted + STACK_EXTRA).min(LARGEST_STACK)
}

/// Those that a fork server cannot have itself.
pub fn limits_of_one_run(budget: Budget) -> [(Resource, u64); 2] {
    // Only a backstop, since it counts whole seconds for each process.
    let seconds = (budget.cpu + budget.cpu_grace).as_secs() + 2;
    [(Resource::Cpu, seconds), (Resource::Fsize, budget.disk)]
        .map(|(resource, wanted)| (resource, allowed(resource, wanted)))
}

/// Sets a limit that the program cannot raise.
pub fn cap(resource: Resource, wanted: u64) -> io::Result<()> {
    let limit = Some(allowed(resource, wanted));
    Ok(setrlimit(
        resource,
        Rlimit {
            current: limit,
            maximum: limit,
        },
    )?)
}

/// Sets a limit that the program may raise, as many templates do with the stack's.
fn start_at(resource: Resource, wanted: u64) -> io::Result<()> {
    let current = Some(allowed(resource, wanted));
    Ok(setrlimit(
        resource,
        Rlimit {
            current,
            ..getrlimit(resource)
        },
    )?)
}

fn allowed(resource: Resource, wanted: u64) -> u64 {
    wanted.min(getrlimit(resource).maximum.unwrap_or(u64::MAX))
}
