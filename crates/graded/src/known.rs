//! What was counted below frontiers, for all threads to look up.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rank3_core::PointSet;
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::frontier::Frontier;

/// With so many locks, threads seldom wait.
const LOCKS: usize = 251;

/// Once it is full it keeps what it has: the frontiers that come most often also come first.
pub(crate) struct Known<V> {
    maps: Vec<Mutex<FxHashMap<Box<[PointSet]>, V>>>,
    count: AtomicUsize,
    most: usize,
}

impl<V: Clone> Known<V> {
    pub(crate) fn new(most: usize) -> Self {
        Self { maps: (0..LOCKS).map(|_| Mutex::default()).collect(), count: 0.into(), most }
    }

    /// The value for `frontier`, which is normalised on the way. `key` is room to work in.
    pub(crate) fn get_or(
        &self,
        frontier: &mut Frontier,
        key: &mut Vec<PointSet>,
        work_out: impl FnOnce(&Frontier) -> Result<V, Error>,
    ) -> Result<V, Error> {
        frontier.normalise();
        frontier.write(key);
        let sum: usize = frontier.shadows.iter().map(|&shadow| usize::from(shadow)).sum();
        let map = || self.maps[sum % LOCKS].lock().expect("no thread panics");
        if let Some(value) = map().get(&key[..]) {
            return Ok(value.clone());
        }
        let value = work_out(frontier)?;
        if self.count.load(Relaxed) < self.most {
            self.count.fetch_add(1, Relaxed);
            map().insert(key[..].into(), value.clone());
        }
        Ok(value)
    }
}
