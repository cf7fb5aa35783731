//! All that can come below a frontier, within some number of elements.
//!
//! A *lower part* is a last level, or else a level with a lower part below its frontier. That recursion
//! is all there is, but its results are remembered for each frontier.

use std::ops::RangeInclusive;

use rank3_core::{Cancellation, Part};

use crate::count_table::{CountTable, LowerCount, Sums, UpperCount};
use crate::error::Error;
use crate::memory::Memory;
use crate::rule::{LEAST_SIZE, LastLevels, Level, Room, Rule, dealt_to};

/// Finds the lower parts below frontiers. Each method adds to `table` those that it has room for.
pub(crate) struct Descent<'a, R: Rule> {
    rule: R,
    /// No lower part may have fewer.
    pub(crate) fewest_atoms: usize,
    /// Whether those with more are counted twice.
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
            let sums = match self.stands_for_duals && atoms > self.fewest_atoms {
                true => Sums { twice: count, ..Sums::default() },
                false => Sums { once: count, ..Sums::default() },
            };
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
        self.rule.each_level(&mut search, frontier, room, self.cancellation, |mut level| {
            let on_top = UpperCount::EMPTY.with_level(level.size());
            let rest = all - level.size();
            level.frontier(&mut below)?;
            self.rule.normalise(&mut below);
            if let Some(lowers) = self.memory.get(self.fewest_atoms, &below, rest) {
                lowers.iter().for_each(|&lower| table.add(on_top, lower));
            } else {
                let lowers = self.all_below(&below, rest)?;
                lowers.entries().for_each(|lower| table.add(on_top, lower));
                self.memory.insert(self.fewest_atoms, &below, &lowers);
            }
            Ok::<_, Error>(())
        })?;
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
        if self.memory.get(self.fewest_atoms, frontier, elements).is_none() {
            let lowers = self.all_below(frontier, elements)?;
            self.memory.insert(self.fewest_atoms, frontier, &lowers);
        }
        let mut lowers =
            self.memory.get(self.fewest_atoms, frontier, elements).into_iter().flatten();
        let wanted = lowers.find(|lower| (lower.elements, lower.levels) == (elements, levels));
        Ok(wanted.map_or(0, |lower| lower.sums.total()))
    }

    fn all_below(&mut self, frontier: &R::Frontier, room: usize) -> Result<CountTable, Error> {
        let mut lowers = CountTable::new(room);
        self.last_levels(frontier, Part::WHOLE, &mut lowers)?;
        // A level that is not the last must leave room for the atoms.
        let sizes = LEAST_SIZE..=room - self.fewest_atoms;
        if !sizes.is_empty() {
            self.through_level(frontier, sizes, &mut lowers)?;
        }
        Ok(lowers)
    }
}
