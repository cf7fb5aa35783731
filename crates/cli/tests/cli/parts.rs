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
    let (run, ours) = ("rank3 run -c 7 --fused", "runs/c7/censuses/c7-internal");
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
fn slurm_settings_become_options_and_stay_text() {
    let place = Place::new();
    place.write("pipeline.toml", "[slurm]\naccount = 'a b; $(c)'\ntime = '30'\nmax_array_size = 4\nmax_running = 2\noptions = ['--qos=x']");
    place.script("bin/sbatch", "printf '%s\\n' \"$@\" >> submitted; echo '7;cluster'");
    place
        .ok(&format!("'{}/scripts/slurm-submit' -c 7 --parts 6", crate::support::root().display()));
    let submitted = place.read("submitted");
    for argument in [
        "--account=a b; $(c)",
        "--time=30",
        "--qos=x",
        "--array=0-3%2",
        "--array=0-1%2",
        "--dependency=afterany:7:7",
    ] {
        assert!(submitted.lines().any(|line| line == argument), "{argument} is not in {submitted}");
    }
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
