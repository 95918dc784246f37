//! Remembers the outcomes of trials, for the threads of one command.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A batch may run for days, and the machine may break or be mended meanwhile.
const VALID_FOR: Duration = Duration::from_secs(60);

/// A value, and when it was found.
type MemoCell<V> = Arc<Mutex<Option<(V, Instant)>>>;

/// One thread finds the value for a key, and any other that needs it waits.
pub struct Memo<K, V>(Mutex<BTreeMap<K, MemoCell<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Ord, V: Clone> Memo<K, V> {
    pub fn recall_or(&self, key: K, find: impl FnOnce() -> V) -> V {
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
