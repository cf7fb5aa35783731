//! A normal form for a simple graph together with one of its automorphisms.
//!
//! Like the form of plain graphs, it follows one branch of the search tree, and equal forms are
//! always isomorphic.

use rank3_core::{Adjacency, MAX_COATOMS, Permutation, PointSet};

use super::packed::PackedGraph;
use crate::constants::{JOINED, SEEN_BY_SUCCESSOR, SUCCESSOR};
use crate::refine::{Partition, Relations, relabel, twins};
use crate::simd::{Array, Kernel, Lanes, SINGLETONS, dispatch_long};

/// A graph without isolated points, and an automorphism whose cycles are runs of consecutive points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InvariantForm {
    /// The edges in the low 120 bits. Two halves keep the alignment, and so table entries, small.
    graph: [u64; 2],
    /// The points that go to their successor. Each other point goes to the start of its run.
    links: PointSet,
}

impl InvariantForm {
    pub fn adjacency(&self) -> Adjacency {
        PackedGraph(u128::from(self.graph[0]) | u128::from(self.graph[1]) << 64).adjacency()
    }

    pub fn automorphism(&self) -> Permutation {
        let mut images = [0; MAX_COATOMS];
        let mut start = 0;
        for v in 0..MAX_COATOMS as u16 {
            images[usize::from(v)] = match self.links >> v & 1 {
                1 => v + 1,
                _ => std::mem::replace(&mut start, v + 1),
            };
        }
        Permutation::from_images(&images).expect("disjoint runs")
    }
}

/// A permutation, with what the normal form needs to know of its cycles.
pub struct Automorphism {
    pub g: Permutation,
    pub fixed: PointSet,
    /// The image of each point, as a set of one.
    successor: Array,
    lengths: Array,
    /// Entry (u, v) is the number of steps from u to v, or [`FAR`].
    distances: [Array; MAX_COATOMS],
}

const FAR: u16 = 1 << 10;

impl Automorphism {
    pub fn new(g: Permutation) -> Self {
        let mut successor = [0; 16];
        let mut lengths = [0; 16];
        let mut fixed = 0;
        let mut distances = [[FAR; 16]; 16];
        for u in 0..MAX_COATOMS {
            let mut v = u;
            while distances[u][v] == FAR {
                distances[u][v] = lengths[u];
                v = g.image(v);
                lengths[u] += 1;
            }
            successor[u] = 1 << g.image(u);
            fixed |= successor[u] & 1 << u;
        }
        Self { g, fixed, successor, lengths, distances }
    }
}

/// The normal form of `graph` and its `automorphism`, with isolated points dropped.
#[inline]
pub fn invariant_form(graph: &Adjacency, automorphism: &Automorphism) -> InvariantForm {
    match graph.iter().fold(0, |present, row| present | row) {
        ..0x400 => dispatch_long(Form::<10>(graph, automorphism)),
        0x400..0x1000 => dispatch_long(Form::<12>(graph, automorphism)),
        _ => dispatch_long(Form::<16>(graph, automorphism)),
    }
}

struct Form<'a, const N: usize>(&'a Adjacency, &'a Automorphism);

impl<const N: usize> Kernel for Form<'_, N> {
    type Output = InvariantForm;

    #[inline(always)]
    fn run<L: Lanes>(self) -> InvariantForm {
        let Self(rows, automorphism) = self;
        let graph = L::load(rows);
        let present = graph.support();
        let fixed = automorphism.fixed;
        let successor = L::load(&automorphism.successor).and(L::splat(present));
        let lengths = L::load(&automorphism.lengths).and(L::members(present));
        let mut relations = Relations::<L, N>::zero();
        relations.add(graph, JOINED);
        relations.add(successor, SUCCESSOR);
        for (relation, &row) in relations.0.iter_mut().zip(rows) {
            let unseen = successor.and(L::splat(row)).equals(L::splat(0));
            *relation = relation.add(L::splat(SEEN_BY_SUCCESSOR).without(unseen));
        }

        // Isolated points go last, and need no order among themselves.
        let absent = L::members(!present);
        let colours = relations.totals().add(lengths.shl::<5>());
        let mut partition =
            Partition::<L, N>::by(absent.and(L::splat(1)), relations.hash(colours).without(absent));
        let alike = twins::<L, N>(graph).and(L::members(fixed)).and(L::splat(fixed));
        let alike = alike.or(absent).or(L::load(&SINGLETONS));
        while partition.unsettled(alike) != 0 {
            let class = partition.first_class(partition.unsettled(alike));
            let chosen = alike.store()[class.trailing_zeros() as usize % 16] & class;
            partition = partition.individualise(class, chosen);
            loop {
                let finer = partition.split(relations.hash(partition.colours).without(absent));
                let done = finer.same_as(&partition) || finer.unsettled(alike) == 0;
                partition = finer;
                if done {
                    break;
                }
            }
        }
        let (places, links) = along_cycles::<L, N>(partition.places(), present, automorphism);
        let bits = PackedGraph::new(&relabel::<L, N>(graph, &places)).0;
        InvariantForm { graph: [bits as u64, (bits >> 64) as u64], links }
    }
}

/// Turns a ranking of the points into one in which each cycle is a run, from its earliest point.
#[inline(always)]
fn along_cycles<L: Lanes, const N: usize>(
    ranking: L,
    present: PointSet,
    automorphism: &Automorphism,
) -> (Array, PointSet) {
    // The rank of the earliest point of the cycle, and then the distance from there.
    let starts = ranking.shl::<4>().store();
    let mut keys = L::splat(FAR);
    for (distances, &start) in automorphism.distances.iter().zip(&starts).take(N) {
        keys = keys.min(L::load(distances).add(L::splat(start)));
    }
    let mut places = L::splat(0);
    for &key in keys.store().iter().take(N) {
        places = places.sub(keys.greater(L::splat(key)));
    }
    let steps = keys.and(L::splat(15)).add(L::splat(1));
    let goes_on = L::load(&automorphism.lengths).greater(steps).support() & present;
    let places = places.store();
    let mut links = 0;
    for (v, &place) in places.iter().enumerate().take(N) {
        links |= (goes_on >> v & 1) << (place % 16);
    }
    (places, links)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rank3_core::CycleType;

    use super::*;
    use crate::simd::run_plain;

    /// An invariant graph: the union of the orbits of some pairs.
    fn invariant_graphs(degree: usize) -> impl Strategy<Value = (Adjacency, Permutation)> {
        let pairs = prop::collection::vec((0..degree, 0..degree), 0..2 * degree);
        (prop::sample::select(CycleType::all(degree)), pairs).prop_map(|(cycle_type, pairs)| {
            let g = cycle_type.representative();
            let mut graph = [0; 16];
            for (mut u, mut v) in pairs.into_iter().filter(|(u, v)| u != v) {
                while graph[u] >> v & 1 == 0 {
                    graph[u] |= 1 << v;
                    graph[v] |= 1 << u;
                    u = g.image(u);
                    v = g.image(v);
                }
            }
            (graph, g)
        })
    }

    proptest! {
        #![proptest_config(crate::testing::repeatable(500))]

        #[test]
        fn simd_and_plain_lanes_agree((graph, g) in invariant_graphs(16)) {
            prop_assert_eq!(invariant_form(&graph, &Automorphism::new(g)), run_plain(Form::<16>(&graph, &Automorphism::new(g))));
        }

        #[test]
        fn some_relabelling_gives_the_form((graph, g) in invariant_graphs(6)) {
            let form = invariant_form(&graph, &Automorphism::new(g));
            let image = form.adjacency();
            let h = form.automorphism();
            let symmetric = crate::Group::of(&rank3_core::ConnectionGraph::new(6).unwrap());
            let found = symmetric.elements().iter().any(|p| {
                p.image_of_graph(&graph) == image
                    && (0..6).all(|v| graph[v] == 0 || p.image(g.image(v)) == h.image(p.image(v)))
            });
            prop_assert!(found);
        }
    }
}
