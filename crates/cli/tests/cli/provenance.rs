//! A result says what made it, and which checks it has passed.

use serde_json::json;

use crate::refuted::ONE_MORE;
use crate::support::{Place, assert_published};

const AUDIT: &str = "orbit sums on a sample of frontiers";

fn checks(place: &Place, folder: &str) -> String {
    place.json(&format!("{folder}/summary.json"))["methods"].to_string()
}

#[test]
fn a_summary_keeps_the_checks_of_earlier_calls() {
    for options in ["-c 5", "-c 5 --method direct", "--graded 12", "--graded 12 --class geometric"]
    {
        let place = Place::new();
        let run = format!("rank3 run {options} --dir run --no-cache");
        place.ok(&run);
        let first = place.json("run/summary.json");
        assert_eq!(first["double_check"], false);
        assert_eq!(first["rank3_version"], env!("CARGO_PKG_VERSION"));
        assert_eq!(first["command"], json!(Vec::from_iter(run.split(' '))));
        let date = first["date"].as_str().unwrap();
        assert!(date.starts_with("20") && date.ends_with('Z') && date.len() == 20, "{date}");
        assert!(!checks(&place, "run").contains("the same counts"));

        place.ok(&format!("{run} --double-check"));
        let passed = checks(&place, "run");
        assert!(passed.contains("the same counts"), "{passed}");
        place.ok(&run);
        assert_eq!(place.json("run/summary.json")["double_check"], true, "{options}");
        assert_eq!(checks(&place, "run"), passed);
    }
}

#[test]
fn another_result_inherits_no_double_check() {
    let place = Place::new();
    let run = "rank3 run --graded 12 --class semimodular --parts 1 --dir run";
    assert!(!place.ok(run).contains("--double-check"));
    place.ok(&format!("{run} --double-check"));
    place.forge_file("run/tallies/piece-semimodular-n12-0-of-1", ONE_MORE);
    place.ok(&format!("rm run/ranks.txt; {run}"));
    assert_eq!(place.json("run/summary.json")["double_check"], false);
}

#[test]
fn the_audit_is_claimed_only_if_every_piece_has_passed_it() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/classes-v1/. .");
    for (class, n, old_check) in [("semimodular", 19, "divisibility"), ("geometric", 30, "none")] {
        let run = format!("rank3 run --graded {n} --class {class} --no-cache");
        let folder = format!("runs/{class}-n{n}");
        assert!(!place.ok(&run).contains(AUDIT) && !checks(&place, &folder).contains(AUDIT));
        assert_eq!(place.json(&format!("{folder}/summary.json"))["check"], old_check);
        assert!(place.ok(&format!("{run} --dir {class}")).contains(AUDIT));
        assert!(checks(&place, class).contains(AUDIT));
    }
    place.ok("rank3 run --graded 12 --class modular --dir modular");
    assert!(!checks(&place, "modular").contains(AUDIT));
    assert!(!checks(&place, "geometric").contains("divisibility"));
}

#[test]
fn a_cached_count_is_audited_only_if_its_record_says_so() {
    let place = Place::new();
    let question = "rank3 totals 23 --class semimodular";
    for _ in ["counted", "cached"] {
        assert!(place.both(question).1.contains(AUDIT));
    }
    // An earlier release wrote the same entry, and no record.
    place.ok("rm cache/rank3/v1/checks-*");
    let notes = place.both(question).1;
    assert!(notes.contains("Checks of the descent") && !notes.contains(AUDIT), "{notes}");
}

#[test]
fn a_count_by_levels_is_not_audited_with_pieces_of_an_earlier_release() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/classes-v1/cache .");
    let question = "rank3 value 3 4 6 7 3 --class semimodular";
    place.ok(question);
    let notes = place.both(question).1;
    assert!(notes.contains("Checks of the levels") && !notes.contains(AUDIT), "{notes}");

    // Pieces are kept only for a round that is long, or begun.
    place.ok("rm -r cache; cp -r fixtures/stored/evidence-v1/cache .");
    assert!(place.both(question).1.contains("Resuming"));
    assert!(place.both(question).1.contains(AUDIT));
}

#[test]
fn a_long_count_says_what_made_it_in_one_line() {
    let place = Place::new();
    assert_eq!(place.both("rank3 value 5 12"), ("10836\n".into(), String::new()));
    place.ok("cp -r fixtures/stored/levels-v1/cache .");
    let (count, notes) = place.both("rank3 value 3 4 4 5");
    let start = format!("Answered by rank3 {} at 20", env!("CARGO_PKG_VERSION"));
    let end = "as `rank3 value 3 4 4 5`. Checks of the levels: divisibility of Burnside's sums.\n";
    assert!(notes.starts_with(&start) && notes.ends_with(end) && notes.lines().count() == 1);
    assert_eq!(place.both("rank3 value 3 4 4 5 -q"), (count, String::new()));

    place.ok("rank3 value 3 4 4 5 --double-check");
    assert!(place.both("rank3 value 3 4 4 5").1.contains("the same counts by"));
    place.forge("levels-3.4.4.5", "sed '3s/^/1/'");
    assert!(!place.both("rank3 value 3 4 4 5").1.contains("the same counts by"));
}

#[test]
fn a_second_count_says_nothing_of_what_it_did_not_compare() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/classes-v1/cache .");
    place.ok("rank3 totals 12 --class modular --double-check");
    assert!(place.both("rank3 totals 12 --class modular").1.contains("the same counts by"));
    let notes = place.both("rank3 totals 36 --class modular").1;
    assert!(notes.contains("Checks of") && !notes.contains("the same counts by"), "{notes}");
}

#[test]
fn one_method_in_two_orders_is_not_called_two() {
    let notes = Place::new().both("rank3 value 5 12 --double-check").1;
    let both = "the direct method, and by the direct method in its second peeling order";
    assert_eq!(notes, format!("Double check: the same counts by {both}.\n"));
}

#[test]
fn stored_flows_records_and_summaries_open() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/evidence-v1/. .");
    let (summary, notes) = place.both("rank3 run --graded 19 --class semimodular");
    // From OEIS A229202.
    assert!(summary.contains("n = 19: 2540635\n") && summary.contains(AUDIT));
    assert!(notes.contains("Resuming"));
    assert!(place.both("rank3 value 3 4 4 5").1.contains("the same counts by"));

    place.ok("XDG_CACHE_HOME=$PWD/other rank3 run -c 3 --method direct");
    assert_eq!(place.json("runs/c3/summary.json")["double_check"], true);
    // What this run gave to the cache is set aside there.
    assert!(place.both("rank3 run -c 4 --method direct").1.contains("has refuted"));
    assert_published(4, &place.read("runs/c4/counts.txt"));
}
