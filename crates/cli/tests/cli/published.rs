//! The numbers of Kohonen's paper and of the OEIS.

use sha2::{Digest, Sha256};

use crate::support::{Place, assert_published, skip};

/// Graphs, cycle indices and trivial actions for c = 1 to 9: arXiv:1804.03679, and c = 1 by hand.
const TABLE: [[u64; 3]; 9] = [
    [1, 1, 1],
    [2, 1, 0],
    [5, 2, 0],
    [16, 6, 0],
    [72, 11, 2],
    [592, 26, 101],
    [10808, 38, 4716],
    [552251, 87, 400840],
    [82856695, 142, 74449534],
];

fn check_run(place: &Place, c: usize, folder: &str, options: &str) {
    place.ok(&format!("rank3 run -c {c} --dir {folder} {options}"));
    let counts = place.read(&format!("{folder}/counts.txt"));
    let summary = place.json(&format!("{folder}/summary.json"));
    assert_published(c, &counts);
    assert_eq!(
        ["graphs", "cycle_indices", "trivial"].map(|key| summary[key].as_u64().unwrap()),
        TABLE[c - 1]
    );
    assert_eq!(counts, place.ok(&format!("rank3 count -c {c} --method direct")));
}

#[test]
fn runs_up_to_8_coatoms_give_the_paper() {
    let place = Place::new();
    for c in 1..=8 {
        check_run(&place, c, &format!("kept{c}"), "");
        check_run(&place, c, &format!("fused{c}"), "--fused");
        assert!(place.list(&format!("fused{c}/graphs")).is_empty());
        assert_published(c, &place.ok(&format!("rank3 count -c {c} --method graphs")));
    }
}

#[test]
fn real_genbgl_archives_give_the_paper() {
    let place = Place::new();
    for c in 1..=7 {
        check_run(&place, c, &format!("c{c}"), &format!("fixtures/genbgl/c{c}.g6.xz"));
    }
}

#[test]
fn a_fused_run_of_9_coatoms_gives_the_paper() {
    check_run(&Place::new(), 9, "c9", "--fused");
}

#[test]
#[ignore = "slow"]
fn a_run_of_9_coatoms_gives_the_paper_and_memory_stays_flat() {
    let place = Place::new();
    check_run(&place, 9, "c9", "");
    if !place.run("command time -f %M true").status.success() {
        return skip("GNU time");
    }
    place.ok("rank3 run -c 8 --dir c8");
    let peak = |c: usize| {
        place.ok(&format!(
            "cat c{c}/graphs/* | command time -f %M -o peak rank3 count --threads 2 -"
        ));
        place.read("peak").trim().parse::<u64>().unwrap()
    };
    let small = peak(8);
    let large = peak(9);
    assert!(large < small + small / 2, "{small} kB at c = 8, {large} kB at c = 9");
}

#[test]
fn tables_are_the_oeis_b_files() {
    let place = Place::new();
    // A300260, by J. Kohonen.
    let digest = Sha256::digest(place.ok("rank3 table --max-sum 21"));
    assert_eq!(
        format!("{digest:x}"),
        "744c8d2feb8a2ffb71cdac3c442d0dbe918f6dd2e81a788975cb70d03fa3cbb2"
    );
    // A300221, by J. Kohonen.
    let totals = [
        0, 0, 0, 1, 2, 4, 8, 18, 38, 88, 210, 528, 1396, 3946, 11896, 38644, 135790, 518645,
        2160112, 9832013, 48945468, 266458643,
    ];
    let expected: String = (1..).zip(totals).map(|(n, total)| format!("{n} {total}\n")).collect();
    assert_eq!(place.ok("rank3 table --max-sum 20 --totals"), expected);
}

#[test]
fn single_values_use_duality_and_the_closed_form() {
    let place = Place::new();
    assert_eq!(place.ok("rank3 value 1000 9"), "1775181449515604936706800068\n");
    assert_eq!(place.ok("rank3 value 5 1000000"), "911451918774522871241702\n");
    assert_eq!(place.ok("rank3 value 10^100 2"), format!("1{}\n", "0".repeat(100)));
    assert_eq!(place.ok("rank3 value 5 0; rank3 value 5 2; rank3 value 1 1"), "0\n5\n1\n");
    assert_eq!(
        place.ok("rank3 count -c 5 --max-atoms 1000000 | tail -n 1"),
        "1000000 911451918774522871241702\n"
    );
}
