//! What was counted below frontiers, for all threads to look up.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::Result;
use crate::frontier::{ByFrontier, Words};

/// With so many locks, threads seldom wait.
const LOCKS: usize = 251;

/// The memory for all that a count knows, unless there is less.
pub(crate) const MOST_BYTES_KNOWN: u64 = 500_000_000;

/// What it takes to know a value of so many bytes for a frontier of this `key`.
pub(crate) fn bytes_of_entry(key: &Words, bytes_of_value: u64) -> u64 {
    size_of_val(key) as u64 + 70 + bytes_of_value
}

/// Once it is full it keeps what it has: the frontiers that come most often also come first.
pub(crate) struct Known<V> {
    maps: Vec<Mutex<ByFrontier<V>>>,
    bytes_of_value: u64,
    bytes: AtomicU64,
    most_bytes: u64,
}

impl<V: Clone> Known<V> {
    pub(crate) fn new(bytes_of_value: u64, most_bytes: u64) -> Self {
        Self {
            maps: (0..LOCKS).map(|_| Mutex::default()).collect(),
            bytes_of_value,
            bytes: 0.into(),
            most_bytes,
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    /// The value for a `key`: a normalised frontier, which may have more words after it.
    pub(crate) fn get_or(&self, key: &Words, work_out: impl FnOnce() -> Result<V>) -> Result<V> {
        // Any function of the frontier would do to choose the lock.
        let sum: usize = key.iter().map(|&word| usize::from(word)).sum();
        let map = || self.maps[sum % LOCKS].lock().expect("no thread panics");
        if let Some(value) = map().get(key) {
            return Ok(value.clone());
        }
        let value = work_out()?;
        if self.bytes.load(Relaxed) < self.most_bytes {
            self.bytes.fetch_add(bytes_of_entry(key, self.bytes_of_value), Relaxed);
            map().insert(key.into(), value.clone());
        }
        Ok(value)
    }
}
