//! What was counted below frontiers, for all threads to look up.

use std::sync::Mutex;

use rank3_core::Claim;

use crate::error::Result;
use crate::frontier::{ByFrontier, Words};

/// With so many locks, threads seldom wait.
const LOCKS: usize = 251;

/// The memory for all that a count knows, unless there is less.
pub(crate) const MOST_BYTES_KNOWN: u64 = 500_000_000;

/// In place of that, for a table that must keep every value, or else fail.
pub(crate) const ALL: u64 = u64::MAX;

/// What it takes to know a value of so many bytes for a frontier of this `key`.
pub(crate) fn bytes_of_entry(key: &Words, bytes_of_value: u64) -> u64 {
    size_of_val(key) as u64 + 70 + bytes_of_value
}

/// Once it is full it keeps what it has: the frontiers that come most often also come first.
pub(crate) struct Known<V> {
    maps: Vec<Mutex<ByFrontier<V>>>,
    bytes_of_value: u64,
    claim: Claim,
    most_bytes: u64,
}

impl<V: Clone> Known<V> {
    pub(crate) fn new(bytes_of_value: u64, most_bytes: u64, claim: Claim) -> Self {
        Self {
            maps: (0..LOCKS).map(|_| Mutex::default()).collect(),
            bytes_of_value,
            claim,
            most_bytes,
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.claim.bytes()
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
        if self.bytes() < self.most_bytes {
            match self.claim.add(bytes_of_entry(key, self.bytes_of_value)) {
                Ok(()) => _ = map().insert(key.into(), value.clone()),
                Err(lack) if self.most_bytes == ALL => return Err(lack.into()),
                Err(_) => {}
            }
        }
        Ok(value)
    }
}
