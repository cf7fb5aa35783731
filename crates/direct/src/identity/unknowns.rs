//! The graphs that a batch did not find in the tables, each once, sorted into layers.

use rank3_symmetry::PackedGraph;
use rustc_hash::FxHashMap;

use super::peeler::Peeler;
use super::table::hash;
use crate::threads;

/// Fewer graphs than this are not worth waking another thread for.
const LEAST_IN_SIEVE: usize = 1024;

/// The graphs with one remainder of their hash, so that threads can sift side by side.
struct Sieve {
    /// For each graph, which of this sieve's layers it is in, and its position there.
    places: FxHashMap<(u64, u64), (u32, u32)>,
    /// For each of those layers, which it is of all, and where this sieve begins in it.
    offsets: Vec<(usize, usize)>,
}

pub(super) struct Unknowns {
    sieves: Vec<Sieve>,
    /// Those that are not empty, lowest first.
    pub(super) layers: Vec<Vec<PackedGraph>>,
}

fn halves(graph: PackedGraph) -> (u64, u64) {
    (graph.0 as u64, (graph.0 >> 64) as u64)
}

fn sieve_of(graph: PackedGraph, sieves: usize) -> usize {
    (hash(graph) as u16 as usize * sieves) >> 16
}

impl Unknowns {
    pub(super) fn new(peeler: &Peeler, lists: &[&[PackedGraph]]) -> Self {
        let total: usize = lists.iter().map(|list| list.len()).sum();
        let count = total.div_ceil(LEAST_IN_SIEVE).min(rayon::current_num_threads());
        let sift = |sieve: usize| {
            let mut places = FxHashMap::with_capacity_and_hasher(total / count, Default::default());
            let mut layers: Vec<(usize, Vec<PackedGraph>)> = Vec::new();
            let graphs = lists.iter().copied().flatten();
            for &graph in graphs.filter(|&&graph| sieve_of(graph, count) == sieve) {
                places.entry(halves(graph)).or_insert_with(|| {
                    let layer = peeler.layer(graph);
                    let i = layers.iter().position(|known| known.0 == layer).unwrap_or_else(|| {
                        layers.push((layer, Vec::new()));
                        layers.len() - 1
                    });
                    layers[i].1.push(graph);
                    (i as u32, layers[i].1.len() as u32 - 1)
                });
            }
            (places, layers)
        };
        let sifted = threads::map(0..count, sift);
        let present = sifted.iter().flat_map(|(_, layers)| layers).map(|layer| layer.0);
        let mut present = Vec::from_iter(present);
        present.sort_unstable();
        present.dedup();
        let mut unknowns = Self { sieves: Vec::new(), layers: vec![Vec::new(); present.len()] };
        for (places, layers) in sifted {
            let append = |(layer, graphs): (usize, Vec<PackedGraph>)| {
                let number = present.partition_point(|&lower| lower < layer);
                let offset = unknowns.layers[number].len();
                unknowns.layers[number].extend(graphs);
                (number, offset)
            };
            let offsets = layers.into_iter().map(append).collect();
            unknowns.sieves.push(Sieve { places, offsets });
        }
        unknowns
    }

    /// The layer of one of the graphs, and its position there.
    #[inline]
    pub(super) fn place(&self, graph: PackedGraph) -> (usize, usize) {
        let sieve = &self.sieves[sieve_of(graph, self.sieves.len())];
        let (layer, position) = sieve.places[&halves(graph)];
        let (layer, offset) = sieve.offsets[layer as usize];
        (layer, offset + position as usize)
    }
}
