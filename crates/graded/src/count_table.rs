//! Lattices by their numbers of elements and of levels, with a check by duality. Top and bottom count
//! neither as elements nor as levels here.
//!
//! Some lattices are counted *once*, and others *twice*, for themselves and their duals, which are then never found.
//! In a class, all are counted once. Without a class, the routes of `by_shapes/` say which are; and in a descent
//! those with equally many atoms and coatoms are counted once, and those with more atoms twice.
//!
//! Where those that are counted once are found both ways up, there is a check. Number the levels from 0,
//! and call the sum of the level numbers of all elements the *moment*. With n elements in l levels, the
//! moments of a lattice and its dual add up to n (l - 1). So the mean moment must be half of that. A lost
//! or repeated lattice spoils this, unless it has just that moment itself, as it does if its sizes read
//! the same both ways. Of the lattices that are counted twice the check says nothing.
//!
//! No sum here comes near 2^128. Each counts lattices that the totals reach, or parts of them, which are
//! fewer than 2^64, and a moment is at most 2^11 times as large.

use crate::error::{Error, Result};

/// Some upper parts with the same numbers of elements and of levels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UpperCount {
    pub(crate) elements: usize,
    pub(crate) levels: usize,
    /// How many they are, and the sum of their moments.
    pub(crate) count: u128,
    pub(crate) moment: u128,
}

impl UpperCount {
    /// The upper part that has no level.
    pub(crate) const EMPTY: Self = Self { elements: 0, levels: 0, count: 1, moment: 0 };

    /// The same, each with one more level of this `size`.
    pub(crate) fn with_level(self, size: usize) -> Self {
        let moment_of_level = (self.levels * size) as u128;
        Self {
            elements: self.elements + size,
            levels: self.levels + 1,
            count: self.count,
            moment: self.moment + self.count * moment_of_level,
        }
    }

    /// Takes in further upper parts.
    pub(crate) fn add(&mut self, other: Self) {
        debug_assert_eq!((self.elements, self.levels), (other.elements, other.levels));
        self.count += other.count;
        self.moment += other.moment;
    }
}

/// Some lower parts, or whole lattices, with the same numbers of elements and of levels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LowerCount {
    pub(crate) elements: usize,
    pub(crate) levels: usize,
    pub(crate) sums: Sums,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sums {
    pub(crate) once: u128,
    /// The sum of the moments of those. A lower part numbers its own levels from 0.
    pub(crate) moment: u128,
    pub(crate) twice: u128,
}

impl Sums {
    /// So many, whose moments are 0.
    pub(crate) fn of(count: u128, are_counted_twice: bool) -> Self {
        match are_counted_twice {
            true => Self { twice: count, ..Self::default() },
            false => Self { once: count, ..Self::default() },
        }
    }

    pub(crate) fn total(self) -> u128 {
        self.once + 2 * self.twice
    }
}

/// Lattices, or lower parts of them, by their numbers of elements and of levels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CountTable {
    most: usize,
    /// A row for each number of levels, and in it a place for 0 to `most` elements.
    sums: Vec<Sums>,
}

impl CountTable {
    /// For up to `most` elements, in levels of two or more.
    pub fn new(most: usize) -> Self {
        let rows = most / 2 + 1;
        Self { most, sums: vec![Sums::default(); rows * (most + 1)] }
    }

    /// The most elements that it has a place for.
    pub(crate) fn room(&self) -> usize {
        self.most
    }

    /// All that is not zero.
    pub(crate) fn entries(&self) -> impl Iterator<Item = LowerCount> {
        let width = self.most + 1;
        let filled = self.sums.iter().enumerate().filter(|(_, sums)| **sums != Sums::default());
        filled.map(move |(i, &sums)| LowerCount { elements: i % width, levels: i / width, sums })
    }

    /// Adds all ways to put one of `upper` on top of one of `lower`, unless that has too many elements.
    #[inline(always)]
    pub(crate) fn add(&mut self, upper: UpperCount, lower: LowerCount) {
        let elements = upper.elements + lower.elements;
        let levels = upper.levels + lower.levels;
        if elements > self.most {
            return;
        }
        let Sums { once, moment, twice } = lower.sums;
        // Each element of a lower part moves down by the levels of the upper one.
        let moved = (upper.levels * lower.elements) as u128;
        let moved_moment = moment.wrapping_add(moved.wrapping_mul(once));
        // The bound at the head of this file holds for each product too.
        let add = |sum: &mut u128, one: u128, other: u128| *sum += one.wrapping_mul(other);
        let sums = &mut self.sums[levels * (self.most + 1) + elements];
        add(&mut sums.once, upper.count, once);
        add(&mut sums.twice, upper.count, twice);
        add(&mut sums.moment, upper.moment, once);
        add(&mut sums.moment, upper.count, moved_moment);
    }

    /// Adds so many `lattices` with these `sizes`.
    pub(crate) fn add_shape(&mut self, sizes: &[usize], lattices: u128, are_counted_twice: bool) {
        let shape = sizes.iter().copied().fold(UpperCount::EMPTY, UpperCount::with_level);
        let sums = Sums::of(lattices, are_counted_twice);
        self.add(shape, LowerCount { elements: 0, levels: 0, sums });
    }

    pub fn merge(&mut self, other: &Self) {
        other.entries().for_each(|entry| self.add(UpperCount::EMPTY, entry));
    }

    /// Each number of elements and of levels, with its number of lattices.
    pub fn counts(&self) -> impl Iterator<Item = (usize, usize, u128)> {
        self.entries().map(|LowerCount { elements, levels, sums }| (elements, levels, sums.total()))
    }

    /// The check by duality. It is likely to fail unless all parts of a count are here.
    pub fn check_duality(&self) -> Result<()> {
        let is_balanced = |LowerCount { elements, levels, sums }| {
            2 * sums.moment == sums.once * (elements * (levels - 1)) as u128
        };
        if self.entries().all(is_balanced) {
            return Ok(());
        }
        Err(Error::Inconsistent(
            "the lattices that were found both ways up are not those of their duals",
        ))
    }

    /// For storing: elements, levels, those counted once, their moment, and those counted twice.
    pub fn rows(&self) -> impl Iterator<Item = [u128; 5]> {
        self.entries().map(|LowerCount { elements, levels, sums }| {
            [elements as u128, levels as u128, sums.once, sums.moment, sums.twice]
        })
    }

    /// The reverse, if the rows fit.
    pub fn from_rows(most: usize, rows: &[[u128; 5]]) -> Option<Self> {
        let mut table = Self::new(most);
        for &[elements, levels, once, moment, twice] in rows {
            let is_small = once.max(twice) >> 64 == 0 && moment >> 75 == 0;
            if elements > most as u128 || !(1..=elements / 2).contains(&levels) || !is_small {
                return None;
            }
            let sums = Sums { once, moment, twice };
            let entry = LowerCount { elements: elements as usize, levels: levels as usize, sums };
            table.add(UpperCount::EMPTY, entry);
        }
        Some(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lattice_without_its_dual_is_noticed() {
        let mut table = CountTable::new(9);
        let mut add = |sizes: [usize; 4]| {
            table.add_shape(&sizes, 1, false);
            table.check_duality().map(|()| Vec::from_iter(table.counts()))
        };
        assert!(add([2, 2, 3, 2]).is_err());
        assert_eq!(add([2, 3, 2, 2]), Ok(vec![(9, 4, 2)]));
    }
}
