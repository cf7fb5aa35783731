//! The frontiers of the upper parts of many shapes, with the levels below each frontier listed only once.

use std::collections::BTreeMap;

use rank3_core::Cancellation;
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::plain::{Frontier, Plain};
use crate::rule::{Frontier as _, Level, Room, Rule};

/// Some frontiers by their numbers, each with how often it comes.
type Frequencies = Vec<(usize, u64)>;

/// The normalised frontiers of the levels of this `size` below `above`, each with how often it comes. They are in no
/// fixed order.
pub(super) fn frontiers_below(
    search: &mut <Plain as Rule>::Search,
    above: &Frontier,
    size: usize,
    cancellation: &Cancellation,
) -> Result<Vec<(Frontier, u64)>, Error> {
    let mut frontiers = FxHashMap::default();
    let mut below = Frontier::default();
    Plain.each_level(search, above, Room::Sizes(&[size]), cancellation, |mut level| {
        level.frontier(&mut below)?;
        below.normalise();
        match frontiers.get_mut(&below) {
            Some(levels) => *levels += 1,
            None => _ = frontiers.insert(below.clone(), 1),
        }
        Ok::<_, Error>(())
    })?;
    Ok(frontiers.into_iter().collect())
}

#[derive(Default)]
pub(super) struct Gathering {
    /// Their numbers depend only on what was asked before, in its order.
    pub(super) frontiers: Vec<Frontier>,
    numbers: FxHashMap<Frontier, usize>,
    /// By a frontier and a size, what the next levels make.
    below: FxHashMap<(usize, usize), Frequencies>,
    /// By their sizes, what the upper parts have.
    upper_parts: FxHashMap<Vec<usize>, Frequencies>,
    search: <Plain as Rule>::Search,
}

impl Gathering {
    /// The frontiers of the upper parts of these `sizes`. With no level, the top is the one point.
    pub(super) fn of(
        &mut self,
        sizes: &[usize],
        cancellation: &Cancellation,
    ) -> Result<Frequencies, Error> {
        let Some((&size, shorter)) = sizes.split_last() else {
            return Ok(vec![(self.number(Frontier::first(1)), 1)]);
        };
        if let Some(known) = self.upper_parts.get(sizes) {
            return Ok(known.clone());
        }
        let mut sums = BTreeMap::new();
        for (above, upper_parts) in self.of(shorter, cancellation)? {
            for &(below, levels) in self.below(above, size, cancellation)? {
                *sums.entry(below).or_insert(0) += upper_parts * levels;
            }
        }
        Ok(self.upper_parts.entry(sizes.to_vec()).or_insert(sums.into_iter().collect()).clone())
    }

    fn below(
        &mut self,
        above: usize,
        size: usize,
        cancellation: &Cancellation,
    ) -> Result<&Frequencies, Error> {
        if !self.below.contains_key(&(above, size)) {
            let mut sorted =
                frontiers_below(&mut self.search, &self.frontiers[above], size, cancellation)?;
            sorted.sort_unstable();
            let numbered = sorted
                .into_iter()
                .map(|(frontier, levels)| (self.number(frontier), levels))
                .collect();
            self.below.insert((above, size), numbered);
        }
        Ok(&self.below[&(above, size)])
    }

    fn number(&mut self, frontier: Frontier) -> usize {
        *self.numbers.entry(frontier).or_insert_with_key(|frontier| {
            self.frontiers.push(frontier.clone());
            self.frontiers.len() - 1
        })
    }
}
