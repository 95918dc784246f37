//! The limits that the kernel enforces itself, on every back end.

use std::io;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::sandbox::command::Budget;

/// Each new thread also reserves a stack this large, so a machine must be able to commit it.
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

/// The limits that are set on each fork, because the fork server itself cannot have them.
pub fn limits_of_one_run(budget: Budget) -> [(Resource, u64); 2] {
    // The CPU limit is only a fallback, since it counts whole seconds for each process.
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

/// Sets a soft limit. The program may raise it, as many contest templates do for the stack.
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
