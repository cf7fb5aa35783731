//! What a check has refuted is set aside, and the next call counts again.

use crate::support::{Place, assert_published};

/// It adds 1 to the first count of a table of storeys, and keeps the sum of their levels in step.
pub(crate) const ONE_MORE: &str = "awk '$1 == 4 && $2 == 2 { $3 += 1; $4 += 2 } 1'";

/// It adds 4! to the last coefficient for the identity on 4 points. That passes divisibility and duality.
const ONE_MORE_GRAPH: &str = r"awk '/^x_1\^4 / { $NF += 24 } 1'";

const SEMIMODULAR: &str = "rank3 run --graded 19 --class semimodular --parts 2 --dir run";
const PIECE: &str = "tallies/piece-semimodular-n19-0-of-2";

/// From OEIS A229202.
fn assert_semimodular(place: &Place) {
    assert!(place.ok(SEMIMODULAR).contains("n = 19: 2540635\n"));
    assert!(place.read("run/counts.txt").ends_with("\n19 2540635\n"));
}

#[test]
fn a_run_that_fails_its_double_check_is_counted_again() {
    let place = Place::new();
    assert_semimodular(&place);
    let counts = place.read("run/counts.txt");
    place.forge_file(&format!("run/{PIECE}"), ONE_MORE);
    let forged = place.read(&format!("run/{PIECE}"));
    place.refused(&format!("{SEMIMODULAR} --double-check"), &["disagree", "run/refuted/1"]);
    assert_eq!(place.read(&format!("run/refuted/1/{PIECE}")), forged);
    assert_eq!(place.read("run/refuted/1/counts.txt"), counts);
    for name in ["tallies", "counts.txt", "ranks.txt", "summary.json"] {
        assert!(!place.path("run").join(name).exists(), "{name}");
    }
    place.refused(&format!("{SEMIMODULAR} --merge"), &["not finished"]);
    assert_semimodular(&place);
}

#[test]
fn pieces_whose_flows_do_not_cancel_are_counted_again() {
    let place = Place::new();
    for (number, options) in [(1, ""), (2, "--merge")] {
        assert_semimodular(&place);
        place.forge_file(&format!("run/{PIECE}"), "sed 's/^flow .*/&1/'");
        let place_of_it = format!("run/refuted/{number}");
        place.refused(&format!("{SEMIMODULAR} {options}"), &["do not cancel", &place_of_it]);
    }
    assert_semimodular(&place);
}

#[test]
fn cached_pieces_that_fail_a_check_are_counted_again() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/ends-v1/cache .");
    let piece = "piece-ends-c6-a7-0-of-32";
    place.forge(piece, "awk 'NR == 4 { $1 += 1 } 1'");
    let question = "rank3 count -c 6 --atoms 7 --up-to 7";
    place.refused(question, &["not divisible", "cache/rank3/v1/refuted/1"]);
    assert!(place.list("cache/rank3/v1/refuted/1").contains(&piece.to_owned()));
    assert!(place.ok(question).ends_with(&place.ok("rank3 value 6 7 7 --no-cache")));
}

#[test]
fn a_journal_that_fails_a_check_is_counted_again() {
    let place = Place::new();
    let run = "rank3 run -c 8 --method direct --dir run";
    place.ok(&format!("for i in 0 1; do {run} --part $i/2; done"));
    let pieces = place.list("run/polynomials");
    let pass = pieces.iter().find(|name| name.contains("-pass-")).unwrap();
    place.forge_file(&format!("run/polynomials/{pass}"), "awk 'NR == 3 { $NF += 1 } 1'");
    place.refused(&format!("{run} --merge"), &["not divisible", "run/refuted/1"]);
    assert!(place.list("run/refuted/1/polynomials").contains(pass));
    place.ok(run);
    assert_published(8, &place.read("run/counts.txt"));
}

#[test]
fn shards_that_fail_to_certify_are_listed_again() {
    let place = Place::new();
    let run = "rank3 run -c 7 --fused --parts 2 --dir run";
    place.ok(run);
    let census = format!("run/censuses/{}", place.list("run/censuses")[0]);
    place.forge_file(&census, "awk 'NR == 5 { $3 += 1 } 1'");
    place.refused(run, &["expected", "run/refuted/1"]);
    assert!(!place.path("run/counts.txt").exists() && place.list("run/censuses").is_empty());
    place.ok(run);
    assert_published(7, &place.read("run/counts.txt"));
}

#[test]
fn sound_graphs_are_not_blamed_for_a_wrong_entry_of_the_cache() {
    let place = Place::new();
    place.ok("rank3 run -c 4");
    let work = place.files("runs/c4/graphs runs/c4/censuses");
    place.forge("fixed-graphs-c4", ONE_MORE_GRAPH);
    place.refused("rank3 run -c 4", &["the direct method differs", "cache/rank3/v1/refuted/1"]);
    assert_eq!(place.files("runs/c4/graphs runs/c4/censuses"), work);
    place.ok("rank3 run -c 4");
    assert_published(4, &place.read("runs/c4/counts.txt"));
}

#[test]
fn a_count_that_differs_from_a_list_is_counted_again() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/levels-v1/cache .");
    let sound = place.ok("rank3 value 3 4 4 5");
    place.forge("levels-3.4.4.5", "sed '3s/^/1/'");
    place.refused("rank3 lattice 3 4 4 5 --random 1", &["were found", "refuted/1"]);
    assert_eq!(place.ok("rank3 value 3 4 4 5"), sound);
}

#[test]
fn a_run_does_not_bring_back_what_was_refuted_in_the_cache() {
    let run = "rank3 run -c 4 --method direct --dir run";
    for is_of_earlier_release in [false, true] {
        let place = Place::new();
        place.ok(run);
        place.forge("fixed-graphs-c4", ONE_MORE_GRAPH);
        place.ok("cp cache/rank3/v1/fixed-graphs-c4 run/polynomials");
        place.ok(&format!("rm run/formula.json; {run}"));
        place.refused("rank3 count -c 4 --double-check", &["disagree"]);
        if is_of_earlier_release {
            place.ok("grep -v cached run/summary.json > old; mv old run/summary.json");
            place.refused(run, &["has refuted", "run/refuted/1"]);
            place.ok(run);
        } else {
            assert!(place.ok("rank3 status --dir run").contains("unfinished"));
            assert!(place.both(run).1.contains("run/refuted/1"));
        }
        assert_published(4, &place.read("run/counts.txt"));
        assert!(!place.both(run).1.contains("refuted"));
    }
}

#[test]
fn a_bypassed_cache_loses_its_copy_of_what_is_refuted() {
    let place = Place::new();
    let run = "rank3 run -c 4 --method direct --dir run";
    place.ok(&format!("{run}; rank3 count -c 5"));
    place.forge("fixed-graphs-c4", ONE_MORE_GRAPH);
    place.ok("cp cache/rank3/v1/fixed-graphs-c4 run/polynomials");
    place.refused(&format!("{run} --no-cache --double-check"), &["cache/rank3/v1/refuted/1"]);
    assert_published(4, &place.ok("rank3 count -c 4"));
    assert!(!place.path("cache/rank3/v1/refuted/1/fixed-graphs-c5").exists());
}

#[test]
fn a_run_that_gives_another_result_than_before_is_counted_again() {
    let place = Place::new();
    assert_semimodular(&place);
    place.forge_file(&format!("run/{PIECE}"), ONE_MORE);
    place.ok("rm run/summary.json");
    place.refused(SEMIMODULAR, &["another result", "run/refuted/1"]);
    assert!(place.read("run/refuted/1/counts.txt").ends_with("\n19 2540635\n"));
    assert_semimodular(&place);
}

#[test]
fn a_refutation_reaches_a_run_without_a_summary_or_without_the_cache() {
    let run = "rank3 run -c 4 --method direct --dir run";
    for (before, option) in [("rm run/summary.json", ""), ("true", "--no-cache")] {
        let place = Place::new();
        place.ok(run);
        place.forge("fixed-graphs-c4", ONE_MORE_GRAPH);
        place.ok("cp cache/rank3/v1/fixed-graphs-c4 run/polynomials; rm run/formula.json");
        place.ok(&format!("{run}; {before}; sleep 0.1"));
        place.refused("rank3 count -c 4 --double-check", &["disagree"]);
        let errors = place.run(&format!("{run} {option}")).stderr;
        assert!(String::from_utf8_lossy(&errors).contains("run/refuted/1"), "{before}");
        // The second count of the double check was sound, and is set aside too. Once is enough for that.
        for _ in 0..2 {
            assert!(!place.both(&format!("{run} {option}")).1.contains("refuted"));
            assert_published(4, &place.read("run/counts.txt"));
        }
    }
}

/// The two graphs have the same r, s and cycle index, and the swap keeps the symmetry in c and a.
#[test]
fn an_archive_of_rank_4_with_one_graph_for_another_gives_no_count() {
    let place = Place::new();
    place.ok("rank3 generate -c 7 | sed 's/^L???@pSbC_H?__$/L???@pSbE?Q?O_/' > swapped.g6");
    place.ok("rank3 count swapped.g6");
    for command in ["count swapped.g6 -m 7 -c 7 --no-cache", "run -m 7 swapped.g6"] {
        place.refused(&format!("rank3 {command}"), &["one in place of another"]);
    }
    assert!(!place.path("cache/rank3/v1/refuted").exists());
    // By the ends, which use no such graph.
    assert_eq!(place.ok("rank3 value 7 7 7"), "1396382860\n");
}

#[test]
fn an_entry_of_rank_4_that_an_earlier_release_took_from_such_an_archive_is_counted_again() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/swapped-v1/cache .");
    place.refused("rank3 formula -m 7", &["differs from that in the cache", "refuted/1"]);
    assert_eq!(place.ok("rank3 value 7 7 7"), "1396382860\n");
}

#[test]
fn a_run_that_contradicts_its_closed_form_is_counted_again() {
    let place = Place::new();
    let run = "rank3 run -c 4 --method direct --dir run --no-cache";
    place.ok(run);
    place.forge_file("run/polynomials/fixed-graphs-c4", ONE_MORE_GRAPH);
    place.refused(run, &["another result", "run/refuted/1"]);
    place.ok(run);
    assert_published(4, &place.read("run/counts.txt"));
}
