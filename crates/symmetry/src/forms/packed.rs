//! Simple graphs as single numbers.

use rank3_core::{Adjacency, MAX_COATOMS, all_points, pair_count};

/// A simple graph on up to 16 points: bit `v(v-1)/2 + u` stands for the edge `u < v`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedGraph(pub u128);

impl PackedGraph {
    #[inline(always)]
    pub fn new(graph: &Adjacency) -> Self {
        let mut bits = 0;
        for (v, &row) in graph.iter().enumerate() {
            bits |= u128::from(row & all_points(v)) << pair_count(v);
        }
        Self(bits)
    }

    #[inline(always)]
    pub fn adjacency(self) -> Adjacency {
        let mut lower = [0; MAX_COATOMS];
        let mut bits = self.0;
        for (v, row) in lower.iter_mut().enumerate() {
            *row = bits as u16 & all_points(v);
            bits >>= v;
        }
        let mut graph = lower;
        for (v, &earlier) in lower.iter().enumerate() {
            for (u, row) in graph.iter_mut().enumerate() {
                *row |= if earlier & 1 << u != 0 { 1 << v } else { 0 };
            }
        }
        graph
    }
}
