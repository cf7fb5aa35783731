//! Comparisons with nauty's own programs.

use crate::support::{Place, assert_published};

fn same_set_as(place: &Place, c: usize, theirs: &str) {
    let canonical = format!("labelg -q -f{} | sort", "a".repeat(c));
    let ours = place.ok(&format!("rank3 generate -c {c} | {canonical}"));
    assert!(!ours.is_empty() && ours == place.ok(&format!("{theirs} | {canonical}")), "c = {c}");
}

#[test]
fn the_generator_lists_the_same_set_as_genbgl() {
    let Some(place) = Place::with(&["labelg", "xz"]) else { return };
    for c in 1..=7 {
        same_set_as(&place, c, &format!("xz -dc fixtures/genbgl/c{c}.g6.xz"));
    }
}

#[test]
#[ignore = "slow"]
fn the_generator_lists_the_same_set_as_genbgl_for_8_coatoms() {
    let Some(place) = Place::with(&["labelg", "genbgL"]) else { return };
    same_set_as(&place, 8, "for r in $(seq 0 28); do genbgL -q -d0:2 -Z1 8 $r; done");
}

#[test]
fn pruned_listings_on_many_coatoms_match_genbgl() {
    let Some(place) = Place::with(&["labelg", "genbgL"]) else { return };
    for (c, r) in [(11, 5), (16, 3)] {
        let canonical = format!("labelg -q -f{} | sort", "a".repeat(c));
        let ours = place.ok(&format!("rank3 generate -c {c} --connectors {r} | {canonical}"));
        assert!(ours == place.ok(&format!("genbgL -q -d0:2 -Z1 {c} {r} | {canonical}")), "c = {c}");
    }
}

#[test]
fn counts_and_lattices_match_brute_force_up_to_13_elements() {
    let Some(place) = Place::with(&["labelg", "genbgL"]) else { return };
    for (c, a) in (2..=13).flat_map(|sum| (1..sum).map(move |c| (c, sum - c))) {
        let canonical = format!("labelg -q -f{} | sort", "a".repeat(c));
        let theirs = place.ok(&format!("genbgL -q -d1 -Z1 {c} {a} | tee theirs | {canonical}"));
        assert!(
            theirs == place.ok(&format!("rank3 lattice {c} {a} --all | {canonical}")),
            "c = {c}, a = {a}"
        );
        let count = theirs.lines().count();
        assert_eq!(place.ok(&format!("rank3 value {c} {a}")), format!("{count}\n"));
        assert!(place.ok("rank3 index theirs | sort -n") == place.ok(&format!("seq {count}")));
    }
}

#[test]
fn a_run_can_use_the_real_genbgl() {
    let Some(place) = Place::with(&["genbgL"]) else { return };
    for (c, options) in [(1, ""), (2, "--fused"), (6, "--fused --parts 2"), (7, "--parts 3")] {
        place.ok(&format!("rank3 run -c {c} --generator genbgl {options}"));
        assert_published(c, &place.read(&format!("runs/c{c}/counts.txt")));
    }
}

#[test]
fn nauty_reads_our_shards() {
    let Some(place) = Place::with(&["countg", "xz"]) else { return };
    place.ok("rank3 run -c 7");
    assert!(
        place.ok("xz -dc runs/c7/graphs/*.g6.xz | countg -q").contains("10808 graphs altogether")
    );
}

#[test]
fn every_format_of_copyg_gives_the_same_census() {
    let Some(place) = Place::with(&["copyg"]) else { return };
    // Orders that are powers of two pad specially, and those above 62 have a longer size field.
    for listing in ["-c 2", "-c 3", "-c 7", "-c 12 --connectors 61:66"] {
        place.ok(&format!("rank3 generate {listing} > plain"));
        let census = |command: &str| {
            place.ok(&format!("{command} | rank3 census - | grep -v -e ^source -e ^sha256"))
        };
        assert_eq!(place.ok("copyg -q -g plain"), place.read("plain"));
        for options in ["-s", "-i", "-z", "-s -h", "-z -h"] {
            assert_eq!(
                census(&format!("copyg -q {options} plain")),
                census("cat plain"),
                "{listing} {options}"
            );
        }
    }
}
