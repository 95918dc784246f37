//! Runs jobs in parallel, with one thread for each slot.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::error::{Error, Result, explain};
use crate::judging::{Slot, SlotPool};

const FILES_PER_JOB: u64 = 20;

/// How many jobs run at once: as asked, or one for each core, but no more than the limit on open
/// files allows.
pub fn job_count(asked: Option<usize>) -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let files = raise_open_file_limit().unwrap_or(u64::MAX);
    let allowed = (files / FILES_PER_JOB).saturating_sub(1).max(1);
    asked
        .unwrap_or(cores)
        .min(usize::try_from(allowed).unwrap_or(usize::MAX))
}

fn raise_open_file_limit() -> Option<u64> {
    let limit = getrlimit(Resource::Nofile);
    match setrlimit(
        Resource::Nofile,
        Rlimit {
            current: limit.maximum,
            ..limit
        },
    ) {
        Ok(()) => limit.maximum,
        Err(_) => limit.current,
    }
}

/// Implements [`super::Engine::for_each`].
pub fn for_each<T: Send, R: Send>(
    slot_pool: &Arc<SlotPool>,
    slots: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut Slot, &T) -> Result<R> + Sync,
    collect: impl FnMut(T, Result<R>) -> ControlFlow<()> + Send,
) -> Result<()> {
    let slots = (0..slots).map(|_| Slot::take(slot_pool));
    let mut slots = slots.collect::<Result<Vec<_>>>()?.into_iter();
    let (items, collect) = (Mutex::new(items), Mutex::new(collect));
    let is_stopped = AtomicBool::new(false);
    let next_item = || {
        let mut items = items.lock().ok()?;
        if is_stopped.load(Relaxed) || slot_pool.cancel.is_set() {
            return None;
        }
        items.next()
    };
    let run_jobs = |mut slot: Slot| {
        while let Some(item) = next_item() {
            let result = slot.with_one_retry(|slot| work(slot, &item));
            let mut collect = collect.lock().unwrap_or_else(PoisonError::into_inner);
            if collect(item, result).is_break() {
                is_stopped.store(true, Relaxed);
            }
        }
    };

    thread::scope(|scope| {
        // The calling thread takes a slot too, so a single job starts no thread.
        let own_slot = slots.next();
        for slot in slots {
            let started = thread::Builder::new().spawn_scoped(scope, || run_jobs(slot));
            if let Err(error) = started {
                is_stopped.store(true, Relaxed);
                return Err(Error::Machine(format!(
                    "cannot start a job: {}",
                    explain(&error)
                )));
            }
        }
        own_slot.into_iter().for_each(run_jobs);
        slot_pool.cancel.check()
    })
}
