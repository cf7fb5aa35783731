//! What version 1 of each format stored must open in every later release. Never remake the files
//! in `fixtures/stored/`: a new version gets a new folder beside them.

use crate::direct::recorded;
use crate::resuming::identities;
use crate::support::{Place, assert_published};

fn stored() -> Place {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/v1/. .");
    place
}

#[test]
fn half_finished_runs_are_completed_by_the_same_split() {
    let place = stored();
    for (c, folder, options) in [(7, "kept", ""), (9, "fused", "--fused")] {
        let done = identities(&place, &format!("{folder}/censuses"));
        assert!(
            place
                .both(&format!("rank3 run -c {c} --dir {folder} {options}"))
                .1
                .contains("Resuming")
        );
        assert_published(c, &place.read(&format!("{folder}/counts.txt")));
        assert!(
            done.iter()
                .all(|file| identities(&place, &format!("{folder}/censuses")).contains(file))
        );
    }
}

#[test]
fn a_census_and_a_checkpoint_open() {
    let place = stored();
    assert_published(6, &place.ok("rank3 count c6.census"));
    place.ok("rank3 generate -c 8 > all.g6");
    assert!(place.both("rank3 run -c 8 --dir archive all.g6").1.contains("from its checkpoint"));
    assert_published(8, &place.read("archive/counts.txt"));
}

#[test]
fn cached_polynomials_and_passes_are_used() {
    let place = stored();
    let entry = |name: &str| {
        identities(&place, "cache/rank3/v1").into_iter().find(|file| file.0 == name).unwrap()
    };
    let before = entry("fixed-graphs-c6");
    let (counts, notes) = place.both("rank3 count -c 14");
    assert!(notes.contains("finished passes") && entry("fixed-graphs-c6") == before);
    assert_eq!(counts, recorded(14));
}

#[test]
fn what_rank_4_stored_opens() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/rank4-v1/. .");
    let stored =
        ["half/censuses", "cache/rank3/v1"].map(|folder| (folder, identities(&place, folder)));
    assert_eq!(place.ok("rank3 value 100 5 200"), place.ok("rank3 value 100 5 200 --no-cache"));
    // From a separate program, not published.
    assert!(place.ok("rank3 count -c 5 -m 5 --no-cache m5.census").contains("\n5 180779\n"));
    assert!(place.both("rank3 run -m 7 --dir half").1.contains("Resuming"));
    assert!(place.read("half/counts.txt").contains("\n7 7 1396382860\n"));
    for (folder, files) in stored {
        assert!(files.iter().all(|file| identities(&place, folder).contains(file)), "{folder}");
    }
    place.ok("rank3 generate -c 8 > all.g6");
    assert!(place.both("rank3 run -m 8 --dir archive all.g6").1.contains("from its checkpoint"));
    assert!(place.read("archive/counts.txt").contains("\n8 8 194121378752\n"));
}

#[test]
fn a_genbgl_run_of_the_first_release_keeps_its_late_split() {
    let Some(place) = Place::with(&["genbgL"]) else { return };
    place.ok("cp -r fixtures/stored/v1/genbgl run");
    let done = identities(&place, "run/censuses");
    place.ok("rank3 run -c 7 --generator genbgl --dir run --fused");
    assert_published(7, &place.read("run/counts.txt"));
    assert!(done.iter().all(|file| identities(&place, "run/censuses").contains(file)));
}

#[test]
fn a_part_of_the_early_split_is_what_it_was() {
    let Some(place) = Place::with(&["genbgL"]) else { return };
    place.ok("cp -r fixtures/stored/parts-v1/genbgl run");
    assert!(place.ok("rank3 status --dir run").ends_with("parts 0-10,12-15\n"));
    place.ok("rank3 run -c 8 --generator genbgl --fused --part 11/16; diff -r run/censuses runs/c8/censuses");
}

#[test]
fn a_direct_run_in_parts_and_its_queued_jobs_are_taken_up() {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/parts-v1/direct run");
    assert!(place.ok("rank3 status --dir run").ends_with("parts 1-2\n"));
    place.script("bin/squeue", "printf '%s\\n' '1 0' '1 1' '2 N/A'");
    assert!(
        place
            .ok("rank3 run -c 8 --method direct --dir run --submit")
            .contains("merge job 2, from before")
    );
    place.ok("for i in 1 2; do rank3 run -c 8 --method direct --dir run --part $i/3; done");
    place.ok("rank3 run -c 8 --dir run --merge");
    assert_published(8, &place.read("run/counts.txt"));
}
