//! Families: many graphs that differ only in pairs which their common group fixes.

use std::ops::{ControlFlow, RangeInclusive};

use rank3_core::{
    ConnectionGraph, MAX_COATOMS, Permutation, PointSet, all_points, binomials, pair_count,
};

use crate::listed_group::{PairSet, members};

const MOST_CONNECTORS: usize = pair_count(MAX_COATOMS);

/// A base graph, and *free* pairs of which any subset may be added.
///
/// The members are pairwise non-isomorphic, and all have the automorphism group and the isolated
/// coatoms of the base. So a family can be counted without listing it.
#[derive(Clone, Debug)]
pub struct Family<'a> {
    pub(crate) coatoms: usize,
    pub(crate) connectors: &'a [PointSet],
    pub(crate) pairs: &'a [PointSet],
    pub(crate) free: PairSet,
    /// How many free pairs a member may have, given the range of connectors.
    pub(crate) additions: RangeInclusive<usize>,
    /// If the walk knows the group, and it has at most two elements: the one that generates it.
    pub(crate) involution: Option<&'a Permutation>,
}

impl Family<'_> {
    /// The graph with no free pair. It is outside the range of connectors if it has too few.
    #[inline]
    pub fn base(&self) -> ConnectionGraph {
        ConnectionGraph::from_connectors(self.coatoms, self.connectors).expect("a generated graph")
    }

    /// The connectors of the base, in the order in which each member has them.
    #[inline]
    #[doc(hidden)]
    pub fn connectors(&self) -> &[PointSet] {
        self.connectors
    }

    /// The number of coatoms.
    #[inline]
    #[doc(hidden)]
    pub fn coatoms(&self) -> usize {
        self.coatoms
    }

    /// The coatoms that lie on no connector.
    #[inline]
    #[doc(hidden)]
    pub fn isolated(&self) -> PointSet {
        self.connectors.iter().fold(all_points(self.coatoms), |isolated, line| isolated & !line)
    }

    /// The permutation that generates the group, if that has one or two elements and the generator knows it. It does
    /// for most families.
    #[inline]
    #[doc(hidden)]
    pub fn involution(&self) -> Option<&Permutation> {
        self.involution
    }

    /// The free pairs.
    pub fn free_pairs(&self) -> impl Iterator<Item = PointSet> {
        members(self.free).map(|pair| self.pairs[pair])
    }

    /// Each number of connectors, with the number of members that have it.
    #[inline]
    pub fn sizes(&self) -> impl Iterator<Item = (usize, u128)> {
        let row = binomials(self.free.count_ones() as usize);
        self.additions
            .clone()
            .map_while(|added| Some((self.connectors.len() + added, *row.get(added)?)))
    }

    /// Hands the connectors of each member to `visit`, until that breaks.
    ///
    /// They come by size, since lines of one length that differ only at the end compress best.
    #[inline]
    pub fn graphs<B>(
        &self,
        mut visit: impl FnMut(&[PointSet]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.free == 0 {
            return visit(self.connectors);
        }
        let mut free = [0; MOST_CONNECTORS];
        let mut count = 0;
        for pair in self.free_pairs() {
            free[count] = pair;
            count += 1;
        }
        let base = self.connectors.len();
        let mut connectors = [0; MOST_CONNECTORS];
        connectors[..base].copy_from_slice(self.connectors);
        let mut chosen = [0u8; MOST_CONNECTORS];
        for size in self.additions.clone().take_while(|&size| size <= count) {
            // Combinations in lexicographic order: fill from `place` on with `next` and up.
            let mut refill = Some((0, 0));
            while let Some((place, next)) = refill {
                for (i, pair) in (place..size).zip(next..count) {
                    chosen[i] = pair as u8;
                    connectors[base + i] = free[pair];
                }
                visit(&connectors[..base + size])?;
                let movable = (0..size).rfind(|&i| usize::from(chosen[i]) + size - i < count);
                refill = movable.map(|i| (i, usize::from(chosen[i]) + 1));
            }
        }
        ControlFlow::Continue(())
    }
}
