//! The frontiers of the upper parts of many shapes, with the levels below each frontier listed only once.

use std::collections::BTreeMap;

use rank3_levels::plus_product;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::frontier::{ByFrontier, Words};
use crate::rule::Rule;
use crate::search::{Room, Search};

/// Some frontiers by their numbers, each with how often it comes.
type Frequencies = Vec<(usize, u64)>;

/// The normalised frontiers of the levels of this `size` below `above`, each with how often it comes.
pub(super) fn frontiers_below(
    search: &mut dyn Search,
    above: &Words,
    size: usize,
) -> Result<ByFrontier<u64>> {
    let mut frontiers = ByFrontier::default();
    search.each_frontier(above, Room::Sizes(&[size]), |below| {
        match frontiers.get_mut(below) {
            Some(levels) => *levels += 1,
            None => _ = frontiers.insert(below.into(), 1),
        }
        Ok(())
    })?;
    Ok(frontiers)
}

#[derive(Default)]
pub(super) struct Gathering {
    /// Their numbers depend only on what was asked before, in its order.
    pub(super) frontiers: Vec<Box<Words>>,
    numbers: ByFrontier<usize>,
    /// By a frontier and a size, what the next levels make.
    below: FxHashMap<(usize, usize), Frequencies>,
    /// By their sizes, what the upper parts have.
    upper_parts: FxHashMap<Vec<usize>, Frequencies>,
}

impl Gathering {
    /// The frontiers of the upper parts of these `sizes`. With no level, the top is the one point.
    pub(super) fn of(&mut self, sizes: &[usize], search: &mut dyn Search) -> Result<Frequencies> {
        let Some((&size, shorter)) = sizes.split_last() else {
            return Ok(vec![(self.number(Rule::Plain.first(1)), 1)]);
        };
        if let Some(known) = self.upper_parts.get(sizes) {
            return Ok(known.clone());
        }
        let mut sums = BTreeMap::new();
        for (above, upper_parts) in self.of(shorter, search)? {
            if !self.below.contains_key(&(above, size)) {
                let found = frontiers_below(search, &self.frontiers[above], size)?;
                let found = Rule::Plain.sorted(found).into_iter();
                let numbered = found.map(|(below, levels)| (self.number(below), levels)).collect();
                self.below.insert((above, size), numbered);
            }
            for &(below, levels) in &self.below[&(above, size)] {
                let sum = sums.entry(below).or_insert(0);
                *sum = plus_product(*sum, upper_parts, levels)?;
            }
        }
        Ok(self.upper_parts.entry(sizes.to_vec()).or_insert(sums.into_iter().collect()).clone())
    }

    fn number(&mut self, frontier: Box<Words>) -> usize {
        *self.numbers.entry(frontier).or_insert_with_key(|frontier| {
            self.frontiers.push(frontier.clone());
            self.frontiers.len() - 1
        })
    }
}
