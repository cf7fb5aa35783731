//! Rank 4 by its ends, and the table that needs both methods.

use crate::support::{Place, root};

#[test]
fn the_table_has_the_totals_of_separate_programs_and_is_what_the_results_say() {
    let place = Place::new();
    // From two separate programs, which agreed. Neither they nor these values are published.
    let totals = [0, 0, 0, 0, 1, 3, 8, 22, 69, 220, 763, 2780, 10679, 43082, 182380];
    let expected: String = (1..).zip(totals).map(|(n, total)| format!("{n} {total}\n")).collect();
    assert_eq!(place.ok("rank3 table --rank 4 --max-sum 13 --totals"), expected);
    assert_eq!(
        place.ok("rank3 table --rank 4 --max-sum 4"),
        "1 1 1 1\n1 1 2 1\n1 2 1 1\n2 1 1 1\n"
    );
    assert_eq!(place.ok("rank3 table --rank 4 --max-sum 0 --totals"), "1 0\n2 0\n");
    for (name, options) in [("rank4-table.txt", ""), ("rank4-totals.txt", "--totals")] {
        let recorded = std::fs::read_to_string(root().join("docs/results").join(name)).unwrap();
        assert!(
            recorded
                .starts_with(&place.ok(&format!("rank3 table --rank 4 --max-sum 18 {options}"))),
            "{name}"
        );
    }
}

#[test]
fn a_value_takes_the_cheaper_method_and_a_double_check_takes_both() {
    let place = Place::new();
    let cached = |name: &str| place.path(&format!("cache/rank3/v1/{name}")).exists();
    // From a separate program, not published.
    assert_eq!(place.ok("rank3 value 3 12 3; rank3 value 5 5 5"), "124599\n180779\n");
    place.ok("rank3 value 2 10 3; rank3 value 7 5 7");
    assert!(
        cached("ends-c2-a3")
            && !cached("middle-m10")
            && !cached("ends-c7-a7")
            && !cached("ends-c5-a5")
    );
    assert!(
        place.both("rank3 value 5 5 5 --double-check").1.contains("the same counts by the ends")
            && cached("ends-c5-a5")
    );
    assert_eq!(
        place.ok("rank3 count -c 4 --atoms 3"),
        place.ok("rank3 count -c 3 --atoms 4 --no-cache")
    );
    assert_eq!(place.ok("rank3 count -c 9 --atoms 1"), place.ok("rank3 count -c 9"));
    for command in ["value 20 5 20", "value 6 12 6", "value 3 1001 3"] {
        let warnings = place.both(&format!("rank3 {command} --double-check -q")).1;
        assert!(warnings.contains("no double check"), "{command}");
    }
}

#[test]
fn pari_reads_the_formula_in_m() {
    let Some(place) = Place::with(&["gp"]) else { return };
    place.ok("rank3 formula -c 5 --atoms 4 --format pari > r.gp");
    let counts = place.ok("rank3 count -c 5 --atoms 4 --max-middle 300");
    place.write("check.gp", "read(\"r.gp\"); s = gf + O(x^301);
        for(n = 1, 300, print(n, \" \", R(n))); for(n = 1, 300, print(n, \" \", polcoef(s, n))); print(R(10^50))\n");
    assert!(
        place.ok("gp -q -f < check.gp") == counts.repeat(2) + &place.ok("rank3 value 5 10^50 4")
    );
    assert!(place.ok("rank3 formula -c 2 --atoms 3").contains("R(2,m-1,3)"));
}

#[test]
fn a_wrong_series_under_a_true_checksum_is_caught_by_the_other_method() {
    let place = Place::new();
    place.ok("rank3 count -c 3 --atoms 3");
    place.forge("ends-c3-a3", "sed '3s/^0 1 /0 2 /'");
    place.refused("rank3 count -c 3 --atoms 3", &["two methods", "R(3,1,3)"]);
    assert!(
        ["ends-c3-a3", "middle-m1"]
            .iter()
            .all(|name| !place.path("cache/rank3/v1").join(name).exists())
    );
    assert_eq!(place.ok("rank3 value 3 12 3"), "124599\n");
}

#[test]
fn a_long_case_resumes() {
    let Some(place) = Place::with_shim() else { return };
    let pieces =
        || place.list("cache/rank3/v1").iter().filter(|name| name.starts_with("piece-")).count();
    // One part is stored among the fixtures, so that a change in the split is noticed.
    place.ok("cp -r fixtures/stored/ends-v1/cache .");
    let mut running = place.start_held("rank3 count -c 6 --atoms 7 --threads 1", 1, "piece-");
    assert!(running.until(|| pieces() > 1) && running.stop(libc::SIGKILL));
    let (counts, notes) = place.both("rank3 count -c 6 --atoms 7 --max-middle 5");
    assert!(notes.contains("Resuming") && pieces() == 0);
    assert!(counts.ends_with(&place.ok("rank3 value 6 5 7 --no-cache")));
    let stored = place.read("cache/rank3/v1/ends-c3-a3");
    assert_eq!(place.ok("rank3 value 3 12 3"), "124599\n");
    assert_eq!(place.read("cache/rank3/v1/ends-c3-a3"), stored);
}

#[test]
fn a_new_part_has_the_bytes_of_the_stored_one() {
    let Some(place) = Place::with_shim() else { return };
    let part = "cache/rank3/v1/piece-ends-c6-a7-0-of-32";
    let mut running = place.start_held("rank3 count -c 6 --atoms 7 --threads 1", 1, "piece-");
    assert!(running.until(|| place.path(part).exists()));
    assert_eq!(place.read(part), place.read(&format!("fixtures/stored/ends-v1/{part}")));
}

#[test]
fn what_neither_method_reaches_is_refused_at_once() {
    let place = Place::new();
    for command in [
        "value 7 11 8",
        "value 10^30 10^30 2",
        "count -c 7 --atoms 8",
        "formula -c 17 --atoms 1",
        "table --rank 4 --max-sum 26",
    ] {
        place.refused(&format!("rank3 {command}"), &["m <= 10", "c + a <= 14"]);
    }
    place.refused("rank3 count -c 3 -m 3 --atoms 3", &["cannot be used with"]);
    place.refused("rank3 count -c 3 --max-middle 3", &["--atoms"]);
    place.refused("rank3 count -c 3 --max-atoms 3 --max-middle 3", &["cannot be used with"]);
    place.refused("rank3 count -c 3 --atoms 3 --partial", &["cannot be used with"]);
    assert!(!place.path("cache").exists());
}
