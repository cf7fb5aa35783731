//! Every SIMD path and every processor gives the same bytes. Otherwise the parts of a run on a mixed
//! cluster would not fit together, and an index or a seed would not name one lattice.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::{BINARY, Place, tested};

const COMMANDS: [&str; 34] = [
    // The numbering, and seeded draws.
    "lattice 6 7 --all",
    "lattice 8 1000 --index 10^22 --format json",
    "lattice 7 30 --random 300 --seed 1",
    "lattice 40 8 --random 30 --seed 2 | rank3 index -",
    "lattice 5 12 --index 4778 --format svg",
    "lattice 3 5 6 4 --random 100 --seed 1",
    "lattice 11 30 --random 100 --seed 1",
    "lattice --elements 14 --random 100 --seed 1",
    "lattice --elements 18 --class semimodular --random 100 --seed 1",
    // Parts of lists.
    "lattice --elements 16 --class modular --all --part 1/4",
    "generate -c 8 --part 3/7",
    "generate -c 10 --part 77/100000",
    "generate -c 13 --connectors 5",
    "lattice 7 9 --all --part 5/100",
    "lattice 4 4 4 --all --part 1/3",
    "lattice 3 4 3 3 --all --part 2/5",
    "lattice 3 6 6 3 --all --class semimodular --part 1/4",
    // Parts of runs.
    "run -c 7 --part 1/3",
    "run -c 7 --part 2/3 --compression zstd",
    "run -c 9 --fused --part 5/16",
    "run -c 13 --part 1/4",
    "run -m 7 --part 2/3",
    "run --graded 17 --part 1/4",
    "run --graded 19 --class semimodular --part 1/4",
    "run --graded 26 --class modular --part 2/3",
    // Parts in the cache, which `KEEP_PARTS` has begun.
    "value 4 6 5 3 5 --double-check",
    "count --sizes 3 4 5 _",
    // Results, and what they leave in the cache.
    "count -c 12",
    "census fixtures/genbgl/c7.g6.xz",
    "table --linear-spaces 11",
    "formula -m 5 --format json",
    "formula -c 4 --atoms 5 --format json",
    "count --sizes 3 4 4 _",
    "totals 15 --by-rank",
];

/// A count that is begun goes on in parts, and those stay if their sum cannot be stored.
const KEEP_PARTS: &str = "cp -r fixtures/stored/levels-v1/cache .
    cd cache/rank3/v1; mkdir levels-4.6.5.3.5 levels-3.4.5.any";

/// What each command prints, and every file that they leave.
fn results(program: &Path, no_simd: &str) -> BTreeMap<String, Vec<u8>> {
    let place = Place::of(program);
    place.ok(KEEP_PARTS);
    let mut results = BTreeMap::new();
    for command in COMMANDS {
        let printed = place.ok(&format!("export RANK3_NO_SIMD={no_simd}; rank3 -q {command}"));
        // The summary of a run has its times.
        if !command.starts_with("run") {
            assert!(!printed.is_empty(), "{command}");
            results.insert(command.to_owned(), printed.into());
        }
    }
    results.extend(place.files("runs cache"));
    results
}

#[test]
fn numbering_draws_and_parts_are_the_same_bytes() {
    let ours = results(BINARY.as_ref(), "0");
    // What else is worth caching depends on the speed of the machine.
    let begun = ["4.6.5.3.5-round2", "4.6.5.3.5-round3", "3.4.5.any-round2"];
    let is_begun = |name: &str| begun.iter().any(|round| name.contains(round));
    let is_due = |name: &str| !name.starts_with("cache/") || is_begun(name);
    assert_eq!(ours.keys().filter(|name| is_begun(name)).count(), 3 * 32);
    assert!(ours.keys().filter(|name| name.starts_with("runs/")).count() > 20);

    let is_other_program = tested() != Path::new(BINARY);
    for no_simd in is_other_program.then_some("0").into_iter().chain(["1"]) {
        let theirs = results(&tested(), no_simd);
        let differs = |name: &&String| match (ours.get(*name), theirs.get(*name)) {
            (Some(ours), Some(theirs)) => ours != theirs,
            _ => is_due(name),
        };
        let different = BTreeSet::from_iter(ours.keys().chain(theirs.keys()).filter(differs));
        assert!(different.is_empty(), "with RANK3_NO_SIMD={no_simd}: {different:?}");
    }
}

#[test]
fn the_switch_forces_the_plain_path() {
    let place = Place::new();
    let path = |value: &str| {
        place.ok(&format!("RANK3_NO_SIMD={value} rank3 --help | sed -n 's/^SIMD in use: //p'"))
    };
    assert!(["1", "true", "YES"].iter().all(|value| path(value).starts_with("none.")));
    if path("").starts_with("none.") {
        return crate::support::skip("AVX2 or NEON");
    }
    assert!(["0", "false", "No"].iter().all(|value| path(value) == path("")));
}
