//! What is worked out once and then asked many times.

use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex};

use rank3_enumerator::{Catalogue, Enumerator};

use crate::error::Result;

/// Results in memory, which pipelines may share.
#[derive(Default)]
pub struct Memo {
    /// The results of plans, by their names.
    pub(crate) results: Shelf<String, Arc<dyn Any + Send + Sync>, 512>,
    /// By the number of points.
    pub(crate) catalogues: Shelf<usize, Catalogue, 16>,
    /// By c and a. One for 9 points takes some 30 MB.
    pub(crate) enumerators: Shelf<(usize, usize), Enumerator, 16>,
}

/// At most `MOST` values. Nobody waits for its lock: in the child of a fork, the thread that holds
/// it may be gone. A busy shelf counts as empty, which costs only time.
pub(crate) struct Shelf<K, V, const MOST: usize>(Mutex<HashMap<K, V>>);

impl<K, V, const MOST: usize> Default for Shelf<K, V, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V, const MOST: usize> Shelf<K, V, MOST> {
    pub(crate) fn take(&self, key: &K) -> Option<V> {
        self.0.try_lock().ok()?.remove(key)
    }

    pub(crate) fn put(&self, key: K, value: V) {
        if let Ok(mut values) = self.0.try_lock() {
            if values.len() == MOST {
                values.clear();
            }
            values.insert(key, value);
        }
    }

    pub(crate) fn clear(&self) {
        self.0.try_lock().iter_mut().for_each(|values| values.clear());
    }

    pub(crate) fn get(&self, key: &K) -> Option<V>
    where
        V: Clone,
    {
        self.0.try_lock().ok()?.get(key).cloned()
    }

    pub(crate) fn get_or(&self, key: K, work_out: impl FnOnce() -> Result<V>) -> Result<V>
    where
        V: Clone,
    {
        self.get(&key).map_or_else(|| work_out().inspect(|value| self.put(key, value.clone())), Ok)
    }
}
