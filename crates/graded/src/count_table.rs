//! Lattices by their numbers of elements and of levels, with a check by duality. Top and bottom count
//! neither as elements nor as levels here.
//!
//! Only the lattices with at least as many atoms as coatoms are found, and those with more stand for
//! their duals too. Those with equally many are found both ways up, which gives a check. Number the
//! levels from 0, and call the sum of the level numbers of all elements the *moment*. With n elements in
//! l levels, the moments of a lattice and its dual add up to n (l - 1). So the mean moment must be half
//! of that. A lost or repeated lattice spoils this, unless it has just that moment itself, as it does
//! if its sizes read the same both ways. Of the lattices with more atoms the check says nothing.
//!
//! No sum here comes near 2^128. Each counts lattices of at most 22 such elements, or parts of them, which
//! are fewer than 2^64, and a moment is at most 220 times as large.

use crate::error::Error;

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
    /// How many have as many atoms as there are coatoms.
    pub(crate) equal: u128,
    /// The sum of the moments of those. A lower part numbers its own levels from 0.
    pub(crate) moment: u128,
    /// How many have more atoms.
    pub(crate) more: u128,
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

    /// All that is not zero.
    pub(crate) fn entries(&self) -> impl Iterator<Item = LowerCount> {
        let width = self.most + 1;
        let filled = self.sums.iter().enumerate().filter(|(_, sums)| **sums != Sums::default());
        filled.map(move |(i, &sums)| LowerCount { elements: i % width, levels: i / width, sums })
    }

    /// Adds all ways to put one of `upper` on top of one of `lower`, unless that has too many elements.
    #[inline]
    pub(crate) fn add(&mut self, upper: UpperCount, lower: LowerCount) {
        let elements = upper.elements + lower.elements;
        let levels = upper.levels + lower.levels;
        if elements > self.most {
            return;
        }
        let Sums { equal, moment, more } = lower.sums;
        // Each element of a lower part moves down by the levels of the upper one.
        let moved_moment = moment + (upper.levels * lower.elements) as u128 * equal;
        let sums = &mut self.sums[levels * (self.most + 1) + elements];
        sums.equal += upper.count * equal;
        sums.more += upper.count * more;
        sums.moment += upper.moment * equal + upper.count * moved_moment;
    }

    /// Adds `other`.
    pub fn merge(&mut self, other: &Self) {
        other.entries().for_each(|entry| self.add(UpperCount::EMPTY, entry));
    }

    /// Each number of elements and of levels with its number of lattices, if all parts of a count are
    /// here. Otherwise the check by duality is likely to fail.
    pub fn counts(&self) -> Result<Vec<(usize, usize, u128)>, Error> {
        let mut counts = Vec::new();
        for LowerCount { elements, levels, sums } in self.entries() {
            let with_dual = (elements * (levels - 1)) as u128;
            if 2 * sums.moment != sums.equal * with_dual {
                return Err(Error::Inconsistent(
                    "the lattices with as many atoms as coatoms are not those of their duals",
                ));
            }
            counts.push((elements, levels, sums.equal + 2 * sums.more));
        }
        Ok(counts)
    }

    /// For storing: elements, levels, those with as many atoms, their moment, and those with more.
    pub fn rows(&self) -> impl Iterator<Item = [u128; 5]> {
        self.entries().map(|LowerCount { elements, levels, sums }| {
            [elements as u128, levels as u128, sums.equal, sums.moment, sums.more]
        })
    }

    /// The reverse, if the rows fit.
    pub fn from_rows(most: usize, rows: &[[u64; 5]]) -> Option<Self> {
        let mut table = Self::new(most);
        for &[elements, levels, equal, moment, more] in rows {
            if elements > most as u64 || !(1..=elements / 2).contains(&levels) {
                return None;
            }
            let sums = Sums { equal: equal.into(), moment: moment.into(), more: more.into() };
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
        let mut add = |sizes: [usize; 3]| {
            let upper = sizes.into_iter().fold(UpperCount::EMPTY, UpperCount::with_level);
            let sums = Sums { equal: 1, ..Sums::default() };
            table.add(upper, LowerCount { elements: 2, levels: 1, sums });
            table.counts()
        };
        assert!(add([2, 2, 3]).is_err());
        assert_eq!(add([2, 3, 2]), Ok(vec![(9, 4, 2)]));
    }
}
