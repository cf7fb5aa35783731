//! The lattices are lattices, and index undoes lattice.

use std::collections::HashMap;

use num_bigint::BigUint;
use proptest::prelude::{Just, Strategy};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rank3_core::{Cancellation, ConnectionGraph, GradedLattice, Lattice};
use rank3_formats::to_json;
use rank3_numbering::{Catalogue, Enumerator};
use rank3_symmetry::Group;

fn enumerator(c: usize, a: usize) -> Enumerator {
    Enumerator::new(Catalogue::new(c.min(a), &Cancellation::new()).unwrap(), c, a).unwrap()
}

/// From the cover relations alone: all maximal chains have length 3, and all joins and meets exist.
fn assert_graded_lattice(json: &str, c: usize, a: usize) {
    let object: serde_json::Value = serde_json::from_str(json).unwrap();
    let covers: Vec<(usize, usize)> = serde_json::from_value(object["covers"].clone()).unwrap();
    let n = object["elements"].as_array().unwrap().len();
    for flip in [false, true] {
        let covers: Vec<_> =
            covers.iter().map(|&(x, y)| if flip { (y, x) } else { (x, y) }).collect();
        let mut above: Vec<u32> = (0..n).map(|x| 1 << x).collect();
        let mut ranks = vec![0; n];
        for &(x, y) in covers.iter().cycle().take(3 * covers.len()) {
            above[x] |= above[y];
            ranks[y] = ranks[y].max(ranks[x] + 1);
        }
        assert!(covers.iter().all(|&(x, y)| ranks[y] == ranks[x] + 1));
        let sizes = [0, 1, 2, 3].map(|rank| ranks.iter().filter(|&&r| r == rank).count());
        assert_eq!(sizes, if flip { [1, c, a, 1] } else { [1, a, c, 1] });
        assert!(above.iter().all(|x| above.iter().all(|y| above.contains(&(x & y)))));
    }
}

fn shuffled(lattice: &Lattice, runner: &mut TestRunner) -> Lattice {
    let mut order =
        |n| Just((0..n).collect::<Vec<usize>>()).prop_shuffle().new_tree(runner).unwrap().current();
    let coatoms = order(lattice.coatoms());
    let atoms = order(lattice.atoms());
    let covers = lattice.covers().iter().map(|&(coatom, atom)| (coatoms[coatom], atoms[atom]));
    Lattice::new(coatoms.len(), atoms.len(), covers.collect()).unwrap()
}

#[test]
fn every_small_lattice_meets_the_axioms_and_is_found_again() {
    let mut runner = TestRunner::deterministic();
    for (c, a) in (2..=13).flat_map(|sum| (1..sum).map(move |c| (c, sum - c))) {
        let mut lattices = enumerator(c, a);
        for index in (1..=u64::try_from(lattices.count()).unwrap()).map(BigUint::from) {
            let lattice = lattices.lattice(&index).unwrap();
            assert_graded_lattice(
                &to_json(&GradedLattice::numbered(index.clone(), &lattice)),
                c,
                a,
            );
            assert_eq!(lattices.index(&shuffled(&lattice, &mut runner)).unwrap(), index);
        }
    }
}

#[test]
fn index_undoes_lattice_at_8_coatoms_and_1000_atoms() {
    let mut lattices = enumerator(8, 1000);
    let mut runner = TestRunner::deterministic();
    // Kohonen, arXiv:1804.03679.
    assert_eq!(lattices.count().to_string(), "87178719353101913391613");
    // The first and last seeds are the empty and the complete graph, with the largest group.
    let ends =
        [1u64, 2, 1000, 1 << 30].into_iter().flat_map(|i| [i.into(), lattices.count() + 1u8 - i]);
    let indices: Vec<BigUint> = ends.chain(lattices.random_indices(0).take(1000)).collect();
    let mut orders = Vec::new();
    for index in indices {
        let lattice = lattices.lattice(&index).unwrap();
        assert_eq!(lattices.index(&shuffled(&lattice, &mut runner)).unwrap(), index);
        let lines = lattice
            .covers()
            .chunk_by(|one, next| one.1 == next.1)
            .filter(|covers| covers.len() > 1);
        let lines: Vec<u16> =
            lines.map(|covers| covers.iter().map(|cover| 1 << cover.0).sum()).collect();
        orders.push(Group::of(&ConnectionGraph::from_connectors(8, &lines).unwrap()).order());
    }
    assert!([1, 2, 4, 40320].iter().all(|order| orders.contains(order)));
}

#[test]
fn ties_among_loners_on_symmetric_graphs_are_told_apart() {
    // With few atoms nearly every placement has ties, which large samples almost never have.
    let mut lattices = enumerator(8, 12);
    let mut runner = TestRunner::deterministic();
    for index in lattices.random_indices(1).take(3000) {
        let lattice = lattices.lattice(&index).unwrap();
        assert_eq!(lattices.index(&shuffled(&lattice, &mut runner)).unwrap(), index);
    }
}

#[test]
fn samples_are_uniform() {
    // R(4,5) = 68, from Kohonen.
    let mut hits: HashMap<BigUint, i64> = HashMap::new();
    enumerator(4, 5)
        .random_indices(9)
        .take(68_000)
        .for_each(|index| *hits.entry(index).or_default() += 1);
    assert!(hits.len() == 68 && hits.contains_key(&1u8.into()) && hits.contains_key(&68u8.into()));
    // Chi-squared with 67 degrees of freedom exceeds 109 once in a thousand.
    assert!(hits.values().map(|hits| (hits - 1000).pow(2)).sum::<i64>() < 109 * 1000);
}
