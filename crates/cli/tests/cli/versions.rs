//! A run folder with pieces that were dealt out in another way: they stay, and are never added.

use std::collections::BTreeMap;

use rank3_direct::PASSES_VERSION;
use rank3_generator::PARTS_VERSION;
use rank3_store::Split;
use sha2::{Digest, Sha256};

use crate::support::{Place, assert_published};

/// Puts `theirs` for `ours` in the names of the files in these `folders`, and inside the sealed ones. Gives the files.
fn as_if_of_another_version(
    place: &Place,
    folders: &str,
    ours: &str,
    theirs: &str,
) -> BTreeMap<String, Vec<u8>> {
    for (name, mut bytes) in place.files(folders) {
        if bytes.starts_with(b"rank3 ") {
            let text = place.ok(&format!("sed '$d' {name}")).replace(ours, theirs);
            bytes = format!("{text}sha256 {:x}\n", Sha256::digest(&text)).into();
        }
        std::fs::remove_file(place.path(&name)).unwrap();
        place.write(&name.replace(ours, theirs), bytes);
    }
    place.files(folders)
}

fn assert_kept(place: &Place, files: &BTreeMap<String, Vec<u8>>) {
    assert!(!files.is_empty());
    for (name, bytes) in files {
        assert_eq!(&place.bytes(name), bytes, "{name}");
    }
}

#[test]
fn shards_of_another_version_of_our_generator_are_listed_again() {
    let run = "rank3 run -c 7 --dir run";
    let ours = Split::Internal(PARTS_VERSION).name();
    for mishap in ["true", "echo >> run/manifest", "rm run/manifest"] {
        let place = Place::new();
        place.ok(&format!("for i in 0 1 2; do {run} --part $i/3; done"));
        let folders = "run/graphs run/checksums run/censuses";
        let old = as_if_of_another_version(&place, folders, &ours, "internal-v99");
        assert!(place.ok("rank3 status --dir run").ends_with("parts 0-2\n"));
        // Together they are whole, and serve as a census.
        assert_published(7, &place.ok("rank3 count run/censuses"));
        place.refused(&format!("{run} --merge"), &[&format!("part 0/3 {ours} is missing")]);

        let (_, notes) = place.both(&format!("{mishap}; {run} --parts 3"));
        assert!(notes.contains("internal-v99") && !notes.contains("Resuming"), "{notes}");
        assert_published(7, &place.read("run/counts.txt"));
        assert!(!place.read("run/total.census").contains("internal-v99"));
        assert_kept(&place, &old);
        place.refused("rank3 count run/censuses", &["foreign to the split"]);
    }
}

#[test]
fn a_late_split_without_its_manifest_is_listed_again() {
    for mishap in ["echo >> run/manifest", "rm run/manifest"] {
        let Some(place) = Place::with(&["genbgL"]) else { return };
        place.ok(&format!("cp -r fixtures/stored/v1/genbgl run; touch run/rank3.lock; {mishap}"));
        let old = place.files("run/censuses");
        let run = "rank3 run -c 7 --generator genbgl --dir run --fused";
        place.refused(&format!("{run} --parts 2"), &["no sound manifest"]);
        place.ok(&format!("{run} --parts 3"));
        assert_published(7, &place.read("run/counts.txt"));
        assert!(!place.read("run/total.census").contains("genbgl r="));
        assert_kept(&place, &old);
    }
}

#[test]
fn passes_of_another_version_are_computed_again() {
    let place = Place::new();
    let run = "rank3 run -c 8 --method direct --no-cache --dir run";
    place.ok(&format!("for i in 0 1 2; do {run} --part $i/3; done"));
    let ours = format!("-a{PASSES_VERSION}-");
    let old = as_if_of_another_version(&place, "run/polynomials", &ours, "-a99-");
    place.refused(&format!("{run} --merge"), &["pass 0/", "is missing"]);
    place.ok(run);
    assert_published(8, &place.read("run/counts.txt"));
    assert_kept(&place, &old);
}
