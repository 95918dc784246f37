//! Caches the results of slow checks for a short time, for all the threads of one command.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Values expire, since a batch may run for days while the machine breaks or is repaired.
const VALID_FOR: Duration = Duration::from_secs(60);

/// A value, and when it was found.
type MemoCell<V> = Arc<Mutex<Option<(V, Instant)>>>;

/// A cache in which one thread computes a key's value, while others that need it wait.
pub struct Memo<K, V>(Mutex<BTreeMap<K, MemoCell<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Ord, V: Clone> Memo<K, V> {
    pub fn get_or_compute(&self, key: K, find: impl FnOnce() -> V) -> V {
        let entry = self.entry(key);
        let mut entry = entry.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((value, found)) = &*entry
            && found.elapsed() < VALID_FOR
        {
            return value.clone();
        }
        entry.insert((find(), Instant::now())).0.clone()
    }

    fn entry(&self, key: K) -> MemoCell<V> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.entry(key).or_default().clone()
    }
}
