//! What the unit tests share.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{ConnectionGraph, Permutation};

/// Property tests that try the same cases on every run.
pub(crate) fn repeatable(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::with_cases(cases) }
}

/// A graph, with few lines so that there is symmetry to find, and a relabelling.
pub(crate) fn graphs(
    coatoms: RangeInclusive<usize>,
) -> impl Strategy<Value = (ConnectionGraph, Permutation)> {
    coatoms.prop_flat_map(|c| {
        let lines = prop::collection::vec(prop::collection::vec(0..c, 2..5), 0..3 * c);
        let images = Just((0..c as u16).collect::<Vec<_>>()).prop_shuffle();
        (lines, images).prop_map(move |(lines, images)| {
            let graph = lines.iter().fold(ConnectionGraph::new(c).unwrap(), |graph, line| {
                graph.with(line.iter().fold(0, |set, v| set | 1 << v)).unwrap_or(graph)
            });
            (graph, Permutation::from_images(&images).unwrap())
        })
    })
}
