//! The totals of one rank, which count only the storeys that it can have.

use crate::support::Place;

#[test]
fn one_rank_goes_further_than_all() {
    let place = Place::new();
    let last = |options: &str| place.ok(&format!("rank3 totals {options} | tail -n 1"));
    // Each is the sum of `rank3 value` over all sizes, which goes by levels and uses no table of storeys.
    assert_eq!(last("32 --rank 3 --class semimodular"), "32 121328\n");
    assert_eq!(last("26 --rank 13"), "26 4689770576\n");
    // One for each c + a = 40, and the near-pencil with c = a = 20.
    assert_eq!(last("42 --rank 3 --class modular"), "42 40\n");
    place.refused("rank3 totals 34 --rank 13", &["1 to 33"]);
}

#[test]
fn each_rank_has_its_column_of_the_table_of_all() {
    let place = Place::new();
    for (elements, class) in [
        (17, ""),
        (18, "--class semimodular"),
        (24, "--class modular"),
        (36, "--class distributive"),
        (28, "--class geometric"),
    ] {
        let totals = format!("rank3 totals {elements} {class} --no-cache");
        let by_rank = place.ok(&format!("{totals} --by-rank | sort -s -n -k 2,2"));
        let columns = format!(
            "for k in $(seq 0 {elements}); do {totals} --rank $k | awk -v k=$k '$2 {{ print $1, k, $2 }}'; done"
        );
        assert_eq!(place.ok(&columns), by_rank, "{class}");
    }
}

#[test]
fn a_stored_table_of_one_rank_serves_that_rank_alone() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/one-rank-v1/cache .");
    let question = "rank3 totals 24 --rank 4 --class semimodular";
    let truth = place.ok(&format!("{question} --no-cache"));
    assert_eq!(place.ok(question), truth);
    place.forge("semimodular-rank4-n27", "awk '$1 == 6 && $2 == 3 { $3 += 1 } 1'");
    assert_ne!(place.ok(question), truth);
    // A229202.
    assert_eq!(place.ok("rank3 totals 10 --class semimodular | tail -n 1"), "10 212\n");
}

#[test]
fn a_second_count_of_one_rank_is_not_claimed_for_all() {
    let place = Place::new();
    let run = "rank3 run --graded 23 --class semimodular --dir run";
    place.ok(&format!("{run}; rank3 totals 23 --rank 3 --class semimodular --double-check; {run}"));
    assert_eq!(place.json("run/summary.json")["double_check"], false);
}
