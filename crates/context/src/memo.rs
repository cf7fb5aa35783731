//! What is worked out once and then asked many times.

use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex};

/// Results in memory, which pipelines may share.
#[derive(Default)]
pub struct Memo {
    /// Results that never change, by their names.
    pub results: Shelf<String, Arc<dyn Any + Send + Sync>, 512>,
    /// The numberings of rank 3, by c and a. They change as they are used, and one for 9 points takes some 30 MB.
    pub numberings: Shelf<(usize, usize), Box<dyn Any + Send>, 16>,
}

/// At most `MOST` values. Nobody waits for its lock: in the child of a fork, the thread that holds
/// it may be gone. A busy shelf counts as empty, which costs only time.
pub struct Shelf<K, V, const MOST: usize>(Mutex<HashMap<K, V>>);

impl<K, V, const MOST: usize> Default for Shelf<K, V, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V, const MOST: usize> Shelf<K, V, MOST> {
    pub fn take(&self, key: &K) -> Option<V> {
        self.0.try_lock().ok()?.remove(key)
    }

    pub fn put(&self, key: K, value: V) {
        if let Ok(mut values) = self.0.try_lock() {
            if values.len() == MOST {
                values.clear();
            }
            values.insert(key, value);
        }
    }

    pub fn clear(&self) {
        self.0.try_lock().iter_mut().for_each(|values| values.clear());
    }

    pub fn get(&self, key: &K) -> Option<V>
    where
        V: Clone,
    {
        self.0.try_lock().ok()?.get(key).cloned()
    }
}
