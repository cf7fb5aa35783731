//! All that can come below a frontier, within some number of elements.
//!
//! A *lower part* is a last level, or else a level with a lower part below its frontier. That recursion
//! is all there is, but its results are remembered for each frontier.

use std::ops::RangeInclusive;

use rank3_core::{Cancellation, Part};

use crate::class::MOST_POINTS;
use crate::count_table::{CountTable, LowerCount, Sums, UpperCount};
use crate::error::Error;
use crate::memory::Memory;
use crate::rule::{LEAST_SIZE, LastLevels, Level, Room, Rule, dealt_to};

/// Finds the lower parts below frontiers. Each method adds to `table` those that it has room for.
pub(crate) struct Descent<'a, R: Rule> {
    rule: R,
    /// No lower part may have fewer.
    pub(crate) fewest_atoms: usize,
    /// Nor more levels than this. Only draws set it.
    pub(crate) most_levels: usize,
    /// Whether those with more atoms are counted twice.
    stands_for_duals: bool,
    pub(crate) memory: Memory<R::Frontier>,
    /// Each depth of the recursion needs one of each, and leaves them here for the next.
    spare: Vec<(R::Search, R::Frontier)>,
    last_levels: R::LastLevels,
    cancellation: &'a Cancellation,
}

impl<'a, R: Rule> Descent<'a, R> {
    pub(crate) fn new(
        rule: R,
        stands_for_duals: bool,
        memory: Memory<R::Frontier>,
        cancellation: &'a Cancellation,
    ) -> Self {
        Self {
            rule,
            fewest_atoms: LEAST_SIZE,
            most_levels: usize::MAX,
            stands_for_duals,
            memory,
            spare: Vec::new(),
            last_levels: rule.last_levels(cancellation),
            cancellation,
        }
    }

    /// One `part` of the lower parts of one level.
    pub(crate) fn last_levels(
        &mut self,
        frontier: &R::Frontier,
        part: Part,
        table: &mut CountTable,
    ) -> Result<(), Error> {
        let room = table.room();
        debug_assert!(LEAST_SIZE <= self.fewest_atoms && self.fewest_atoms <= room);
        let counts = match part {
            Part::WHOLE => self.last_levels.counts(frontier, room)?,
            _ => self.last_levels.searched(frontier, room, dealt_to(part))?,
        };
        for (atoms, &count) in counts.iter().enumerate().skip(self.fewest_atoms) {
            let sums = Sums::of(count, self.stands_for_duals && atoms > self.fewest_atoms);
            table.add(UpperCount::EMPTY, LowerCount { elements: atoms, levels: 1, sums });
        }
        Ok(())
    }

    /// The lower parts of two or more levels, of which the first has one of these `sizes`.
    pub(crate) fn through_level(
        &mut self,
        frontier: &R::Frontier,
        sizes: RangeInclusive<usize>,
        table: &mut CountTable,
    ) -> Result<(), Error> {
        let all = table.room();
        let room = Room::Elements { least: *sizes.start(), most: *sizes.end(), all };
        let (mut search, mut below) = self.spare.pop().unwrap_or_default();
        self.most_levels -= 1;
        self.rule.each_level(&mut search, frontier, room, self.cancellation, |mut level| {
            let on_top = UpperCount::EMPTY.with_level(level.size());
            let rest = all - level.size();
            level.frontier(&mut below)?;
            self.rule.normalise(&mut below);
            if let Some(lowers) = self.memory.get(self.shelf(rest), &below, rest) {
                lowers.iter().for_each(|&lower| table.add(on_top, lower));
            } else {
                let lowers = self.all_below(&below, rest)?;
                lowers.entries().for_each(|lower| table.add(on_top, lower));
                self.memory.insert(self.shelf(rest), &below, &lowers);
            }
            Ok::<_, Error>(())
        })?;
        self.most_levels += 1;
        self.spare.push((search, below));
        Ok(())
    }

    /// The number of lower parts with just so many `elements` and `levels`, with those that are counted twice.
    pub(crate) fn exactly(
        &mut self,
        frontier: &R::Frontier,
        elements: usize,
        levels: usize,
    ) -> Result<u128, Error> {
        let shelf = self.shelf(elements);
        if self.memory.get(shelf, frontier, elements).is_none() {
            let lowers = self.all_below(frontier, elements)?;
            self.memory.insert(shelf, frontier, &lowers);
        }
        let mut lowers = self.memory.get(shelf, frontier, elements).into_iter().flatten();
        let wanted = lowers.find(|lower| (lower.elements, lower.levels) == (elements, levels));
        Ok(wanted.map_or(0, |lower| lower.sums.total()))
    }

    /// Where the lower parts within this `room` are remembered. Those under different bounds are kept apart.
    #[inline]
    fn shelf(&self, room: usize) -> usize {
        let levels = if self.most_levels < room / LEAST_SIZE { self.most_levels } else { 0 };
        // Bound: both are at most 64.
        levels.wrapping_mul(MOST_POINTS + 1).wrapping_add(self.fewest_atoms)
    }

    fn all_below(&mut self, frontier: &R::Frontier, room: usize) -> Result<CountTable, Error> {
        let mut lowers = CountTable::new(room);
        self.last_levels(frontier, Part::WHOLE, &mut lowers)?;
        // A level that is not the last must leave room for the atoms.
        let sizes = LEAST_SIZE..=room - self.fewest_atoms;
        if !sizes.is_empty() && self.most_levels > 1 {
            self.through_level(frontier, sizes, &mut lowers)?;
        }
        Ok(lowers)
    }
}
