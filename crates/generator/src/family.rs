//! Families: many graphs that differ only in pairs which their common group fixes.

use std::ops::RangeInclusive;

use rank3_core::{ConnectionGraph, Permutation, PointSet, all_points, binomials, members};

use crate::listed_group::PairSet;

/// A base graph, and *free* pairs of which any subset may be added.
///
/// The members are pairwise non-isomorphic, and all have the automorphism group and the isolated
/// coatoms of the base. So a family can be counted without listing it.
#[derive(Clone, Debug)]
pub struct Family<'a> {
    pub coatoms: usize,
    /// The connectors of the base.
    pub connectors: &'a [PointSet],
    pub(crate) pairs: &'a [PointSet],
    pub(crate) free: PairSet,
    /// How many free pairs a member may have, given the range of connectors.
    pub(crate) additions: RangeInclusive<usize>,
    /// If the group has at most two elements and the walk knows it, as it mostly does: the one that generates it.
    pub involution: Option<&'a Permutation>,
}

impl Family<'_> {
    /// The graph with no free pair. It is outside the range of connectors if it has too few.
    #[inline]
    pub fn base(&self) -> ConnectionGraph {
        ConnectionGraph::from_connectors(self.coatoms, self.connectors).expect("a generated graph")
    }

    #[inline]
    pub fn isolated(&self) -> PointSet {
        self.connectors.iter().fold(all_points(self.coatoms), |isolated, line| isolated & !line)
    }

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

    pub fn members(&self) -> impl Iterator<Item = ConnectionGraph> {
        let base = self.base();
        let free = Vec::from_iter(self.free_pairs());
        let is_in_range =
            |subset: &PairSet| self.additions.contains(&(subset.count_ones() as usize));
        (0..1 << free.len()).filter(is_in_range).map(move |subset| {
            members(subset).fold(base, |graph, i| graph.with(free[i]).expect("a free pair"))
        })
    }
}
