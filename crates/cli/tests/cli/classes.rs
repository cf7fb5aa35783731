//! The classes, as commands. The crate `graded` has the tests of their mathematics.

use crate::interface::checkout;
use crate::resuming::identities;
use crate::support::{Place, root};

/// The first terms of `class`, as far as they are published.
fn published(place: &Place, class: &str, terms: usize) -> String {
    let prefix = format!("{} ", class.trim_start_matches("lower-"));
    let all = place.read("fixtures/published/classes.txt");
    all.split_inclusive('\n').filter_map(|line| line.strip_prefix(&prefix)).take(terms).collect()
}

fn assert_totals(cases: &[(&str, usize)]) {
    let place = Place::new();
    for &(class, n) in cases {
        let totals = place.ok(&format!("rank3 totals {n} --class {class}"));
        assert_eq!(totals, published(&place, class, n), "{class}");
    }
}

#[test]
fn the_totals_have_the_published_terms() {
    let classes = ["semimodular", "lower-semimodular", "modular", "distributive", "geometric"];
    assert_totals(&[1, 2, 3, 5, 6, 9].map(|n| classes.map(|class| (class, n))).concat());
    assert_totals(&Vec::from_iter(classes.into_iter().zip([21, 18, 28, 45, 32])));
}

#[test]
#[ignore = "slow"]
fn the_totals_have_most_published_terms() {
    assert_totals(&[("semimodular", 26), ("modular", 36), ("distributive", 60), ("geometric", 37)]);
}

#[test]
fn the_results_in_the_manual_begin_with_the_published_terms() {
    let place = Place::new();
    let results =
        [("semimodular", 229202), ("modular", 6981), ("distributive", 6982), ("geometric", 281574)];
    for (class, number) in results {
        let terms = std::fs::read_to_string(root().join(format!("docs/results/b{number:06}.txt")));
        assert!(terms.unwrap().starts_with(&published(&place, class, usize::MAX)), "{class}");
    }
}

#[test]
fn the_totals_by_rank_are_sums_of_values() {
    let place = Place::new();
    for class in ["semimodular", "distributive", "geometric"] {
        let by_rank = place.ok(&format!("rank3 totals 16 --by-rank --class {class}"));
        let values =
            format!("for c in $(seq 13); do rank3 value $c $((14 - c)) --class {class}; done");
        let sum = place.ok(&format!("{values} | awk '{{ sum += $1 }} END {{ print sum }}'"));
        assert_eq!(by_rank.contains(&format!("\n16 3 {sum}")), sum != "0\n", "{class}");
        assert!(
            place
                .ok(&format!("rank3 totals 16 --rank 3 --class {class}"))
                .ends_with(&format!("\n16 {sum}"))
        );
    }
    // A chain with one square in it, at any of 198 places.
    assert!(place.ok("rank3 totals 201 --rank 199 --class modular").ends_with("200 1\n201 198\n"));
}

#[test]
fn sizes_and_lists_are_the_right_way_up() {
    let place = Place::new();
    // The two atoms of a semimodular lattice have a join, and under three coatoms the third has one of them or
    // both. With two coatoms, one must be above all three atoms.
    let values = "for class in semimodular lower-semimodular; do
        rank3 value 3 2 --class $class; rank3 value 2 3 --class $class; done";
    assert_eq!(place.ok(values), "2\n1\n1\n2\n");
    // The linear spaces on 5 points but the line, by their lines.
    let spaces = place.ok("rank3 count --sizes _ 5 --class geometric | grep -v ' 0$'");
    assert_eq!(spaces, "5 1\n6 1\n8 1\n10 1\n");
    let lattice: serde_json::Value =
        serde_json::from_str(&place.ok("rank3 lattice 6 4 --all --class geometric --format json"))
            .unwrap();
    assert_eq!(lattice["sizes"], serde_json::json!([6, 4]));
    // Each listed lattice is one of all those with its sizes, and no two are the same.
    let indices =
        "rank3 lattice 6 5 --all --class semimodular | rank3 index -c 6 - | sort -u | grep -c ''";
    assert_eq!(place.ok(indices), place.ok("rank3 value 6 5 --class semimodular"));
    assert!(place.ok("rank3 lattice 7 7 --all --class modular --format svg").ends_with("</svg>\n"));
}

#[test]
fn a_list_that_would_not_end_begins_at_once() {
    let first =
        "{ rank3 lattice 10 20 30 --all --class lower-semimodular || true; } | sed 3q | grep -c ''";
    assert_eq!(Place::new().ok(first), "3\n");
}

#[test]
fn storeys_multiply_and_wide_levels_work() {
    let place = Place::new();
    let value = |question: &str| {
        place.ok(&format!("rank3 value {question}")).trim().parse::<u64>().unwrap()
    };
    let class = |sizes: &str| value(&format!("{sizes} --class modular"));
    assert_eq!(class("3 4 3 1 10^30 1 2 60 2"), class("3 4 3") * class("2 60 2"));
    // Two broods with one point in common, and 59 loners between them; or one brood, and an atom under one point.
    assert_eq!(class("2 60 2"), 29 + 2);
    let answers = [
        "3 --class distributive",
        "2 1 2 --class distributive",
        "3 1 3 --class geometric",
        "3 0 --class modular",
    ];
    assert_eq!(answers.map(value), [0, 1, 0, 0]);
}

#[test]
fn nauty_finds_no_two_listed_lattices_alike() {
    let Some(place) = Place::with(&["labelg", "underlyingg"]) else { return };
    let cases = [
        ("3 6 6 3", "semimodular"),
        ("5 11 5", "modular"),
        ("3 5 6 6 4 2", "distributive"),
        ("17 9", "geometric"),
        ("3 20 3", "lower-semimodular"),
    ];
    for (sizes, class) in cases {
        let parts = format!(
            "for i in 0 1 2; do rank3 lattice {sizes} --all --class {class} --part $i/3; done"
        );
        let levels = sizes.split(' ').chain(["1", "1"]).zip('a'..);
        let colours: String =
            levels.map(|(size, colour)| colour.to_string().repeat(size.parse().unwrap())).collect();
        let different =
            format!("{parts} | underlyingg -q | labelg -q -f{colours} | sort -u | grep -c ''");
        let count = place.ok(&format!("rank3 value {sizes} --class {class}"));
        assert_eq!(
            [place.ok(&different), place.ok(&format!("{parts} | grep -c ''"))],
            [count.clone(), count],
            "{sizes}"
        );
    }
}

#[test]
fn a_run_goes_in_parts_and_keeps_to_its_class() {
    let place = checkout();
    place.ok("for i in 0 2; do rank3 run --graded 22 --class modular --part $i/3; done");
    place.refused("rank3 run --graded 22 --class modular --merge", &["part 1/3 is missing"]);
    assert!(place.ok("rank3 status").contains("runs/modular-n22: modular, n = 22"));
    for other in ["--class distributive", ""] {
        place.refused(
            &format!("rank3 run --graded 22 {other} --dir runs/modular-n22"),
            &["other parameters"],
        );
    }
    assert!(place.both("make graded=22 class=modular").1.contains("Resuming: 2 of 3"));
    assert_eq!(place.read("runs/modular-n22/counts.txt"), published(&place, "modular", 22));
    let summary = place.json("runs/modular-n22/summary.json");
    assert_eq!([&summary["class"], &summary["check"]], ["modular", "duality"]);
    assert!(place.ok("rank3 run --graded 12 --class geometric").contains("orbit sums"));
    assert_eq!(place.json("runs/geometric-n12/summary.json")["check"], "audit");
    place.ok("rm runs/modular-n22/manifest");
    place.refused(
        "rank3 run --graded 22 --class geometric --dir runs/modular-n22",
        &["summary.json"],
    );
}

#[test]
fn stored_runs_and_counts_open() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/classes-v1/. .");
    for (class, n) in
        [("semimodular", 19), ("modular", 26), ("distributive", 40), ("geometric", 30)]
    {
        let tallies = format!("runs/{class}-n{n}/tallies");
        let done = identities(&place, &tallies);
        place.ok(&format!("rank3 run --graded {n} --class {class}"));
        assert_eq!(
            place.read(&format!("runs/{class}-n{n}/counts.txt")),
            published(&place, class, n)
        );
        assert!(done.iter().all(|file| identities(&place, &tallies).contains(file)));
    }
    for question in ["value 3 4 6 7 3 --class semimodular", "value 20 10 --class geometric"] {
        let (count, notes) = place.both(&format!("rank3 {question}"));
        assert_eq!(count, place.ok(&format!("rank3 {question} --no-cache")));
        assert!(notes.contains("Resuming"), "{question}");
    }
    assert_eq!(place.ok("rank3 totals 35 --class modular"), published(&place, "modular", 35));
    assert!(!place.path("cache/rank3/v1/modular-n35").exists(), "the table for 36 has it");
}

#[test]
fn a_wrong_count_is_caught_by_duality_or_by_the_double_check() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/classes-v1/. .");
    // One more lattice with the sizes 2 3, and none with 3 2.
    let part = "piece-modular-n26-1-of-3";
    place.ok(&format!("mv runs/modular-n26/tallies/{part} cache/rank3/v1"));
    place.forge(part, "sed '$p' | sed '$s/.*/5 2 1 3 0/'");
    place.ok(&format!("mv cache/rank3/v1/{part} runs/modular-n26/tallies"));
    place.refused("rank3 run --graded 26 --class modular", &["not those of their duals"]);

    place.ok(
        "cd cache/rank3/v1; cp modular-n36 modular-levels-3.4.2; cp modular-n36 semimodular-n8",
    );
    place.forge("modular-levels-3.4.2", "sed -n '1p; 2s/.*/modular-levels-3.4.2/p; 3s/.*/999/p'");
    place.refused("rank3 value 3 4 2 --class modular", &["two counts disagree"]);
    place.forge("semimodular-n8", "sed -n '1p; 2s/.*/semimodular-n8/p; 3s/.*/4 2 9 18 0/p'");
    assert_ne!(place.ok("rank3 totals 8 --class semimodular"), published(&place, "semimodular", 8));
    place.refused(
        "rank3 totals 8 --class semimodular --double-check",
        &["the other way up differs"],
    );
    assert_eq!(place.ok("rank3 totals 8 --class semimodular"), published(&place, "semimodular", 8));
}

#[test]
fn the_double_check_says_how_it_counted() {
    let place = Place::new();
    let cases = [
        ("totals 15 --class semimodular", "the other way up"),
        ("totals 24 --class geometric", "one more element"),
        ("totals 20 --class modular", "one more element"),
        ("value 3 5 4 --class semimodular", "their reverse order"),
        ("value 3 5 3 --class modular", "another grouping"),
    ];
    for (question, words) in cases {
        let notes = place.both(&format!("rank3 {question} --double-check")).1;
        assert!(notes.contains("same counts") && notes.contains(words), "{question}: {notes}");
    }
    assert_eq!(place.both("rank3 value 3 5 4 --class modular").1, "");
}

#[test]
fn names_are_read_as_people_write_them_and_the_rest_is_refused() {
    let place = Place::new();
    for name in ["Semimodular", "upper-semimodular", "semi-modular", "'upper semimodular'"] {
        assert_eq!(place.ok(&format!("rank3 value 3 2 --class {name}")), "2\n");
    }
    let cases = [
        ("value 3 2 --class boolean", "lower-semimodular, modular"),
        ("value 3 3 --class modular --class geometric", "only one"),
        ("totals 33 --class semimodular", "1 to 32"),
        ("run --graded 43 --class modular", "1 to 42"),
        ("run -c 5 --class modular", "--class"),
        ("value 2 65 2 --class modular", "at most 64"),
        ("value 3 30 40 50 60 --class lower-semimodular", "out of reach"),
        ("count -c 3 --class modular --up-to 1001", "--up-to 1000"),
        ("count fixtures/genbgl/c4.g6.xz --class modular", "--class"),
        ("lattice 3 3 --index 1 --class modular", "--class"),
        ("lattice 65 2 --all --class modular", "at most 64"),
    ];
    for (command, words) in cases {
        place.refused(&format!("rank3 {command}"), &[words]);
    }
}
