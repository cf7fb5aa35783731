//! NFS, Lustre and their like, and the pipes of macOS, played by the library in `other_systems.c`.

use std::fs::{self, File};
use std::io::Write;

use crate::resuming::identities;
use crate::support::{Place, assert_published, skip};

#[test]
fn a_named_pipe_ends_where_poll_does_not_say_so() {
    let Some(place) = Place::with_shim() else { return };
    if !cfg!(debug_assertions) {
        return skip("a build with debug assertions");
    }
    let all = place.ok("mkfifo pipe; rank3 generate -c 6");
    let (first, rest) = all.as_bytes().split_at(all.len() / 2);
    for input in ["pipe", "- < pipe"] {
        // Open for reading too, it does not wait for the other end.
        let mut pipe = File::options().read(true).write(true).open(place.path("pipe")).unwrap();
        pipe.write_all(first).unwrap();
        let mut running = place.start(&format!("on darwin rank3 count {input} > counts"));
        // A pause is not the end: after one wait in vain comes another.
        for _ in 0..2 {
            assert!(running.until(|| place.path("paused").exists()));
            fs::remove_file(place.path("paused")).unwrap();
        }
        pipe.write_all(rest).unwrap();
        drop(pipe);
        running.until(|| false);
        assert_published(6, &place.read("counts"));
        place.ok("rm hidden-end; rm -f paused");
    }
}

#[test]
fn status_sees_a_live_run_on_nfs() {
    let Some(place) = Place::with_shim() else { return };
    place.ok("rank3 run -c 5 --part 0/2");
    assert!(place.ok("on nfs rank3 status").contains("not running"));
    for kind in ["--shared", "--exclusive"] {
        let status = place.ok(&format!("flock {kind} runs/c5/rank3.lock on nfs rank3 status"));
        assert!(!status.contains("not running"), "{status}");
    }
}

#[test]
fn a_merge_on_another_node_leaves_the_drafts_of_live_parts() {
    let Some(place) = Place::with_shim() else { return };
    place.write("pipeline.toml", "genbgl = \"./held\"");
    place.script(
        "held",
        "touch begun; until [[ -e go ]]; do sleep 0.01; done
         rank3 generate -c $3 --connectors $4 --part $5",
    );
    let run = "rank3 run -c 5 --generator genbgl";
    let mut part = place.start(&format!("on time {run} --part 0/1 --threads 1"));
    assert!(part.until(|| place.path("begun").exists() && !place.list("runs/c5/tmp").is_empty()));
    place.refused(&format!("on other-node {run} --merge"), &["missing"]);
    place.write("go", "");
    part.until(|| false);
    place.ok(&format!("on other-node {run} --merge"));
    assert_published(5, &place.read("runs/c5/counts.txt"));
}

#[test]
fn a_part_waits_for_a_merge() {
    let Some(place) = Place::with(&["flock"]) else { return };
    place.ok("rank3 run -c 5 --part 0/2");
    place.ok("flock runs/c5/rank3.lock sh -c 'touch held; until grep -qs Waiting log; do sleep 0.01; done' &
              trap 'echo Waiting >> log' EXIT
              until [[ -e held ]]; do sleep 0.01; done
              rank3 run -c 5 --part 1/2 2> log; rank3 run -c 5 --merge");
    assert_published(5, &place.read("runs/c5/counts.txt"));
}

#[test]
fn without_fsync_we_warn_and_go_on_but_its_failure_is_an_error() {
    let Some(place) = Place::with_shim() else { return };
    for command in ["run -q -c 6", "generate -q -c 6 -o all.g6"] {
        place.refused(&format!("on failed-fsync rank3 {command}"), &["Input/output error"]);
        assert!(place.both(&format!("on no-fsync rank3 {command}")).1.contains("cannot sync"));
    }
    assert_published(6, &place.read("runs/c6/counts.txt"));
    assert_published(6, &place.ok("rank3 count all.g6"));
}

#[test]
fn a_failed_read_is_neither_damage_nor_a_missing_part() {
    let Some(place) = Place::with_shim() else { return };
    place.ok("rank3 run -c 6 --parts 2; rank3 run -c 6 --method direct --part 0/1 --dir direct");
    let done = ["runs/c6/graphs", "runs/c6/censuses"].map(|folder| identities(&place, folder));
    let cases = [
        ("1of2.census", "run -c 6 --merge"),
        ("1of2.census", "run -c 6"),
        ("1of2.census", "status"),
        ("1of2.g6.xz", "run -c 6"),
        ("1of2.sha256", "run -c 6"),
        ("manifest", "run -c 6"),
        ("piece-c6", "run -c 6 --merge --dir direct"),
    ];
    for (file, command) in cases {
        let output = place.run(&format!("UNREADABLE={file} on unreadable rank3 {command}"));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(errors.contains("Input/output error"), "{file}, {command}: {errors}");
        assert!(
            !output.status.success() && !errors.contains("missing") && !errors.contains("damaged")
        );
    }
    assert_eq!(
        done,
        ["runs/c6/graphs", "runs/c6/censuses"].map(|folder| identities(&place, folder))
    );
}
