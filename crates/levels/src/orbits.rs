//! The connectors of some upper levels, gathered into orbits of an automorphism, and their conflicts.

use rank3_core::{Permutation, PointSet};

use crate::bits::Bits;
use crate::connectors::Connector;
use crate::upper::Upper;

/// A graph whose vertices are orbits of connectors. Two are joined if they have members that are not
/// compatible. An orbit has the number of its first member, and the lists are by those numbers.
#[derive(Clone, Default)]
pub struct Orbits<const W: usize> {
    /// The orbits whose members are compatible among themselves.
    pub usable: Bits<W>,
    /// The connectors in each.
    pub members: Vec<Bits<W>>,
    /// The neighbours of each, among other numbers that are not usable.
    pub rows: Vec<Bits<W>>,
    /// The points that the members cover.
    pub covers: Vec<PointSet>,
    /// The number of members. It is at most the order of a permutation of 16 points, 140.
    pub lengths: Vec<u8>,
    pub(crate) points: usize,
    /// For each set of points that is a connector, its number.
    number_of: Vec<u16>,
    /// For each connector, the number of its orbit, its points, and those that it conflicts with.
    first: Vec<u16>,
    pub(crate) sets: Vec<PointSet>,
    pub(crate) conflicts: Vec<Bits<W>>,
}

impl<const W: usize> Orbits<W> {
    /// Takes up to 64 `W` connectors. [`Self::gather`] must follow.
    #[inline]
    pub fn assign(&mut self, upper: &Upper, connectors: &[Connector]) {
        let count = connectors.len();
        assert!(count <= 64 * W, "the sets of connectors are too narrow");
        self.points = upper.points();
        self.sets.clear();
        self.sets.extend(connectors.iter().map(|connector| connector.points));
        self.number_of.resize(1 << upper.points(), 0);
        self.conflicts.clear();
        for (i, one) in connectors.iter().enumerate() {
            self.number_of[usize::from(one.points)] = i as u16;
            // A word at a time, which then stays in a register.
            let mut row = [0; W];
            let chunks = connectors.chunks(64).zip(self.conflicts.chunks_mut(64));
            for (word, (others, their_rows)) in row.iter_mut().zip(chunks) {
                for (other, its_row) in others.iter().zip(their_rows).rev() {
                    let conflict = !upper.has_least_or_none(one.up & other.up);
                    *word = *word << 1 | u64::from(conflict);
                    its_row.insert_if(conflict, i);
                }
            }
            self.conflicts.push(Bits(row));
        }
        // There is always an entry 0, which `few_items` reads even if there is no connector.
        let count = count.max(1);
        if self.rows.len() < count {
            self.members = vec![Bits::EMPTY; count];
            self.rows = vec![Bits::EMPTY; count];
            self.covers = vec![0; count];
            self.lengths = vec![0; count];
            self.first = vec![0; count];
        }
    }

    /// Becomes the orbits of `g`, which is an automorphism of the upper levels.
    #[inline]
    pub fn gather(&mut self, g: &Permutation) {
        let moves = *g != Permutation::IDENTITY;
        let mut left: Bits<W> = (0..self.sets.len()).collect();
        self.usable = Bits::EMPTY;
        while let Some(first) = left.next() {
            let mut members = Bits::EMPTY;
            let mut row = Bits::EMPTY;
            let mut covers = 0;
            let mut length = 0;
            let mut member = first;
            loop {
                members.insert(member);
                self.first[member] = first as u16;
                row = row | self.conflicts[member];
                covers |= self.sets[member];
                length += 1;
                if moves {
                    member = self.image(member, g);
                }
                if member == first {
                    break;
                }
            }
            left = left - members;
            self.usable.insert_if((row & members).is_empty(), first);
            self.members[first] = members;
            self.rows[first] = row;
            self.covers[first] = covers;
            self.lengths[first] = length;
        }
    }

    /// The number of the connector on the points of `set`, if there is one.
    #[inline]
    pub(crate) fn number(&self, set: PointSet) -> Option<usize> {
        // The entries of other sets are left from before.
        let number = usize::from(self.number_of[usize::from(set)]);
        (self.sets.get(number) == Some(&set)).then_some(number)
    }

    #[inline]
    pub(crate) fn image(&self, connector: usize, g: &Permutation) -> usize {
        usize::from(self.number_of[usize::from(g.image_of_set(self.sets[connector]))])
    }

    /// Where an automorphism that commutes with `g` takes an orbit.
    #[inline]
    pub(crate) fn image_of_orbit(&self, orbit: usize, commuting: &Permutation) -> usize {
        usize::from(self.first[self.image(orbit, commuting)])
    }
}
