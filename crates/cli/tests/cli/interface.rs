//! The README, the Makefile, settings, help, and how output behaves.

use crate::inputs::CLEAN;
use crate::support::{Place, assert_published, root};

pub(crate) fn checkout() -> Place {
    let place = Place::new();
    for name in ["Makefile", "scripts", "pipeline.toml"] {
        place.link(root().join(name), name);
    }
    place
}

#[test]
fn the_commands_of_the_readme_work() {
    let place = checkout();
    place.ok("mkdir old; cp fixtures/inputs/same/folder/* old");
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let blocks = readme.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    // `make test` is running now, and scripts/check-release does the installing.
    let commands: Vec<&str> = blocks
        .flat_map(str::lines)
        .filter(|line| !line.starts_with("make test") && !line.starts_with("cargo "))
        .collect();
    assert!(commands.len() >= 8);
    for command in commands {
        let output = place.ok(command);
        if let Some((_, expected)) = command.split_once("# prints ") {
            assert_eq!(output.trim_end(), expected);
        }
    }
    assert_published(8, &place.read("runs/c8/counts.txt"));
}

#[test]
fn what_is_typed_after_make_stays_text() {
    let place = checkout();
    place.ok(&format!("mkdir 'a b;$(touch x)' && split -l 300 {CLEAN} 'a b;$(touch x)/p' && split -l 300 {CLEAN} q"));
    place.ok("make c=6 a=7 dir='d `touch x` $(shell touch x)' archives='a b;$(touch x)/p*'");
    assert_eq!(
        place.read("d `touch x` $(shell touch x)/counts.txt").lines().last(),
        Some("7 3736")
    );
    place.ok("a=5 make c=6 archives='qaa q?b'");
    assert_published(6, &place.read("runs/c6/counts.txt"));
    place.refused("make c='6; touch x'", &["number of coatoms"]);
    place.refused("make c=6 dir=e archives='none/*'", &["cannot read none/*"]);
    place.refused("make c=6 archive=qaa", &["unknown variable archive"]);
    place.refused("make c=6 archives=qaa qab", &["in quotes"]);
    place.refused("make c=6 archives=", &["names no file"]);
    place.refused("make", &["make c=8"]);
    assert!(!place.path("x").exists());
}

#[test]
fn flags_win_over_settings_however_those_were_saved() {
    let place = Place::new();
    let text = "\u{feff}max_atoms = 2\r\nruns = \"elsewhere\"\r\nfused = true\r\n";
    for bytes in
        [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        place.write("pipeline.toml", bytes);
        assert_eq!(place.ok("rank3 count -c 3"), "1 1\n2 3\n");
    }
    assert_eq!(place.ok("rank3 count -c 3 --max-atoms 3"), "1 1\n2 3\n3 8\n");
    assert!(
        place.ok("rank3 run -c 4").contains("fused")
            && place.path("elsewhere/c4/counts.txt").exists()
    );
}

#[test]
fn the_summary_fits_a_screen_and_quiet_is_quiet() {
    let (summary, notes) = Place::new().both("rank3 run -c 4 --quiet");
    assert!(summary.lines().count() <= 24 && notes.is_empty());
    assert!(
        summary.contains("1/2*x_1^4+1/2*x_1^2*x_2") && summary.contains("R(4,1000) = 672778695")
    );
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let place = Place::new();
    for command in [
        "generate -c 9",
        "count -c 5 --max-atoms 100000000",
        "lattice 8 30 --all",
        "lattice 8 30 --all --format json",
    ] {
        let (line, errors) = place.both(&format!("rank3 {command} | head -n 1"));
        assert!(!line.is_empty() && errors.is_empty(), "{command}: {errors}");
    }
}

#[test]
fn parts_count_from_zero() {
    Place::new().refused("rank3 generate -c 5 --part 4/4", &["RES must be less than MOD"]);
}

#[test]
fn each_command_has_an_example_and_a_place_in_the_man_page() {
    let place = Place::new();
    let help = place.ok("rank3 --help");
    let manual = place.ok("rank3 man");
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = listed.filter(|&name| name != "help").collect();
    assert_eq!(commands.len(), 13);
    for command in commands {
        let help = place.ok(&format!("rank3 {command} --help"));
        assert!(help.split("Example").nth(1).unwrap().contains(&format!("rank3 {command}")));
        assert!(manual.contains(&format!("RANK3 {}", command.to_uppercase())));
    }
    place.ok("rank3 completions bash > script; source ./script; complete -p rank3");
}
