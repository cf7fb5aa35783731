//! Upper parts of lattices, gathered by their frontiers.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::rule::Frontier;

/// How many upper parts have each frontier.
#[derive(Default)]
pub struct UpperParts<F>(FxHashMap<F, BigUint>);

impl<F: Frontier> UpperParts<F> {
    /// Says whether `frontier` is new.
    pub(crate) fn add(&mut self, frontier: &F, count: &BigUint) -> bool {
        if let Some(sum) = self.0.get_mut(frontier) {
            *sum += count;
            return false;
        }
        self.0.insert(frontier.clone(), count.clone());
        true
    }

    /// Those of all `parts`, in an order that does not depend on how they were divided.
    pub(crate) fn sorted(parts: Vec<Self>) -> Vec<(F, BigUint)> {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_default().0;
        for (frontier, count) in parts.flat_map(|part| part.0) {
            *all.entry(frontier).or_default() += count;
        }
        let mut sorted = Vec::from_iter(all);
        sorted.sort_unstable();
        sorted
    }

    /// For storing: each count, with its frontier as words. They are sorted, since the order of a
    /// hash table depends on the processor, and a stored part must not.
    pub fn rows(&self) -> impl Iterator<Item = (&BigUint, Vec<u16>)> {
        let mut sorted = Vec::from_iter(&self.0);
        sorted.sort_unstable();
        sorted.into_iter().map(|(frontier, count)| {
            let mut words = Vec::new();
            frontier.write(&mut words);
            (count, words)
        })
    }

    /// Adds such a row, if it is one.
    pub fn add_row(&mut self, count: &BigUint, words: &[u16]) -> Option<()> {
        self.add(&F::read(words)?, count);
        Some(())
    }
}
