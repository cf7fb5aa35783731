//! Draws of lattices that have no index. Each random seed is fixed, so a test that passes always does.

use std::collections::BTreeMap;

use crate::elements::{canonical, place_with_nauty};
use crate::support::Place;

/// Draws each lattice of the list 60 times on average, as nauty tells them apart, and holds Pearson's chi-square
/// within four standard deviations of its mean.
fn assert_uniform(requests: &[&str]) {
    const EXPECTED: u64 = 60;
    let Some(place) = place_with_nauty() else { return };
    for request in requests {
        let numbers =
            Vec::from_iter(request.split(' ').map_while(|word| word.parse::<usize>().ok()));
        let elements = match request.strip_prefix("--elements ") {
            Some(rest) => rest.split(' ').next().unwrap().parse().unwrap(),
            None => numbers.iter().sum::<usize>() + 2,
        };
        let lattices = |which: &str| {
            canonical(
                &place,
                &format!("rank3 lattice {request} {which} --format digraph6"),
                elements,
            )
        };
        let mut counts =
            BTreeMap::from_iter(lattices("--all").into_iter().map(|form| (form, 0u64)));
        let draws = EXPECTED * counts.len() as u64;
        for form in lattices(&format!("--random {draws} --seed 1")) {
            *counts.get_mut(&form).unwrap_or_else(|| panic!("{request}: {form} is not listed")) +=
                1;
        }
        let squares: u64 = counts.values().map(|count| count.abs_diff(EXPECTED).pow(2)).sum();
        let freedom = counts.len() as u64 - 1;
        assert!(squares / EXPECTED <= freedom + 4 * (2 * freedom).isqrt(), "{request}: {squares}");
        assert_eq!(counts.values().sum::<u64>(), draws);
    }
}

/// Wide levels under narrow ones have the large groups. The last levels here are drawn by Burnside's lemma, in
/// machine words or beyond, or from their list; and storeys of two levels by peeling, either way up.
#[test]
fn draws_by_sizes_are_uniform() {
    assert_uniform(&[
        "3 4 3",
        "2 5 4",
        "2 2 40",
        "2 3 12",
        "12 3 2",
        "2 9 2",
        "2 11 2",
        "2 3 3 3",
        "2 2 2 2 2 2",
        "1 5 5",
        "6 4 1",
        "2 3 1 3 3 1 4",
    ]);
}

#[test]
fn draws_by_elements_are_uniform() {
    assert_uniform(&[
        "--elements 1",
        "--elements 2",
        "--elements 10",
        "--elements 11 --rank 3",
        "--elements 11 --rank 5",
        "--elements 20 --rank 17",
    ]);
}

#[test]
fn draws_in_a_class_are_uniform() {
    assert_uniform(&[
        "12 5 --class semimodular",
        "4 14 --class lower-semimodular",
        "7 7 2 --class lower-semimodular",
        "3 6 7 3 --class modular",
        "4 8 6 --class modular",
        "15 8 --class geometric",
        "3 5 6 5 3 --class distributive",
        "--elements 10 --class semimodular",
        "--elements 11 --class modular",
        "--elements 14 --class modular --rank 4",
        "--elements 13 --class distributive",
        "--elements 24 --class geometric",
    ]);
}

#[test]
fn draws_depend_on_the_random_seed_alone() {
    let place = Place::new();
    for request in [
        "4 6 5 3",
        "2 3 4 1000",
        "10 12",
        "--elements 15",
        "--elements 22 --class modular",
        "3 7 8 4 --class modular",
    ] {
        let draw = |options: &str| {
            place.ok(&format!("rank3 lattice {request} --format json --random {options}"))
        };
        let many = draw("60 --seed 1 --threads 1 --no-cache");
        assert_eq!(
            draw("60 --seed 1 --threads 3 --double-check --memory-limit 300MB"),
            many,
            "{request}"
        );
        let few = draw("7 --seed 1");
        assert!(many.starts_with(&few) && few.lines().count() == 7, "{request}");
        assert_ne!(draw("7 --seed 2"), few);
    }
}

/// A few levels have nearly all frontiers. With only an equal share of the memory, they would take for ever.
#[test]
fn tall_lattices_are_drawn_in_little_memory() {
    let sizes = "4 5 5 5 5 ".to_owned() + &"2 ".repeat(190);
    let command = format!("rank3 lattice {sizes} --random 2 --memory-limit 100MB | grep -c ''");
    assert_eq!(Place::new().ok(&command), "2\n");
}

/// `index` tests the axioms before it finds that a lattice has no index.
#[test]
fn large_draws_are_lattices_of_their_sizes() {
    let place = Place::new();
    for sizes in ["3 4 5 20000", "20000 6 3", "11 20000", "13 13", "3 12 3"] {
        let json = place.ok(&format!(
            "rank3 lattice {sizes} --random 2 --seed 1 --format json | tee drawn.json"
        ));
        assert_eq!(json.matches(&format!("\"sizes\":[{}]", sizes.replace(' ', ","))).count(), 2);
        assert_eq!(place.ok("rank3 index --mark-others drawn.json"), "-\n-\n");
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let place = Place::new();
    for (arguments, word) in [
        ("15 15", "at most 14"),
        ("14 14 --memory-limit 100MB", "--memory-limit"),
        ("--elements 30 --rank 3 --memory-limit 1GB", "--memory-limit"),
        ("3 20001", "20000"),
        ("3 3 20001", "20000"),
        ("0 5", "there are no"),
        ("3 20 3", "16"),
        ("9 9 9 9 9 9", "1 hour"),
        ("--elements 23", "1 to 22"),
        ("--elements 32 --rank 3", "1 to 31"),
        ("--elements 30 --class semimodular", "1 to 27"),
        ("--elements 5 --rank 5", "there are no graded lattices of rank 5"),
        ("--elements 3 --class geometric", "there are no geometric"),
        ("3 --class distributive", "there are no distributive"),
        ("3 4 --class distributive", "there are no distributive"),
    ] {
        place.refused(&format!("rank3 lattice {arguments} --random 1"), &[word]);
    }
    place.refused("rank3 lattice --elements 22 --random 1001 --format svg", &["at most 1000"]);
}
