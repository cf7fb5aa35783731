//! The worker against a slow and obvious twin, and against groups from the literature.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{CensusError, ConnectionGraph, CycleIndex, Permutation, factorial, points};
use rank3_worker::{Tally, cycle_index};

/// Tries every permutation that maps what it has of each connector into one of the same size.
fn by_brute_force(graph: &ConnectionGraph) -> CycleIndex {
    fn extend(c: usize, lines: &[u16], images: &mut Vec<u8>, found: &mut Vec<Permutation>) {
        let fits = |&line: &u16| {
            let image =
                points(line).filter_map(|v| images.get(v)).fold(0u16, |set, v| set | 1 << v);
            let holds =
                |&other: &u16| other & image == image && other.count_ones() == line.count_ones();
            image == 0 || lines.iter().any(holds)
        };
        if !lines.iter().all(fits) {
            return;
        }
        if images.len() == c {
            return found.push(Permutation::from_images(images).unwrap());
        }
        for next in 0..c as u8 {
            if !images.contains(&next) {
                images.push(next);
                extend(c, lines, images, found);
                images.pop();
            }
        }
    }
    let mut found = Vec::new();
    extend(graph.coatoms(), &graph.connectors().collect::<Vec<_>>(), &mut Vec::new(), &mut found);
    CycleIndex::new(found.iter().map(|g| (g.cycle_type(graph.coatoms()), 1))).unwrap()
}

/// Unions of orbits of a random permutation, so that most have symmetry.
fn graphs(
    coatoms: std::ops::RangeInclusive<usize>,
    least_lines: usize,
) -> impl Strategy<Value = ConnectionGraph> {
    coatoms.prop_flat_map(move |c| {
        let lines = prop::collection::vec(
            prop::collection::vec(0..c, 2..5),
            least_lines..least_lines + 2 * c,
        );
        let images = Just((0..c as u8).collect::<Vec<_>>()).prop_shuffle();
        (lines, images, 1..7).prop_map(move |(lines, images, power)| {
            let root = Permutation::from_images(&images).unwrap();
            let g = (1..power).fold(root, |g, _| g.then(&root));
            lines.iter().fold(ConnectionGraph::new(c).unwrap(), |graph, line| {
                let line = line.iter().fold(0, |set, v| set | 1 << v);
                let mut orbit = std::iter::successors(Some(line), |&set| {
                    Some(g.image_of_set(set)).filter(|&s| s != line)
                });
                orbit.try_fold(graph, |graph, line| graph.with(line)).unwrap_or(graph)
            })
        })
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(400) })]

    #[test]
    fn small_graphs_match_the_twin(graph in graphs(1..=8, 0)) {
        prop_assert_eq!(cycle_index(&graph), by_brute_force(&graph));
    }

    #[test]
    fn large_graphs_match_the_twin(graph in graphs(9..=12, 150)) {
        // The twin lists the group, so it cannot follow on the few huge ones.
        let index = cycle_index(&graph);
        prop_assume!(index.order() < 5000);
        prop_assert_eq!(index, by_brute_force(&graph));
    }
}

fn order(c: usize, lines: impl IntoIterator<Item = u16>) -> u64 {
    let mut lines: Vec<u16> = lines.into_iter().collect();
    lines.sort();
    lines.dedup();
    cycle_index(&ConnectionGraph::from_connectors(c, &lines).unwrap()).order()
}

#[test]
fn famous_groups_have_their_textbook_orders() {
    let pairs = |n: u16| (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
    assert_eq!(order(16, []), factorial(16));
    assert_eq!(order(16, (0..8).map(|i| 3 << (2 * i))), factorial(8) << 8);
    // PG(2,2), PG(3,2) and PG(2,3).
    let projective = |n| pairs(n).map(|(u, v)| 1 << u | 1 << v | 1 << (((u + 1) ^ (v + 1)) - 1));
    assert_eq!(order(7, projective(7)), 168);
    assert_eq!(order(15, projective(15)), 20160);
    assert_eq!(
        order(13, (0..13).map(|i| [0, 1, 3, 9].iter().fold(0, |set, d| set | 1 << ((i + d) % 13)))),
        5616
    );
    // The 4-cube, and the Clebsch graph.
    let cayley = |keep: fn(u32) -> bool| {
        pairs(16).filter(move |(u, v)| keep((u ^ v).count_ones())).map(|(u, v)| 1 << u | 1 << v)
    };
    assert_eq!(order(16, cayley(|weight| weight == 1)), 384);
    assert_eq!(order(16, cayley(|weight| weight == 1 || weight == 4)), 1920);
}

#[test]
fn a_tally_refuses_mixed_sizes_and_overflow() {
    let graph = |c| ConnectionGraph::new(c).unwrap();
    let mut tally = Tally::new();
    tally.add(&graph(3));
    tally.add(&graph(4));
    assert!(matches!(tally.census(), Err(CensusError::Coatoms(..))));
    let mut tally = Tally::new();
    tally.add_alike(&graph(3), [(0, u64::MAX.into()), (0, 1)]);
    assert_eq!(tally.census(), Err(CensusError::Overflow));
}
