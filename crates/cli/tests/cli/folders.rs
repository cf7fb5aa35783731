//! A run folder holds one run, and mends what it made.

use crate::inputs::CLEAN;
use crate::support::{Place, assert_published};

#[test]
fn other_parameters_are_refused_and_nothing_changes() {
    let place = Place::new();
    place.ok("rank3 run -c 6 --parts 2");
    let before = place.files("runs");
    let others = [
        "-c 5",
        "-c 6 --fused",
        "-c 6 --parts 3",
        "-c 6 --method direct",
        "-c 6 --generator genbgl",
    ];
    for options in others.into_iter().chain([&format!("-c 6 {CLEAN}")[..]]) {
        place.refused(
            &format!("rank3 run --dir runs/c6 {options}"),
            &["other parameters", "2 parts"],
        );
    }
    assert_eq!(place.files("runs"), before);

    place.damage("runs/c6/manifest");
    place.refused("rank3 status", &["damaged"]);
    for options in others {
        place.refused(&format!("rank3 run --dir runs/c6 {options}"), &["no sound manifest"]);
    }
}

#[test]
fn damaged_files_of_ours_are_made_again() {
    let place = Place::new();
    place.ok("rank3 run -c 7");
    let sound = || {
        Vec::from_iter(place.files("runs").into_iter().filter(|file| !file.0.contains("summary")))
    };
    let before = sound();
    let name = |folder: &str, i: usize| {
        format!("{folder}/{}", place.list(&format!("runs/c7/{folder}"))[i])
    };
    for file in
        [name("graphs", 0), name("checksums", 1), name("censuses", 2), "manifest".to_owned()]
    {
        place.damage(&format!("runs/c7/{file}"));
        assert!(place.both("rank3 run -c 7").1.contains("damaged"), "{file}");
        assert_eq!(sound(), before);
    }
}

#[test]
fn the_users_files_are_never_written_to() {
    let place = Place::new();
    place.ok(&format!(
        "mkdir -p mine/graphs other && cp {CLEAN} mine/graphs/a && echo notes > other/counts.txt"
    ));
    place.refused("rank3 run -c 6 --dir mine", &["graphs", "Nothing was changed"]);
    place.refused("rank3 run -c 6 --dir mine mine/graphs", &["where the run would write"]);
    place.refused("rank3 run -c 6 --dir other", &["counts.txt"]);
    assert_eq!(place.ok("find mine other -type f | sort"), "mine/graphs/a\nother/counts.txt\n");
    assert_eq!(
        (place.read("mine/graphs/a"), place.read("other/counts.txt")),
        (place.read(CLEAN), "notes\n".to_owned())
    );
}

#[test]
fn a_list_of_archives_can_be_mended_until_it_gives_a_result() {
    let place = Place::new();
    place.ok(&format!("split -l 300 {CLEAN} part"));
    place.refused("rank3 run -c 6 partaa", &["expected"]);
    place.ok("rank3 run -c 6 parta?");
    assert_published(6, &place.read("runs/c6/counts.txt"));
    place.refused(&format!("rank3 run -c 6 {CLEAN}"), &["other parameters"]);
}

#[test]
fn a_second_run_is_told_of_the_first_but_not_of_a_dead_one() {
    let place = Place::new();
    place.ok("mkfifo slow");
    let mut first = place.start("rank3 run -c 6 slow");
    assert!(first.until(|| place.path("runs/c6/manifest").exists()));
    let second = format!("rank3 run -c 6 - < {CLEAN}");
    place.refused(&second, &["another run is using runs/c6"]);
    assert!(place.ok("rank3 status --dir runs/c6").contains("state     running"));
    first.stop(libc::SIGKILL);
    place.ok(&second);
    assert_published(6, &place.read("runs/c6/counts.txt"));
}

#[test]
fn a_run_inside_its_input_folder_can_be_repeated() {
    let place = Place::new();
    place.ok("cp -r fixtures/inputs/same/folder old; touch old/rank3-abcdef.partial");
    place.refused("rank3 run -c 6 --dir old old", &["its input as its folder"]);
    place.ok("cd old; rank3 run -c 6 --max-atoms 5 .; rank3 run -c 6 .; rank3 count .");
    assert_published(6, &place.read("old/runs/c6/counts.txt"));
    place.refused("cd old; : > r7.g6.xz; rank3 run -c 6 .", &["r = 7: 0 graphs"]);
    assert!(!place.ok("cd old; rank3 status").contains("finished"));
    place.refused("rank3 count old/runs/c6", &["not finished"]);
}

#[test]
fn a_command_that_got_nowhere_does_not_claim_the_folder() {
    let place = Place::new();
    place.refused("rank3 run -c 6 --merge --dir d", &["no run here"]);
    place.refused(&format!("rank3 run -c 5 --dir d {CLEAN}"), &["c = 6"]);
    place.ok(&format!("rank3 run -c 6 --dir d {CLEAN}"));
}

#[test]
fn parts_of_two_runs_that_race_for_a_folder_do_not_mix() {
    let place = Place::new();
    for round in 0..10 {
        place.ok(&format!(
            "for c in 5 6; do rank3 run -c $c --dir d{round} --part 0/2 & done; wait"
        ));
        assert_eq!(place.list(&format!("d{round}/censuses")).len(), 1);
    }
}

#[test]
fn an_output_never_costs_the_user_another_file() {
    let place = Place::new();
    place.ok("for i in 0 1 2; do rank3 generate -c 6 --part $i/3 -o /dev/fd/1; done > all");
    assert_published(6, &place.ok("rank3 count all"));
    place.refused("chmod a-w all; rank3 generate -c 3 -o all", &["write-protected"]);
    place.ok("rank3 run -c 7 --fused");
    place.refused("rank3 census -o runs/c7/censuses/*", &["part 0/4", "not overwritten"]);
}
