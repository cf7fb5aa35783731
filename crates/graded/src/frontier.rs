//! A frontier as the walks know it.

use rustc_hash::FxHashMap;

/// A frontier, in the words in which its rule writes it. The first is its number of points, and only the rule can read
/// the others. Two frontiers are the same exactly if their words are.
pub(crate) type Words = [u16];

pub(crate) type ByFrontier<V> = FxHashMap<Box<Words>, V>;

/// The size of the last level of the upper parts that have this `frontier`.
pub(crate) fn points_of(frontier: &Words) -> usize {
    frontier[0].into()
}

/// About what `frontier` takes at most, in a table that grows or is being sorted.
pub(crate) fn bytes_of(frontier: &Words) -> u64 {
    250 + size_of_val(frontier) as u64
}
