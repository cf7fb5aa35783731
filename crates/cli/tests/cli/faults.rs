//! Full disks and folders that cannot be written.

use crate::direct::recorded;
use crate::support::{Place, assert_published, is_linux, skip};

#[test]
fn a_failed_write_is_a_clear_error_and_the_run_resumes() {
    let place = Place::new();
    place.refused("ulimit -f 8; rank3 run -c 8", &["cannot write", "same command again"]);
    assert!(place.list("runs/c8/graphs").is_empty());
    place.ok("rank3 run -c 8");
    assert_published(8, &place.read("runs/c8/counts.txt"));

    place.refused("ulimit -f 8; rank3 generate -c 8 -o cut.g6.xz", &["cannot write cut.g6.xz"]);
    assert!(!place.list(".").iter().any(|name| name.contains("cut") || name.contains("partial")));
    place.refused("ulimit -f 1; rank3 count -c 3 --no-cache > counts", &["cannot write"]);
    place.refused("touch file; rank3 run -c 3 --dir file/run", &["cannot write file/run"]);
}

#[test]
fn a_small_or_read_only_disk_is_reported() {
    let place = Place::new();
    let on_small_disk = |script: &str| {
        place.write(
            "inside",
            format!("mkdir -p disk; mount -t tmpfs -o size=1m none disk; {script}"),
        );
        "unshare --map-root-user --mount bash -e inside"
    };
    if !place.run(on_small_disk("true")).status.success() {
        return skip("unshare and mount");
    }
    place.refused(
        on_small_disk("rank3 run -c 8 --dir disk/run"),
        &["need about", "is free", "--fused"],
    );
    place.refused(
        on_small_disk("mount -o remount,ro disk; rank3 run -c 6 --dir disk/run"),
        &["cannot write", "writable"],
    );
    let run = "rank3 run -q -c 7 --fused --dir disk/run";
    let script = format!(
        "head -c 1030000 /dev/zero > disk/ballast; if {run}; then exit 9; fi
         rm disk/ballast; {run} > /dev/null; cat disk/run/counts.txt"
    );
    let (counts, errors) = place.both(on_small_disk(&script));
    assert!(errors.contains("No space left"));
    assert_published(7, &counts);
}

#[test]
fn every_engine_works_within_ulimit_or_refuses() {
    if !is_linux() {
        return;
    }
    // The second does not count the program and its libraries, so less of it goes as far.
    for (limit, too_little) in [("-v", 100_000), ("-d", 20_000)] {
        let place = Place::new();
        let within = |kilobytes: usize, command| {
            format!("ulimit {limit} {kilobytes}; rank3 {command} --threads 8")
        };
        assert_eq!(place.ok(&within(100_000, "count -c 13")), recorded(13));
        assert_published(8, &place.ok(&within(100_000, "count -c 8 --method graphs")));
        place.ok(&within(150_000, "run -c 7"));
        assert_published(7, &place.read("runs/c7/counts.txt"));
        for command in ["count -c 15", "run -m 10", "value 7 100 7", "lattice 9 9 --index 0"] {
            place.refused(&within(too_little, command), &["memory"]);
        }
    }
}

#[test]
fn a_dangling_link_is_written_through_and_the_cache_is_private() {
    let place = Place::new();
    place.ok("ln -s all.g6 link; umask 022; rank3 generate -c 5 -o link; test -L link");
    assert_published(5, &place.ok("rank3 count all.g6"));
    let mode = place.path("cache").metadata().unwrap().permissions();
    assert_eq!(std::os::unix::fs::PermissionsExt::mode(&mode) & 0o777, 0o700);
}
