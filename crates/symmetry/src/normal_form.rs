//! A normal form for simple graphs: the key of the direct method's tables.
//!
//! It follows one branch of the search tree. That is canonical whenever the cells that refinement
//! leaves are orbits, which is nearly always. Otherwise a graph has a few forms, and a table holds
//! it a few times. The form is always the whole graph, relabelled, so equal forms are isomorphic.

use rank3_core::{Adjacency, MAX_COATOMS, all_points, pair_count, points};

use crate::lanes::{Kernel, Lanes, dispatch};
use crate::refine::{Partition, Weights, relabel, twins};

/// A simple graph on up to 16 points: bit `v(v-1)/2 + u` stands for the edge `u < v`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedGraph(pub u128);

impl PackedGraph {
    /// Packs `graph`.
    #[inline(always)]
    pub fn new(graph: &Adjacency) -> Self {
        Self::of_first::<MAX_COATOMS>(graph)
    }

    #[inline(always)]
    fn of_first<const N: usize>(graph: &Adjacency) -> Self {
        let mut bits = 0;
        for (v, &row) in graph.iter().enumerate().take(N) {
            bits |= u128::from(row & all_points(v)) << pair_count(v);
        }
        Self(bits)
    }

    /// Unpacks the graph.
    pub fn adjacency(self) -> Adjacency {
        let mut graph = [0; MAX_COATOMS];
        for v in 1..MAX_COATOMS {
            graph[v] = (self.0 >> pair_count(v)) as u16 & all_points(v);
            for u in points(graph[v]) {
                graph[u] |= 1 << v;
            }
        }
        graph
    }
}

/// The normal form of the edges of `graph` that lie in a triangle.
///
/// No point from `order` on may have an edge. In the form, points come by decreasing degree: the
/// isolated ones are last, and the last of the others has the least degree.
#[inline]
pub fn triangle_core_form(graph: &Adjacency, order: usize) -> PackedGraph {
    match order {
        ..=9 => dispatch(CoreForm::<9>(graph)),
        10 => dispatch(CoreForm::<10>(graph)),
        11 => dispatch(CoreForm::<11>(graph)),
        12 => dispatch(CoreForm::<12>(graph)),
        13 => dispatch(CoreForm::<13>(graph)),
        _ => dispatch(CoreForm::<16>(graph)),
    }
}

struct CoreForm<'a, const N: usize>(&'a Adjacency);

impl<const N: usize> Kernel for CoreForm<'_, N> {
    type Output = PackedGraph;

    #[inline(always)]
    fn run<L: Lanes>(self) -> PackedGraph {
        let graph = L::load(self.0);
        let mut two_steps = L::splat(0);
        for u in 0..N {
            two_steps = two_steps.or(graph.contains(u).and(L::splat(self.0[u])));
        }
        let graph = graph.and(two_steps);

        // With all bits set, an edge has the weight -1.
        let mut weights = Weights::<L, N>::zero();
        weights.add(graph, u16::MAX);
        let colours = weights.totals().add(L::splat(15));
        let mut partition = Partition::<L, N>::by(colours, weights.hash(colours));
        if partition.tied() != 0 {
            let twins = twins::<L, N>(graph);
            while partition.unsettled(twins) != 0 {
                let mut finer = partition.split(weights.hash(partition.colours));
                if finer.same_as(&partition) {
                    let cell = finer.first_cell(finer.unsettled(twins));
                    let chosen = twins.store()[cell.trailing_zeros() as usize % 16] & cell;
                    finer = finer.individualise(cell, chosen);
                }
                partition = finer;
            }
        }
        PackedGraph::of_first::<N>(&relabel::<L, N>(graph, &partition.places().store()))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rank3_core::{ConnectionGraph, Permutation};

    use super::*;
    use crate::Group;
    use crate::lanes::run_plain;

    fn canonical(graph: &Adjacency) -> ConnectionGraph {
        let edges =
            (0..16).flat_map(|v| points(graph[v] & all_points(v)).map(move |u| 1 << u | 1 << v));
        let graph = ConnectionGraph::from_connectors(16, &edges.collect::<Vec<_>>()).unwrap();
        graph.relabelled(&Group::of(&graph).canonical_labelling())
    }

    proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn the_form_is_the_core_relabelled(
            order in 3..=16usize,
            bits: u128,
            images in Just((0..16).collect::<Vec<u8>>()).prop_shuffle(),
        ) {
            let graph = PackedGraph(bits & ((1 << pair_count(order)) - 1)).adjacency();
            let form = triangle_core_form(&graph, order);
            prop_assert_eq!(form, run_plain(CoreForm::<16>(&graph)));
            let core: Adjacency = std::array::from_fn(|v| {
                points(graph[v]).filter(|&u| graph[u] & graph[v] != 0).fold(0, |row, u| row | 1 << u)
            });
            prop_assert_eq!(canonical(&form.adjacency()), canonical(&core));
            prop_assert!(form.adjacency().is_sorted_by_key(|row| row.count_zeros()));
            let shuffled = Permutation::from_images(&images).unwrap().image_of_graph(&graph);
            prop_assert_eq!(form, triangle_core_form(&shuffled, 16));
        }
    }
}
