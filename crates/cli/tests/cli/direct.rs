//! The direct method as a command: its cache, its limits and its resuming.

use crate::support::{Place, root};

pub(crate) fn recorded(c: usize) -> String {
    std::fs::read_to_string(root().join(format!("docs/results/c{c}.txt"))).unwrap()
}

#[test]
fn a_run_goes_direct_above_9_coatoms_and_says_so() {
    let place = Place::new();
    let (_, notes) = place.both("rank3 run -c 10");
    assert!(notes.contains("direct method"));
    assert_eq!(place.read("runs/c10/counts.txt"), recorded(10));
    assert!(place.json("runs/c10/summary.json")["cycle_indices"].is_null());
    assert!(place.ok("rank3 status").contains("finished"));
}

#[test]
fn the_documented_results_are_what_the_program_prints() {
    let place = Place::new();
    for c in 10..=12 {
        assert_eq!(place.ok(&format!("rank3 count -c {c} --double-check")), recorded(c));
    }
    for c in 8..=12 {
        let formula =
            std::fs::read_to_string(root().join(format!("docs/results/formula-c{c}.txt"))).unwrap();
        assert_eq!(place.ok(&format!("rank3 formula -c {c}")), formula);
    }
}

#[test]
fn a_damaged_or_unusable_cache_does_no_harm() {
    let place = Place::new();
    let expected = place.ok("rank3 count -c 9 --no-cache");
    assert!(!place.path("cache").exists());
    place.ok("rank3 count -c 9");
    let entry = "cache/rank3/v1/fixed-graphs-c9";
    let sound = place.bytes(entry);
    place.damage(entry);
    place.ok("cd cache/rank3/v1; cp fixed-graphs-c7 fixed-graphs-c8; : > fixed-graphs-c6");
    assert_eq!(place.ok("rank3 count -c 9"), expected);
    assert_eq!(place.bytes(entry), sound);
    assert_eq!(place.ok("touch file; XDG_CACHE_HOME=$PWD/file rank3 count -c 9"), expected);
    place.ok("XDG_CACHE_HOME= HOME=$PWD rank3 count -c 3; test -s .cache/rank3/v1/fixed-graphs-c3");
}

#[test]
fn wrong_polynomials_under_a_true_checksum_fail_the_checks() {
    let place = Place::new();
    // F of the identity on 4 points begins 1 11 27. Add 1, and then 4!, to the second.
    for (wrong, options, fault) in
        [(12, "", "not divisible"), (35, "", "is not R("), (35, "--double-check", "disagree")]
    {
        place.ok("rm -rf cache; rank3 count -c 4");
        place.forge("fixed-graphs-c4", &format!("sed 's/^x_1^4 1 11 /x_1^4 1 {wrong} /'"));
        let run = place
            .run(&format!("cp -r cache spare; XDG_CACHE_HOME=$PWD/spare rank3 run -c 4 {options}"));
        let errors = String::from_utf8_lossy(&run.stderr);
        assert!(errors.contains(fault) && !errors.contains("remove runs"), "{errors}");
        place.refused(&format!("rm -r spare; rank3 count -c 4 {options}"), &[fault]);
    }
}

#[test]
fn work_that_cannot_fit_is_refused_with_the_way_out() {
    let place = Place::new();
    place.refused("rank3 count -c 17", &["up to 16", "rank3 value"]);
    place.refused("rank3 value 17 10^30", &["at most 16"]);
    place.refused("rank3 table --max-sum 34", &["33"]);
    place.refused("rank3 run -c 16 --memory-limit 1GB", &["needs", "MB", "--memory-limit"]);
    for command in ["generate -c 11", "count -c 11 --method graphs", "run -c 11 --generator genbgl"]
    {
        place.refused(&format!("rank3 {command}"), &["out of reach", "rank3 count -c 11"]);
    }
    place.refused("rank3 generate -c 16 --connectors 79", &["out of reach"]);
    assert!(!place.path("runs").exists());
}

#[test]
fn a_kill_inside_the_identity_loses_one_pass() {
    let Some(place) = Place::with_shim() else { return };
    let pieces =
        |kind: &str| place.list("cache/rank3/v1").iter().filter(|name| name.contains(kind)).count();
    // This little memory makes four passes.
    let mut running = place.start_held("rank3 count -c 14 --memory-limit 105MB", 1, "-pass-");
    assert!(running.until(|| pieces("-pass-") > 0) && running.stop(libc::SIGKILL));
    assert_eq!((pieces("-pass-0-of-4"), pieces("fixed-graphs-c14")), (1, 0));
    let (counts, notes) = place.both("rank3 count -c 14 --threads 3");
    assert!(counts == recorded(14) && notes.contains("finished passes"));
    assert_eq!(pieces("piece-"), 0);
}

#[test]
fn a_run_keeps_its_polynomials_where_the_cache_cannot() {
    let place = Place::new();
    place.ok("touch cache; rank3 run -c 12 --memory-limit 13MB --threads 64");
    assert_eq!(place.read("runs/c12/counts.txt"), recorded(12));
    assert!(place.path("runs/c12/polynomials/fixed-graphs-c12").exists());
    place.refused("rank3 count runs/c12", &["no census", "-c 12"]);
}
