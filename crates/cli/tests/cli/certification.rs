//! Graphs are held against the direct method.

use crate::support::{Place, root};

#[test]
fn an_archive_of_few_connectors_serves_as_many_atoms() {
    let place = Place::new();
    place.ok("rank3 generate -c 9 --connectors 0:6 -o few.g6.xz");
    place.refused("rank3 count few.g6.xz", &["r = 7: 0 graphs", "--max-atoms 6"]);
    place.refused("rank3 run -c 9 --max-atoms 7 few.g6.xz", &["--max-atoms 6"]);
    place.refused("rank3 formula few.g6.xz", &["r = 7: 0 graphs"]);
    assert!(!place.path("runs/c9/counts.txt").exists());
    assert_eq!(place.ok("rank3 count --max-atoms 6 few.g6.xz | tail -n 1"), "6 19298\n");
    place.ok("rank3 run -c 9 --max-atoms 6 few.g6.xz");
    assert_eq!(place.json("runs/c9/summary.json")["check"], "certified-in-range");
    assert_eq!(place.read("runs/c9/formula.txt"), place.ok("rank3 formula -c 9"));
}

#[test]
fn partial_counts_are_marked_and_add_up() {
    let place = Place::new();
    let last = |part: &str| {
        let (counts, warning) =
            place.both(&format!("rank3 generate -c 6 --part {part} | rank3 count -q --partial -"));
        assert!(counts.starts_with("# partial") && warning.contains("partial"));
        counts.trim_end().rsplit(' ').next().unwrap().parse::<u64>().unwrap()
    };
    // R(6,1000), from Kohonen.
    assert_eq!(last("0/2") + last("1/2"), 2108993735138119);
}

#[test]
fn graphs_of_16_coatoms_are_certified_by_duality() {
    let place = Place::new();
    place.ok("rank3 generate -c 16 --connectors :4 > few");
    let (counts, warning) = place.both("rank3 count -q --max-atoms 4 few");
    // R(4,16), from Kohonen.
    assert!(counts.starts_with("1 1\n") && counts.ends_with("\n4 2561\n") && warning.is_empty());
    place.ok("rank3 run -c 16 --max-atoms 4 few");
    let summary = place.json("runs/c16/summary.json");
    assert_eq!(place.read("runs/c16/counts.txt"), counts);
    assert_eq!(summary["check"], "certified-in-range");
    assert!(summary["methods"].to_string().contains("R(a,c) with R(c,a)"));
    for (options, is_counted_twice) in [("3 --double-check", true), ("3", true), ("4", false)] {
        place.ok(&format!("rank3 run -c 16 few --no-cache --max-atoms {options}"));
        assert_eq!(place.json("runs/c16/summary.json")["double_check"], is_counted_twice);
    }
    place.refused("rank3 count few", &["r = 5: 0 graphs", "--max-atoms 4"]);
    place.refused(
        "rank3 generate -c 16 --connectors 2 | rank3 count --max-atoms 4 few -",
        &["the count is not R("],
    );
}

/// All graphs with up to 14 connectors are far too many, so this is a census that only has their counts.
#[test]
fn above_14_atoms_graphs_of_15_coatoms_need_the_direct_method() {
    let place = Place::new();
    let recorded = std::fs::read_to_string(root().join("docs/results/c15.txt")).unwrap();
    let first: String = recorded.split_inclusive('\n').take(14).collect();
    // A rigid graph with r connectors adds x^r / (1 - x)^15, so their numbers are the 15th differences.
    let count = |line: &str| line.split_once(' ').unwrap().1.parse::<i128>().unwrap();
    let mut graphs = Vec::from_iter(first.lines().map(count));
    for r in (0..15).flat_map(|_| (1..14).rev()) {
        graphs[r] -= graphs[r - 1];
    }
    let lines = (1..).zip(graphs).filter(|&(_, n)| n != 0).map(|(r, n)| format!("{r} 0 {n}\n"));
    let lines = String::from_iter(lines);
    place.write("c15.census", format!("rank3 census 1\ncoatoms 15\nindex x_1^15\n{lines}seal\n"));
    place.forge_file("c15.census", "cat");
    assert_eq!(place.ok("rank3 count --max-atoms 14 c15.census"), first);
    place
        .refused("rank3 count --max-atoms 15 --memory-limit 20M c15.census", &["c = 15", "memory"]);
}

#[test]
fn both_methods_agree_at_10_coatoms_up_to_9_connectors() {
    let place = Place::new();
    let counts = place.ok("rank3 generate -c 10 --connectors 0:9 | rank3 count --max-atoms 9 -");
    // R(9,10), from Kohonen.
    assert!(counts.ends_with("\n9 15818049\n"));
}

#[test]
#[ignore = "slow"]
fn both_methods_agree_at_10_coatoms() {
    let place = Place::new();
    assert_eq!(place.ok("rank3 count -c 10 --method graphs"), place.ok("rank3 count -c 10"));
}
