//! Lattices of any rank, as commands. The crate `graded` has the tests of its mathematics.

use crate::resuming::identities;
use crate::support::Place;

/// The first terms of OEIS A278691.
fn published(place: &Place, terms: usize) -> String {
    place.read("fixtures/published/b278691.txt").split_inclusive('\n').take(terms).collect()
}

#[test]
fn the_table_has_the_published_terms() {
    let place = Place::new();
    for n in [1, 2, 3, 9, 10, 17] {
        assert_eq!(place.ok(&format!("rank3 table --graded {n}")), published(&place, n));
    }
    let (terms, notes) = place.both("rank3 table --graded 12 --double-check");
    assert!(terms == published(&place, 12) && notes.contains("the second routes"));
}

#[test]
#[ignore = "slow"]
fn the_table_has_all_published_terms() {
    let place = Place::new();
    for n in [19, 21, 18] {
        assert_eq!(place.ok(&format!("rank3 table --graded {n}")), published(&place, n));
    }
}

#[test]
fn a_run_in_parts_leaves_the_counts_by_rank() {
    let place = Place::new();
    place.ok("for i in 0 2; do rank3 run --graded 15 --part $i/3; done");
    place.refused("rank3 run --graded 15 --merge", &["part 1/3 is missing"]);
    assert!(place.ok("rank3 status").ends_with("parts 1\n"));
    place.refused("rank3 run --graded 14 --dir runs/n15", &["other parameters"]);
    assert!(place.both("rank3 run --graded 15").1.contains("Resuming: 2 of 3"));
    assert_eq!(place.read("runs/n15/counts.txt"), published(&place, 15));
    for (rank, table) in [(3, "--max-sum 13"), (4, "--rank 4 --max-sum 13")] {
        let ours = place.ok(&format!("awk '$2 == {rank} {{ print $1, $3 }}' runs/n15/ranks.txt"));
        assert_eq!(ours, place.ok(&format!("rank3 table {table} --totals | grep -v ' 0$'")));
    }
    assert!(place.read("runs/n15/ranks.txt").ends_with("15 14 1\n"));
}

/// The first has a part by descent, which stays beside the three by shapes. The second has one of those.
#[test]
fn stored_runs_open() {
    for (stored, files) in [("graded-v1", 4), ("shapes-v1", 3)] {
        let place = Place::new();
        place.ok(&format!("cp -r fixtures/stored/{stored}/. .; cp -r half damaged"));
        place.ok("echo >> damaged/manifest; touch damaged/rank3.lock");
        for folder in ["half", "damaged"] {
            let tallies = &format!("{folder}/tallies");
            let done = identities(&place, tallies);
            place.ok(&format!("rank3 run --graded 17 --parts 3 --dir {folder}"));
            assert_eq!(place.read(&format!("{folder}/counts.txt")), published(&place, 17));
            let all = identities(&place, tallies);
            assert!(all.len() == files && done.iter().all(|file| all.contains(file)), "{stored}");
        }
    }
}

/// It adds 1 to the storeys of the sizes 2 2 2 2.
const ONE_MORE: &str = "awk '$1 == 8 && $2 == 4 { $5 += 1 } 1'";

#[test]
fn stored_tables_open_and_are_used() {
    for (stored, entry) in [("graded-v1", "graded-n20"), ("shapes-v1", "shapes-n21")] {
        let place = Place::new();
        place.ok(&format!("cp -r fixtures/stored/{stored}/cache ."));
        assert_eq!(place.ok("rank3 totals 19"), published(&place, 19));
        place.forge(entry, ONE_MORE);
        assert_ne!(place.ok("rank3 totals 12"), published(&place, 12));
    }
}

#[test]
fn a_stored_table_by_the_second_routes_opens_and_is_used() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/shapes-v1/cache .");
    // The highest rank that has a storey of 18 elements, so the low ranks are small.
    let twice = "rank3 totals 20 --rank 10 --double-check";
    place.ok(twice);
    place.forge("shapes-second-n20", ONE_MORE);
    place.refused(twice, &["the second routes differs"]);
}

#[test]
fn cached_parts_of_a_descent_stay_and_are_counted_again_by_shapes() {
    let place = Place::new();
    place.ok("mkdir -p cache/rank3; cp -r fixtures/stored/graded-v1/parts cache/rank3/v1");
    assert_eq!(place.ok("rank3 totals 19"), published(&place, 19));
    assert_eq!(place.ok("ls cache/rank3/v1 | grep -c piece-graded-n19"), "8\n");
}

#[test]
fn a_damaged_table_is_not_counted_again_for_a_smaller_one() {
    let place = Place::new();
    place.ok("mkdir -p cache/rank3/v1; cd cache/rank3/v1; echo junk | tee shapes-n25 graded-n24");
    let (terms, notes) = place.both("rank3 totals 12 --double-check");
    assert!(terms == published(&place, 12) && notes.contains("the second routes"));
}

/// Parts that add up once may do so by chance, if the tasks that have changed their part are few or empty.
#[test]
fn a_part_by_shapes_is_what_it_was() {
    let place = Place::new();
    place.ok("rank3 run --graded 19 --part 3/8");
    let name = "piece-shapes-n19-3-of-8";
    assert_eq!(
        place.read(&format!("runs/n19/tallies/{name}")),
        place.read(&format!("fixtures/stored/shapes-v1/{name}"))
    );
}

#[test]
fn a_table_that_fails_its_double_check_is_not_used_again() {
    let place = Place::new();
    place
        .ok("cp -r fixtures/stored/graded-v1/cache .; cd cache/rank3/v1; mv graded-n20 graded-n13");
    place.forge(
        "graded-n13",
        r#"awk 'NR > 2 && $1 > 11 { next } { sub(/n20/, "n13") } $1 == 9 && $2 == 4 { $5 += 1 } 1'"#,
    );
    assert_ne!(place.ok("rank3 table --graded 13"), published(&place, 13));
    place.refused("rank3 table --graded 13 --double-check", &["the second routes differs"]);
    assert_eq!(place.ok("rank3 table --graded 13"), published(&place, 13));
}

#[test]
fn nauty_finds_no_two_listed_lattices_alike() {
    let Some(place) = Place::with(&["labelg", "underlyingg"]) else { return };
    for sizes in ["4 4 4", "3 4 3 3", "6 3 2 2", "2 3 1 3 2", "2 2 2 2 2 2 2", "2 6 6", "20 2 2 2"]
    {
        let parts = format!("for i in 0 1 2; do rank3 lattice {sizes} --all --part $i/3; done");
        let count = place.ok(&format!("rank3 value {sizes}"));
        // On digraphs with many twins nauty takes minutes, so colours stand in for the directions.
        let levels = sizes.split(' ').chain(["1", "1"]).zip('a'..);
        let colours: String =
            levels.map(|(size, colour)| colour.to_string().repeat(size.parse().unwrap())).collect();
        let classes =
            format!("{parts} | underlyingg -q | labelg -q -f{colours} | sort -u | grep -c ''");
        assert_eq!(place.ok(&classes), count, "{sizes}");
        assert_eq!(
            place.ok(&format!("{parts} | sort")),
            place.ok(&format!("rank3 lattice {sizes} --all | sort -u"))
        );
    }
}

#[test]
fn parts_of_rank_3_keep_their_indices() {
    let place = Place::new();
    let indices: String = (2..=68).step_by(5).map(|index| format!("{index}\n")).collect();
    assert_eq!(place.ok("rank3 lattice 4 5 --all --part 1/5 | rank3 index -"), indices);
}

#[test]
fn every_format_has_the_same_covers() {
    let place = Place::new();
    let all = |format: &str| place.ok(&format!("rank3 lattice 3 2 3 2 --all --format {format}"));
    let lattices: Vec<serde_json::Value> =
        all("json").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lattices[0]["sizes"], serde_json::json!([3, 2, 3, 2]));
    let covers: usize =
        lattices.iter().map(|lattice| lattice["covers"].as_array().unwrap().len()).sum();
    let arcs = all("digraph6")
        .lines()
        .flat_map(|line| line[2..].bytes())
        .map(|byte| (byte - 63).count_ones() as usize)
        .sum();
    assert_eq!(
        [all("dot").matches("->").count(), all("svg").matches('M').count(), arcs],
        [covers; 3]
    );
}

#[test]
fn values_split_turn_over_and_take_any_last_level() {
    let place = Place::new();
    let value =
        |sizes: &str| place.ok(&format!("rank3 value {sizes}")).trim().parse::<u128>().unwrap();
    // R(6,6) and R(4,5) are Kohonen's.
    assert_eq!(value("6 6 1 9 1 4 5"), 1384 * 68);
    assert_eq!((value("3 0 3 3"), value("10^6 3 4 2")), (0, value("2 4 3 10^6")));
    assert_eq!(
        value("2 3 2 40").to_string(),
        place.ok("rank3 lattice 2 3 2 40 --all | grep -c ''").trim()
    );
    assert!(place.both("rank3 value 3 4 5 4 --double-check").1.contains("their reverse"));
}

#[test]
fn what_is_out_of_reach_is_refused() {
    let place = Place::new();
    let cases = [
        ("value 9 9 9 9", "out of reach"),
        ("value 5 1 000 000", "thousands"),
        ("value 2 17 17 2", "more than 16"),
        ("value 20 2 2 20", "not both"),
        ("value 8 9 9 10", "out of reach"),
        ("table --graded 26", "1 to 25"),
        ("run --graded 0", "1 to 25"),
        ("lattice 2 10 10 --all", "at most 9"),
        ("lattice 2 2 2 --index 1", "--all"),
        ("lattice 2 2 2 --all --format graph6", "digraph6"),
        ("lattice 5 5 5 --all --format svg", "at most 1000"),
    ];
    for (command, words) in cases {
        place.refused(&format!("rank3 {command}"), &[words]);
    }
}
