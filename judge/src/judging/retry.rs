//! Runs a solution again where the judge, not the solution, may have caused its failure.

use super::attempt::Attempt;
use super::limits::{is_doubtful_timeout, may_have_gained_time};
use super::slot::Slot;
use super::solution::SolutionRunner;
use crate::error::Result;
use crate::sandbox::LEAST_MEASURED_MEMORY;
use crate::workspace::Verdict;

/// What Java or Node needs besides its heap.
const RUNTIME_SIZE: u64 = 56 << 20;

type RunOnce<'a> = &'a dyn Fn(&mut Slot, SolutionRunner) -> Result<Attempt>;

/// A collector lets garbage fill whatever heap it is given. So a solution gets the whole limit at
/// first, for the sake of a large live heap, and less if the process then grew past the limit.
pub fn with_retries(slot: &mut Slot, solution: SolutionRunner, run: RunOnce) -> Result<Attempt> {
    let mut attempt = alone_if_doubtful(slot, solution, run)?;
    let limit = solution.limits.memory.0;
    if attempt.usage.memory > limit && attempt.usage.memory < 2 * LEAST_MEASURED_MEMORY {
        log::debug!("trying again, since now and then a supervisor is as large as that");
        attempt = alone_if_doubtful(slot, solution, run)?;
    }
    if !solution.program.has_heap_size() {
        return Ok(attempt);
    }
    for heap in smaller_heaps(limit) {
        if attempt.usage.memory <= limit {
            break;
        }
        log::debug!("trying again with a heap of {} MiB", heap >> 20);
        let again = alone_if_doubtful(slot, SolutionRunner { heap, ..solution }, run)?;
        if again.ruling.verdict == Verdict::TimeLimit {
            // It spends its time collecting, so it does need the memory.
            break;
        }
        attempt = again;
    }
    Ok(attempt)
}

pub fn smaller_heaps(limit: u64) -> [u64; 2] {
    let beside_runtime = limit.saturating_sub(RUNTIME_SIZE);
    [beside_runtime.max(limit / 2), beside_runtime.min(limit / 2)]
}

fn alone_if_doubtful(slot: &mut Slot, solution: SolutionRunner, run: RunOnce) -> Result<Attempt> {
    let pool = slot.pool.clone();
    let mut attempt = pool.run_shared(|| run(slot, solution))?;
    if may_have_gained_time(solution.limits, &attempt.usage) {
        log::debug!("trying again, since the judge was suspended");
        attempt = pool.run_shared(|| run(slot, solution))?;
    }
    if attempt.ruling.verdict == Verdict::TimeLimit
        && is_doubtful_timeout(solution.limits, &attempt.usage)
    {
        log::debug!("trying again with the machine to itself");
        return pool.run_alone(|| run(slot, solution));
    }
    Ok(attempt)
}
