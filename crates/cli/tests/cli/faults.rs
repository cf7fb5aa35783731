//! Full disks and folders that cannot be written.

use crate::support::{Place, assert_published, skip};

#[test]
fn a_failed_write_is_a_clear_error_and_the_run_resumes() {
    let place = Place::new();
    place.refused("ulimit -f 8; rank3 run -c 8", &["cannot write", "same command again"]);
    assert!(place.list("runs/c8/graphs").is_empty());
    place.ok("rank3 run -c 8");
    assert_published(8, &place.read("runs/c8/counts.txt"));

    place.refused("ulimit -f 8; rank3 generate -c 8 -o cut.g6.xz", &["cannot write cut.g6.xz"]);
    assert!(!place.list(".").iter().any(|name| name.contains("cut") || name.contains("partial")));
    place.refused("rank3 count -c 3 > /dev/full", &["cannot write"]);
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
