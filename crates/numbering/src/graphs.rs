//! What the catalogue, the families and the placements all ask of a connection graph.

use rank3_core::{Adjacency, ConnectionGraph, Error, PointSet, Result, edges, pair_count};
use rank3_symmetry::PackedGraph;

/// The error for anything that cannot happen with a true catalogue.
pub(crate) fn inconsistent() -> Error {
    Error::self_check("the catalogue does not agree with the generator")
}

/// At most 36 bits, for 9 points.
pub(crate) fn packed(graph: &Adjacency) -> u64 {
    PackedGraph::new(graph).0 as u64
}

pub(crate) fn with_lines(points: usize, lines: &[PointSet]) -> Result<ConnectionGraph> {
    ConnectionGraph::from_connectors(points, lines).map_err(|_| inconsistent())
}

/// `graph` with the packed `pairs` as further connectors.
pub(crate) fn with_pairs(mut graph: ConnectionGraph, pairs: u64) -> Result<ConnectionGraph> {
    let added = edges(PackedGraph(pairs.into()).adjacency()).try_for_each(|pair| graph.push(pair));
    added.map(|()| graph).map_err(|_| inconsistent())
}

/// r + s: the atoms that a connection graph takes before any loner is free.
pub(crate) fn shift_of(graph: &ConnectionGraph) -> usize {
    graph.connector_count() + graph.isolated().count_ones() as usize
}

/// A bound on r + s.
pub(crate) fn most_shift(points: usize) -> usize {
    pair_count(points) + points
}
