//! The worker against a slow and obvious method, and against groups from the literature.

use std::sync::{LazyLock, Mutex};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{ConnectionGraph, CycleIndex, Permutation, factorial, points};
use rank3_worker::{Classifier, Tally};

/// One classifier serves all graphs, so it would show if two cycle indices shared a class.
fn cycle_index(graph: &ConnectionGraph) -> CycleIndex {
    static CLASSIFIER: LazyLock<Mutex<Classifier>> = LazyLock::new(Mutex::default);
    let mut classifier = CLASSIFIER.lock().unwrap();
    let class = classifier.class_of(graph);
    classifier.cycle_indices()[class].clone()
}

/// Tries every permutation that keeps the size of the line through each pair, 0 if there is none.
fn by_brute_force(graph: &ConnectionGraph) -> CycleIndex {
    let c = graph.coatoms();
    let mut sizes = [[0; 16]; 16];
    for line in graph.connectors() {
        points(line).for_each(|u| points(line).for_each(|v| sizes[u][v] = line.count_ones()));
    }
    let mut partial: Vec<Vec<u16>> = vec![Vec::new()];
    for v in 0..c {
        let fits = |images: &[u16], next: u16| {
            !images.contains(&next)
                && (0..v).all(|u| sizes[u][v] == sizes[usize::from(images[u])][usize::from(next)])
        };
        let longer = partial.iter().flat_map(|images| {
            (0..c as u16)
                .filter(|&next| fits(images, next))
                .map(|next| [images, &[next][..]].concat())
        });
        partial = longer.collect();
    }
    let candidates = partial.iter().map(|images| Permutation::from_images(images).unwrap());
    let automorphisms = candidates.filter(|g| graph.relabelled(g) == *graph);
    CycleIndex::new(automorphisms.map(|g| (g.cycle_type(c), 1))).unwrap()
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
        let images = Just((0..c as u16).collect::<Vec<_>>()).prop_shuffle();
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
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(200) })]

    #[test]
    fn small_graphs_match_brute_force(graph in graphs(1..=8, 0)) {
        prop_assert_eq!(cycle_index(&graph), by_brute_force(&graph));
    }

    #[test]
    fn large_graphs_match_brute_force(graph in graphs(9..=16, 12)) {
        // Brute force lists the partial maps, which are too many where most pairs look alike.
        let index = cycle_index(&graph);
        let pairs = rank3_core::pair_count(graph.coatoms());
        prop_assume!(index.order() < 5000 && (pairs / 6..pairs * 2 / 3).contains(&graph.connector_count()));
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
    assert_eq!(order(16, cayley(|ones| ones == 1)), 384);
    assert_eq!(order(16, cayley(|ones| ones == 1 || ones == 4)), 1920);
}

#[test]
fn a_tally_refuses_mixed_sizes_and_overflow() {
    let graph = |c| ConnectionGraph::new(c).unwrap();
    let mut tally = Tally::default();
    tally.add(&graph(3));
    tally.add(&graph(4));
    assert!(tally.census().unwrap_err().message().contains("cannot be counted together"));
    let mut tally = Tally::default();
    tally.add_alike(&graph(3), [(0, u64::MAX.into()), (0, 1)]);
    assert!(tally.census().unwrap_err().message().contains("2^64"));
}
