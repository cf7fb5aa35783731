//! Normal forms of simple graphs, sixteen at a time: one lane a graph, one vector a point.
//!
//! This needs no shuffles and has no branch on the data. It refines for a fixed number of rounds,
//! and where points are still tied it marks one and refines again, without backtracking. That is
//! canonical whenever the ties are orbits, which is nearly always. Otherwise a graph has a few
//! forms, and a table holds it a few times. A form is always the whole graph, relabelled, so equal
//! forms are isomorphic.

use rank3_core::{Adjacency, all_points, pair_count, points};

use super::packed::PackedGraph;
use crate::constants::{ATTEMPTS, MARK, ROUND, ROUNDS, START};
use crate::refine::mix;
use crate::simd::{Array, Kernel, Lanes, dispatch_long};

const LANES: usize = 16;

/// A graph with tied points that are not twins, one of which is now marked in `marks`.
#[derive(Clone, Copy)]
struct Tied {
    position: usize,
    marks: Array,
}

/// Computes many normal forms at once, and holds the scratch space for it.
#[derive(Default)]
pub struct BatchForms {
    forms: Vec<PackedGraph>,
    tied: Vec<Tied>,
    still_tied: Vec<Tied>,
}

impl BatchForms {
    /// For each graph, a normal form of the edges that lie in a triangle.
    ///
    /// No point from `size` on may have an edge. In a form, points come by decreasing degree.
    pub fn triangle_core_forms(&mut self, graphs: &[Adjacency], size: usize) -> &[PackedGraph] {
        match size {
            ..=8 => dispatch_long(Batch::<8>(graphs, self)),
            9 => dispatch_long(Batch::<9>(graphs, self)),
            10 => dispatch_long(Batch::<10>(graphs, self)),
            11 => dispatch_long(Batch::<11>(graphs, self)),
            12 => dispatch_long(Batch::<12>(graphs, self)),
            13 => dispatch_long(Batch::<13>(graphs, self)),
            _ => dispatch_long(Batch::<16>(graphs, self)),
        }
        &self.forms
    }
}

struct Batch<'a, const N: usize>(&'a [Adjacency], &'a mut BatchForms);

impl<const N: usize> Kernel for Batch<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self(graphs, BatchForms { forms, tied, still_tied }) = self;
        forms.resize(graphs.len(), PackedGraph(0));
        let zero = L::splat(0);
        let mut core = Cores { rows: [zero; N], edges: [[zero; N]; N] };
        for attempt in 0..ATTEMPTS {
            still_tied.clear();
            let count = if attempt == 0 { graphs.len() } else { tied.len() };
            for first in (0..count).step_by(LANES) {
                let mut rows = [zero; LANES];
                let mut marks = [zero; LANES];
                let mut positions = [0; LANES];
                for lane in 0..LANES {
                    // Spare lanes repeat the last graph.
                    positions[lane] = (first + lane).min(count - 1);
                    if attempt > 0 {
                        let item = &tied[positions[lane]];
                        positions[lane] = item.position;
                        marks[lane] = L::load(&item.marks);
                    }
                    rows[lane] = L::load(&graphs[positions[lane]]);
                }
                if attempt > 0 {
                    marks = L::transpose(marks);
                }
                core.assign(&L::transpose(rows));
                let keys = core.keys(&marks);
                let (places, unsettled) = core.sort(&keys, &mut marks);
                let packed = L::transpose(core.packed(&places));
                for lane in 0..LANES {
                    let words = packed[lane].store();
                    let mut bits = 0;
                    for (i, &word) in words.iter().enumerate().take(8) {
                        bits |= u128::from(word) << (16 * i);
                    }
                    forms[positions[lane]] = PackedGraph(bits);
                }
                let marks = L::transpose(marks);
                for lane in points(unsettled & all_points(LANES.min(count - first))) {
                    still_tied.push(Tied { position: positions[lane], marks: marks[lane].store() });
                }
            }
            std::mem::swap(tied, still_tied);
        }
    }
}

/// Sixteen graphs, each cut down to the edges that lie in a triangle.
struct Cores<L, const N: usize> {
    rows: [L; N],
    /// Entry (v, u) is set in the lanes of the graphs that have this edge.
    edges: [[L; N]; N],
}

// The loops run over pairs of points and index several arrays by both.
#[allow(clippy::needless_range_loop)]
impl<L: Lanes, const N: usize> Cores<L, N> {
    #[inline(always)]
    fn assign(&mut self, graphs: &[L; LANES]) {
        for v in 0..N {
            let row = graphs[v];
            for u in 0..v {
                let edge = row.contains(u).without(row.and(graphs[u]).equals(L::splat(0)));
                self.edges[v][u] = edge;
                self.edges[u][v] = edge;
            }
        }
        let mut singletons = [L::splat(0); N];
        for v in 0..N {
            singletons[v] = L::splat(1 << v);
        }
        self.rows = self.over_neighbours(&singletons);
    }

    /// For each point, the sum of `values` over its neighbours.
    #[inline(always)]
    fn over_neighbours(&self, values: &[L; N]) -> [L; N] {
        let mut sums = [L::splat(0); N];
        for v in 0..N {
            let mut sum = L::splat(0);
            for u in 0..N {
                sum = sum.add(self.edges[v][u].and(values[u]));
            }
            sums[v] = sum;
        }
        sums
    }

    /// Signed keys that order the points by decreasing degree, and then by a hash.
    #[inline(always)]
    fn keys(&self, marks: &[L; LANES]) -> [L; N] {
        let negated_degrees = self.over_neighbours(&[L::splat(u16::MAX); N]);
        let mut hashes = negated_degrees;
        for v in 0..N {
            hashes[v] = mix(mix(hashes[v].add(marks[v]).add(L::splat(START))));
        }
        for _ in 0..ROUNDS {
            let sums = self.over_neighbours(&hashes);
            for v in 0..N {
                hashes[v] = mix(sums[v].add(hashes[v].shl::<2>()).add(L::splat(ROUND)));
            }
        }
        for v in 0..N {
            hashes[v] = negated_degrees[v].add(L::splat(7)).shl::<12>().or(hashes[v].shr::<4>());
        }
        hashes
    }

    /// The place of each point, as a set of one, and the lanes in which that is a matter of chance.
    /// For those lanes `marks` becomes the keys, with the first point of the first such tie marked.
    #[inline(always)]
    fn sort(&self, keys: &[L; N], marks: &mut [L; LANES]) -> ([L; N], u16) {
        let zero = L::splat(0);
        let never = L::splat(0x7fff);
        let mut places = [L::splat(1); N];
        let mut tied = [zero; N];
        for v in 0..N {
            let mut place = L::splat(1);
            for u in 0..v {
                let later = keys[u].greater(keys[v]);
                places[u] = places[u].add(places[u].and(later));
                place = place.add(place.without(later));
                let differ = self.rows[u].xor(self.rows[v]).without(L::splat(1 << u | 1 << v));
                tied[u] = tied[u].or(keys[u].equals(keys[v]).without(differ.equals(zero)));
            }
            places[v] = place;
        }
        let mut least = never;
        let mut unmarked = zero;
        for v in 0..N {
            let better = tied[v].and(least.greater(keys[v]));
            least = least.without(better).or(keys[v].and(better));
            unmarked = unmarked.or(tied[v]);
        }
        let unsettled = unmarked.support();
        for v in 0..N {
            let marked = unmarked.and(keys[v].equals(least));
            unmarked = unmarked.without(marked);
            marks[v] = keys[v].add(marked.and(L::splat(MARK)));
        }
        (places, unsettled)
    }

    /// The bits of [`PackedGraph`], in 16-bit words.
    #[inline(always)]
    fn packed(&self, places: &[L; N]) -> [L; LANES] {
        let renamed = self.over_neighbours(places);
        let mut words = [L::splat(0); LANES];
        for place in 1..N {
            let mut row = L::splat(0);
            for v in 0..N {
                row = row.or(renamed[v].and(places[v].equals(L::splat(1 << place))));
            }
            let row = row.and(L::splat((1 << place) - 1));
            let word = pair_count(place) / 16;
            let shift = pair_count(place) % 16;
            words[word] = words[word].or(row.mul(L::splat(1 << shift)));
            words[word + 1] = words[word + 1].or(row.mul_high(L::splat(1 << shift)));
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rank3_core::{ConnectionGraph, Permutation, edges};

    use super::*;
    use crate::Group;
    use crate::simd::{dispatch, run_plain};

    fn canonical(graph: &Adjacency) -> ConnectionGraph {
        let graph =
            ConnectionGraph::from_connectors(16, &edges(*graph).collect::<Vec<_>>()).unwrap();
        graph.relabelled(&Group::of(&graph).canonical_labelling())
    }

    proptest! {
        #![proptest_config(crate::testing::repeatable(200))]

        #[test]
        fn forms_are_the_cores_relabelled_on_any_lanes(
            size in 3..=16usize,
            bits in prop::collection::vec(any::<u128>(), 0..40),
            images in Just((0..16).collect::<Vec<u16>>()).prop_shuffle(),
        ) {
            let unpack = |bits| PackedGraph(bits & ((1 << pair_count(size)) - 1)).adjacency();
            let graphs: Vec<Adjacency> = bits.into_iter().map(unpack).collect();
            let forms = BatchForms::default().triangle_core_forms(&graphs, size).to_vec();
            let mut plain = BatchForms::default();
            run_plain(Batch::<16>(&graphs, &mut plain));
            prop_assert_eq!(&forms, &plain.forms);
            dispatch(Batch::<16>(&graphs, &mut plain));
            prop_assert_eq!(&forms, &plain.forms);
            for (graph, form) in graphs.iter().zip(&forms) {
                let core: Adjacency = std::array::from_fn(|v| {
                    points(graph[v]).filter(|&u| graph[u] & graph[v] != 0).fold(0, |row, u| row | 1 << u)
                });
                prop_assert_eq!(canonical(&form.adjacency()), canonical(&core));
                prop_assert!(form.adjacency().is_sorted_by_key(|row| row.count_zeros()));
            }
            let shuffle = Permutation::from_images(&images).unwrap();
            let shuffled: Vec<_> = graphs.iter().map(|graph| shuffle.image_of_graph(graph)).collect();
            let again = plain.triangle_core_forms(&shuffled, 16);
            prop_assert!(forms.iter().zip(again).filter(|(one, other)| one != other).count() <= 1);
        }
    }
}
