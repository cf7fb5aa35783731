//! What is worked out once and then asked many times.

use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

/// Results in memory, which pipelines may share.
#[derive(Default)]
pub struct Memo {
    /// Results that never change, by their names.
    pub results: Shelf<String, Arc<dyn Any + Send + Sync>, 512>,
    /// The numberings of rank 3, by c and a. They change as they are used, and one for 9 points takes some 30 MB.
    pub numberings: Shelf<(usize, usize), Box<dyn Any + Send>, 16>,
}

impl Memo {
    pub fn clear(&self) {
        self.results.is_cleared.store(true, Ordering::SeqCst);
        self.numberings.is_cleared.store(true, Ordering::SeqCst);
    }
}

/// At most `MOST` values. Nobody waits for its lock: in the child of a fork, the thread that holds
/// it may be gone. A busy shelf counts as empty, which costs only time.
pub struct Shelf<K, V, const MOST: usize> {
    values: Mutex<HashMap<K, V>>,
    /// Whoever has the lock next drops the values, so that clearing works on a busy shelf too.
    is_cleared: AtomicBool,
}

impl<K, V, const MOST: usize> Default for Shelf<K, V, MOST> {
    fn default() -> Self {
        Self { values: Mutex::default(), is_cleared: false.into() }
    }
}

impl<K: Eq + Hash, V, const MOST: usize> Shelf<K, V, MOST> {
    fn values(&self) -> Option<MutexGuard<'_, HashMap<K, V>>> {
        let mut values = self.values.try_lock().ok()?;
        if self.is_cleared.swap(false, Ordering::SeqCst) {
            values.clear();
        }
        Some(values)
    }

    pub fn take(&self, key: &K) -> Option<V> {
        self.values()?.remove(key)
    }

    pub fn put(&self, key: K, value: V) {
        if let Some(mut values) = self.values() {
            if values.len() == MOST {
                values.clear();
            }
            values.insert(key, value);
        }
    }

    pub fn get(&self, key: &K) -> Option<V>
    where
        V: Clone,
    {
        self.values()?.get(key).cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_shelf_is_cleared_too() {
        let memo = Memo::default();
        memo.results.put("refuted".into(), Arc::new(1));
        let busy = memo.results.values();
        memo.clear();
        drop(busy);
        assert!(memo.results.get(&"refuted".into()).is_none());
    }
}
