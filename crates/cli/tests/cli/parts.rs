//! Runs in parts, as a cluster or GNU parallel does them. `scripts/slurm-test` has the real Slurm.

use crate::resuming::identities;
use crate::support::{Place, assert_published};

#[test]
fn parts_at_once_and_twice_merge_to_the_local_result() {
    let place = Place::new();
    place.ok("rank3 run -c 7 --dir local");
    for (folder, options) in [("kept", ""), ("fused", "--fused"), ("archives", "local/graphs")] {
        place.ok(&format!("printf '%s\\n' 0 0 1 2 2 1 | xargs -P 6 -I @ rank3 run -c 7 --dir {folder} --part @/3 {options}"));
        place.ok(&format!(
            "rank3 run -c 7 --dir {folder} --merge {}",
            options.replace("--fused", "")
        ));
        assert_published(7, &place.read(&format!("{folder}/counts.txt")));
    }
}

#[test]
fn the_merge_names_missing_repeated_and_foreign_parts() {
    let place = Place::new();
    let run = "rank3 run -c 7 --fused";
    let ours = "runs/c7/censuses/c7-internal";
    place.ok(&format!("for i in 0 1 3; do {run} --part $i/5; done; {run} --part 2/4 --dir other"));
    let done = identities(&place, "runs/c7/censuses");
    place.refused(
        &format!("{run} --merge"),
        &["part 2/5 internal is missing", "part 4/5 internal is missing"],
    );
    place.refused(&format!("{run} --part 2/4"), &["other parameters"]);
    place.refused("rank3 count runs/c7/censuses", &["expected", "part 2/5 internal is missing"]);
    place.refused(
        "rank3 count runs/c7/censuses other/censuses",
        &["part 2/4 internal, which is foreign"],
    );
    assert!(place.ok("rank3 status").contains("parts 2,4"));
    assert!(place.ok(&format!("{run} --prepare")).ends_with("array 0 2,4\n"));

    place.ok(&format!(
        "cp {ours}-1of5.census {ours}-2of5.census; cp other/censuses/* {ours}-4of5.census"
    ));
    place.refused(
        &format!("{run} --merge"),
        &["part 1/5 internal is repeated", "foreign: its file holds part 2/4"],
    );
    place.ok(&format!("{run} --part 2/5; {run} --part 4/5; cp other/censuses/* runs/c7/censuses"));
    place.refused(&format!("{run} --merge"), &["2of4.census", "foreign"]);
    place.ok(&format!("rm {ours}-2of4.census; {run} --merge"));
    assert_published(7, &place.read("runs/c7/counts.txt"));
    assert!(done.iter().all(|file| identities(&place, "runs/c7/censuses").contains(file)));
}

#[test]
fn the_direct_method_in_parts_gives_the_published_counts() {
    let place = Place::new();
    let run = "rank3 run -c 9 --method direct --no-cache";
    place.ok(&format!("for i in 0 2 3 4; do {run} --part $i/5; done"));
    place.refused(&format!("{run} --merge"), &["in part 1/5", "missing"]);
    assert!(place.ok("rank3 status").ends_with("parts 1\n"));
    place.ok(&format!("{run} --part 1/5; {run} --merge"));
    assert_published(9, &place.read("runs/c9/counts.txt"));
}

#[test]
fn above_10_coatoms_parts_mean_the_direct_method_unless_fused() {
    let place = Place::new();
    // The passes are those of the manifest, whatever memory a part has.
    place.ok("rank3 run -c 12 --part 0/2; rank3 run -c 12 --part 1/2 --memory-limit 100MB; rank3 run -c 12 --merge");
    assert_eq!(place.json("runs/c12/summary.json")["method"], "direct");
    assert_eq!(place.read("runs/c12/counts.txt"), place.ok("rank3 count -c 12 --no-cache"));
    assert!(place.both("rank3 run -c 11 --fused --prepare --parts 1000").1.contains("core-hours"));
}

#[test]
fn status_follows_a_run_of_archives() {
    let place = Place::new();
    place.ok("for i in 0 1 2; do rank3 generate -c 6 --part $i/3 -o $i.g6; done");
    place.ok("rank3 run -c 6 --part 1/3 ?.g6");
    assert!(place.ok("rank3 status").ends_with("parts 0,2\n"));

    let is_finished =
        |folder| place.ok(&format!("rank3 status --dir {folder}")).contains(" finished");
    place.ok("rank3 generate -c 6 --connectors 0:3 -o few.g6; rank3 generate -c 6 --connectors 4:15 -o rest.g6");
    place.ok("rank3 run -c 6 --dir grown --max-atoms 3 few.g6");
    assert!(is_finished("grown"));
    place.ok("rank3 run -c 6 --dir grown --prepare few.g6 rest.g6");
    assert!(!is_finished("grown"));

    place.ok("rank3 run -c 6 --dir merged --fused --parts 2; touch merged/censuses/c6-internal-2of3.census");
    place.refused("rank3 run -c 6 --dir merged --merge", &["foreign"]);
    assert!(!is_finished("merged"));
}

#[test]
fn a_thousandth_of_10_coatoms_is_about_a_thousandth() {
    let place = Place::new();
    let (_, notes) = place.both("for i in 0 333 999; do rank3 run -q -c 10 --fused --part $i/1000; done; rank3 run -c 10 --dir all >&2");
    assert!(notes.contains("direct"));
    let mean = place.json("all/summary.json")["graphs"].as_u64().unwrap() / 1000;
    for name in place.list("runs/c10/censuses") {
        let census = place.read(&format!("runs/c10/censuses/{name}"));
        let rows = census.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
        let graphs: u64 =
            rows.map(|row| row.rsplit(' ').next().unwrap().parse::<u64>().unwrap()).sum();
        assert!(mean / 2 < graphs && graphs < 2 * mean, "{name} has {graphs}");
    }
}
