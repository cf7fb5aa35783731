//! What the catalogue, the families and the placements all ask of a connection graph.

use rank3_core::{Adjacency, ConnectionGraph, edges, pair_count};
use rank3_symmetry::PackedGraph;

use crate::error::Error;

/// At most 36 bits, for 9 points.
pub(crate) fn packed(graph: &Adjacency) -> u64 {
    PackedGraph::new(graph).0 as u64
}

/// `graph` with the packed `pairs` as further connectors.
pub(crate) fn with_pairs(mut graph: ConnectionGraph, pairs: u64) -> Result<ConnectionGraph, Error> {
    let added = edges(PackedGraph(pairs.into()).adjacency()).try_for_each(|pair| graph.push(pair));
    added.map(|()| graph).map_err(|_| Error::Inconsistent)
}

/// r + s: the atoms that a connection graph takes before any loner is free.
pub(crate) fn shift_of(graph: &ConnectionGraph) -> usize {
    graph.connector_count() + graph.isolated().count_ones() as usize
}

/// A bound on r + s.
pub(crate) fn most_shift(points: usize) -> usize {
    pair_count(points) + points
}
