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
//! The counts and moments here *saturate*: they are only added and multiplied, so each is the lesser of its true
//! value and `u128::MAX`. What is handed out must pass [`CountTable::exact`] or [`Sums::exact`].

use crate::error::{Error, Result};
use crate::scope::Scope;

/// `sum` += `one` `other`, and it saturates.
#[inline(always)]
pub(crate) fn add_product(sum: &mut u128, one: u128, other: u128) {
    *sum = sum.saturating_add(one.saturating_mul(other));
}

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
    #[inline(always)]
    pub(crate) fn with_level(self, size: usize) -> Self {
        let mut longer = Self { elements: self.elements + size, levels: self.levels + 1, ..self };
        add_product(&mut longer.moment, self.count, (self.levels * size) as u128);
        longer
    }

    /// Takes in further upper parts.
    pub(crate) fn add(&mut self, other: Self) {
        debug_assert_eq!((self.elements, self.levels), (other.elements, other.levels));
        self.count = self.count.saturating_add(other.count);
        self.moment = self.moment.saturating_add(other.moment);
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

    /// Itself, if its counts are below 2^64. Then none has saturated, and 64 elements leave the moment below 2^75.
    pub(crate) fn exact(self) -> Result<Self> {
        let is_small = self.once.max(self.twice) >> 64 == 0 && self.moment >> 75 == 0;
        is_small.then_some(self).ok_or(Error::TOO_LARGE)
    }

    pub(crate) fn total(self) -> u128 {
        self.once.saturating_add(self.twice.saturating_mul(2))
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
        let mut moved_moment = moment;
        add_product(&mut moved_moment, (upper.levels * lower.elements) as u128, once);
        let sums = &mut self.sums[levels * (self.most + 1) + elements];
        add_product(&mut sums.once, upper.count, once);
        add_product(&mut sums.twice, upper.count, twice);
        add_product(&mut sums.moment, upper.moment, once);
        add_product(&mut sums.moment, upper.count, moved_moment);
    }

    /// Only what is within `scope`.
    pub(crate) fn within(self, scope: Scope) -> Self {
        let mut table = Self::new(self.most);
        let wanted = self.entries().filter(|entry| scope.has(entry.elements, entry.levels));
        wanted.for_each(|entry| table.add(UpperCount::EMPTY, entry));
        table
    }

    /// Itself, unless a count is too large.
    pub fn exact(self) -> Result<Self> {
        self.sums.iter().try_for_each(|sums| sums.exact().map(drop))?;
        Ok(self)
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
            // Bound: in an exact table, both sides are below 2^76.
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
            if elements > most as u128 || !(1..=elements / 2).contains(&levels) {
                return None;
            }
            let sums = Sums { once, moment, twice };
            let entry = LowerCount { elements: elements as usize, levels: levels as usize, sums };
            table.add(UpperCount::EMPTY, entry);
        }
        table.exact().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_that_would_wrap_to_a_small_one_is_refused() {
        let upper = |count| UpperCount { count, ..UpperCount::EMPTY.with_level(2) };
        let lower = |count, are_counted_twice| LowerCount {
            elements: 2,
            levels: 1,
            sums: Sums::of(count, are_counted_twice),
        };
        let mut halves = upper(1 << 127);
        halves.add(halves);
        let moments = UpperCount { moment: 1 << 127, ..upper(1) };
        // In each, a product or a sum is 0 modulo 2^128.
        let cases = [
            vec![(upper(1 << 64), lower(1 << 64, false))],
            vec![(upper(1 << 64), lower(1 << 64, true))],
            vec![(upper(1), lower(1 << 127, true)); 2],
            vec![(halves, lower(1, true))],
            vec![(moments, lower(2, false))],
        ];
        for case in cases {
            let mut table = CountTable::new(4);
            case.iter().for_each(|&(upper, lower)| table.add(upper, lower));
            assert_eq!(table.exact(), Err(Error::TOO_LARGE));
        }
        let row = [4, 2, 0, 0, 1 << 127];
        assert_eq!(CountTable::from_rows(4, &[row, row]), None);
    }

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
