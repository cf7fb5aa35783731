//! A genbgL that is missing, fails or hangs, played by scripts.

use crate::support::{Place, assert_published, is_linux, wait_until};

const RUN: &str = "rank3 run -c 5 --generator genbgl";
/// Lists what genbgL would, from its arguments `-d0:2 -Z1 C R RES/MOD`.
const LIST: &str = "rank3 generate -c $3 --connectors $4 --part $5";

fn with_script(body: &str) -> Place {
    let place = Place::new();
    place.write("pipeline.toml", "genbgl = \"./fake\"");
    place.script("fake", body);
    place
}

#[test]
fn a_missing_genbgl_comes_with_how_to_install_it() {
    let place = Place::new();
    place.refused(&format!("PATH=$PWD/bin {RUN}"), &["cannot find genbgL", "apt install nauty"]);
    assert!(!place.path("runs").exists());
}

#[test]
fn a_genbgl_that_dies_leaves_no_shard() {
    let deaths = [
        ("kill -9 $$", "SIGKILL"),
        ("echo '>E out of memory' >&2; echo 'Use -help' >&2; exit 1", "out of memory"),
        ("echo '>A genbgL' >&2; exit 0", "before its end"),
        ("echo '>Z 99 graphs' >&2; exit 0", "before its end"),
        ("printf 'H?'; exit 0", "before its end"),
    ];
    for (death, cause) in deaths {
        let place =
            with_script(&format!("if [[ $4 == 4 ]]; then {LIST} | head -n 2; {death}; fi; {LIST}"));
        place.refused(RUN, &["-d0:2 -Z1 5 4 0/1` failed", cause]);
        assert!(!place.list("runs/c5/graphs").iter().any(|name| name.contains("r04")));
        place.script("fake", LIST);
        place.ok(RUN);
        assert_published(5, &place.read("runs/c5/counts.txt"));
    }
}

#[test]
fn no_genbgl_outlives_us() {
    if !is_linux() {
        return;
    }
    let place = with_script("echo $$ > draft; mv draft child; exec sleep 100000");
    let mut running = place.start(&format!("{RUN} --threads 1"));
    assert!(running.until(|| place.path("child").exists()));
    let state = format!("/proc/{}/stat", place.read("child").trim());
    running.stop(libc::SIGKILL);
    // Gone, or dead and not yet reaped.
    wait_until(|| std::fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
}

#[test]
fn genbgl_works_where_sigchld_is_ignored() {
    let place = with_script(LIST);
    place.ok(&format!("trap '' CHLD; exec {RUN}"));
    assert_published(5, &place.read("runs/c5/counts.txt"));
}

#[test]
fn a_slow_r_is_split_early_and_a_quick_one_not_at_all() {
    let place = with_script("echo \"$*\" >> calls; echo '>Z 0 graphs' >&2");
    place.ok("rank3 run -c 8 --generator genbgl --fused --part 3/16");
    let calls = place.read("calls");
    let of = |r: usize| calls.lines().find(|call| call.contains(&format!(" 8 {r} ")));
    assert!(of(3).unwrap().ends_with("-Z1 8 3 0/1") && of(4).is_none());
    assert!(of(18).unwrap().ends_with("-X-9 8 18 3/16"));
}
