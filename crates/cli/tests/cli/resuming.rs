//! Killing the real binary, and going on.

use std::os::unix::fs::MetadataExt;

use crate::support::{Place, assert_published};

/// The files of a folder, as the inodes that a rewrite would replace.
pub(crate) fn identities(place: &Place, folder: &str) -> Vec<(String, u64, i64)> {
    let identity = |name: String| {
        let metadata = place.path(&format!("{folder}/{name}")).metadata().unwrap();
        (name, metadata.ino(), metadata.mtime_nsec())
    };
    place.list(folder).into_iter().map(identity).collect()
}

#[test]
fn kills_at_random_moments_lose_nothing_finished() {
    let Some(place) = Place::with_shim() else { return };
    let mut state = 1u64;
    let mut random = |bound: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % bound
    };
    for (run, options, stages) in
        [("kept", "", &["graphs", "censuses"][..]), ("fused", "--fused", &["censuses"])]
    {
        let command = format!("rank3 run -c 8 --parts 200 --dir {run} {options}");
        for stage in stages {
            let folder = format!("{run}/{stage}");
            for signal in [libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGKILL, libc::SIGKILL]
            {
                let before = identities(&place, &folder);
                let command = format!("{command} --threads {}", 1 + random(3));
                // The signal comes after some of the next 20 files. Five times that is short of the end.
                let mut running = place.start_held(&command, 20, &format!("{folder}/"));
                let due = before.len() + 1 + random(10) as usize;
                assert!(running.until(|| place.list(&folder).len() >= due) && running.stop(signal));
                let after = identities(&place, &folder);
                assert!(
                    before.iter().all(|file| after.contains(file)),
                    "finished work was done again"
                );
            }
            assert!(place.list(&folder).len() <= 100);
        }
        assert!(place.both(&command).1.contains("Resuming"));
        assert_published(8, &place.read(&format!("{run}/counts.txt")));
        assert!(place.list(&format!("{run}/tmp")).is_empty());
    }
    assert_eq!(place.read("kept/total.census"), place.read("fused/total.census"));
}

#[test]
fn more_atoms_repeat_only_the_aggregation() {
    let place = Place::new();
    place.ok("rank3 run -c 7 --max-atoms 10");
    let work =
        || ["graphs", "censuses"].map(|folder| identities(&place, &format!("runs/c7/{folder}")));
    let before = work();
    place.ok("rank3 run -c 7");
    assert_eq!(work(), before);
    assert_published(7, &place.read("runs/c7/counts.txt"));
}

fn interrupt_inside(place: &Place, command: &str) {
    place.write("pipeline.toml", "checkpoint_seconds = 0");
    place.ok("rm -rf runs");
    let mut running = place.start_held(command, 0, "censuses/");
    assert!(running.until(|| !place.list("runs/c8/checkpoints").is_empty()));
    assert!(running.stop(libc::SIGKILL) && place.list("runs/c8/censuses").is_empty());
    assert!(place.ok("rank3 status").contains("checkpoint"));
}

#[test]
fn one_large_archive_resumes_from_a_checkpoint() {
    let Some(place) = Place::with_shim() else { return };
    place.ok("rank3 generate -c 8 -o all.g6.xz");
    let command = "rank3 run -c 8 all.g6.xz";
    interrupt_inside(&place, command);
    assert!(place.both(command).1.contains("from its checkpoint, after line"));
    assert_published(8, &place.read("runs/c8/counts.txt"));

    interrupt_inside(&place, command);
    place.damage(&format!("runs/c8/checkpoints/{}", place.list("runs/c8/checkpoints")[0]));
    assert!(!place.both(command).1.contains("from its checkpoint"));
    assert_published(8, &place.read("runs/c8/counts.txt"));
}

#[test]
fn an_input_that_changed_is_counted_afresh() {
    let Some(place) = Place::with_shim() else { return };
    place.ok("rank3 generate -c 8 > all");
    let command = "rank3 run -c 8 all";
    interrupt_inside(&place, command);
    place.ok("sort -r all > reversed; touch -r all reversed; mv reversed all");
    assert!(place.both(command).1.contains("changed since its checkpoint"));
    assert_published(8, &place.read("runs/c8/counts.txt"));
    place.ok("sed 1d all > rest; mv rest all");
    place.refused(command, &["expected"]);
}
