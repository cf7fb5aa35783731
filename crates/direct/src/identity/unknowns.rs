//! The graphs that a batch did not find in the tables, each once, sorted into layers.

use rank3_symmetry::PackedGraph;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::peel::{LAYERS, Peeler};
use super::table::hash;

/// Fewer graphs than this are not worth waking another thread for.
const SHARE: usize = 1024;

/// The graphs with one remainder of their hash, so that threads can sift side by side.
struct Share {
    /// The layer of each graph, and its position among this share's graphs in that layer.
    places: FxHashMap<(u64, u64), (u32, u32)>,
    /// Where this share begins in each layer.
    offsets: Vec<usize>,
}

pub(super) struct Unknowns {
    shares: Vec<Share>,
    /// Lowest first.
    pub(super) layers: Vec<Vec<PackedGraph>>,
}

fn halves(graph: PackedGraph) -> (u64, u64) {
    (graph.0 as u64, (graph.0 >> 64) as u64)
}

fn share_of(graph: PackedGraph, shares: usize) -> usize {
    (hash(graph) as u16 as usize * shares) >> 16
}

impl Unknowns {
    pub(super) fn new(peeler: &Peeler, lists: &[&[PackedGraph]]) -> Self {
        let total: usize = lists.iter().map(|list| list.len()).sum();
        let count = total.div_ceil(SHARE).min(rayon::current_num_threads());
        let sift = |share: usize| {
            let mut places = FxHashMap::with_capacity_and_hasher(total / count, Default::default());
            let mut layers = vec![Vec::new(); LAYERS];
            for &graph in
                lists.iter().copied().flatten().filter(|&&graph| share_of(graph, count) == share)
            {
                places.entry(halves(graph)).or_insert_with(|| {
                    let layer = peeler.layer(graph);
                    layers[layer].push(graph);
                    (layer as u32, layers[layer].len() as u32 - 1)
                });
            }
            (places, layers)
        };
        let mut unknowns = Self { shares: Vec::new(), layers: vec![Vec::new(); LAYERS] };
        for (places, layers) in (0..count).into_par_iter().map(sift).collect::<Vec<_>>() {
            unknowns
                .shares
                .push(Share { places, offsets: unknowns.layers.iter().map(Vec::len).collect() });
            for (all, some) in unknowns.layers.iter_mut().zip(layers) {
                all.extend(some);
            }
        }
        unknowns
    }

    /// The layer of one of the graphs, and its position there.
    #[inline]
    pub(super) fn place(&self, graph: PackedGraph) -> (usize, usize) {
        let share = &self.shares[share_of(graph, self.shares.len())];
        let (layer, position) = share.places[&halves(graph)];
        (layer as usize, share.offsets[layer as usize] + position as usize)
    }
}
