//! Runs jobs in parallel, with one thread for each slot.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::sync::mpsc;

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
    mut collect: impl FnMut(T, Result<R>) -> ControlFlow<()>,
) -> Result<()> {
    if slots == 1 {
        // A thread would only add to the time of a short run.
        let mut slot = Slot::take(slot_pool)?;
        for item in items.take_while(|_| !slot_pool.cancel.is_set()) {
            let result = slot.with_one_retry(|slot| work(slot, &item));
            if collect(item, result).is_break() {
                break;
            }
        }
        return slot_pool.cancel.check();
    }

    let slots: Vec<Slot> = (0..slots)
        .map(|_| Slot::take(slot_pool))
        .collect::<Result<_>>()?;
    // Setting the queue to `None` stops the workers from starting more items.
    let queue = Mutex::new(Some(items));
    let next_item = || queue.lock().ok()?.as_mut()?.next();
    let (sender, mut results) = mpsc::unbounded_channel();
    thread::scope(|scope| {
        for mut slot in slots {
            let (sender, work) = (sender.clone(), &work);
            let worker = move || {
                while !slot_pool.cancel.is_set()
                    && let Some(item) = next_item()
                {
                    let result = slot.with_one_retry(|slot| work(slot, &item));
                    let _ = sender.send((item, result));
                }
            };
            let started = thread::Builder::new().spawn_scoped(scope, worker);
            started.map_err(|error| {
                Error::Machine(format!("cannot start a job: {}", explain(&error)))
            })?;
        }
        drop(sender);
        while let Some((item, result)) = results.blocking_recv() {
            if collect(item, result).is_break()
                && let Ok(mut queue) = queue.lock()
            {
                *queue = None;
            }
        }
        slot_pool.cancel.check()
    })
}
