//! `lattice` and `index` as commands. The enumerator's own tests have the mathematics.

use crate::support::Place;

#[test]
fn index_undoes_lattice_in_each_format_that_it_reads() {
    let place = Place::new();
    for (size, index) in [
        ("8 1000", "87178719353101913391613"),
        ("1000 8", "1"),
        ("3 20000", "123456789"),
        ("1 1", "1"),
    ] {
        for format in ["graph6", "json"] {
            let command =
                format!("rank3 lattice {size} --index {index} --format {format} | rank3 index -");
            assert_eq!(place.ok(&command).trim_end(), index);
        }
    }
}

#[test]
fn random_lattices_depend_on_the_seed_alone() {
    let place = Place::new();
    let draw = |options: &str| place.ok(&format!("rank3 lattice 7 50 --random 20 {options}"));
    assert_eq!(draw("--seed 1 --threads 1"), draw("--seed 1 --threads 3 --no-cache"));
    assert_ne!(draw("--seed 1"), draw("--seed 2"));
    let (lattices, note) = place.both("rank3 lattice 7 50 --random 20");
    assert_eq!(lattices, draw(&note[note.find("--seed").unwrap()..]));
}

#[test]
fn the_cached_index_for_9_coatoms_changes_nothing() {
    let place = Place::new();
    let command = "rank3 lattice 9 100 --random 30 --seed 4";
    let (cold, note) = place.both(command);
    assert!(note.contains("Building"));
    assert_eq!(place.both(command), (cold, String::new()));
}

#[test]
fn what_is_out_of_range_or_no_lattice_is_refused() {
    let place = Place::new();
    for index in ["0", "69", "10^50"] {
        place.refused(&format!("rank3 lattice 4 5 --index {index}"), &["1 to 68"]);
    }
    for size in ["10 10", "0 5", "3 20001"] {
        place.refused(&format!("rank3 lattice {size} --index 1"), &["1 to 9", "20000"]);
    }
    place.refused("rank3 lattice 6 6 --all --format svg", &["at most 1000"]);
    place.refused("echo 'C]' | rank3 index -", &["line 1", "no meet"]);
    place.refused("echo 'BO' | rank3 index -", &["line 1", "coatom 1 covers none"]);
    place.refused("echo '{\"covers\": [[0, 1], [1, 2]]}' | rank3 index -", &["line 1", "rank 3"]);
    place.refused("rank3 index /dev/null", &["no lattice"]);
}

#[test]
fn a_matrix_has_the_covers_of_the_json_up_to_its_limit() {
    let place = Place::new();
    assert_eq!(
        place.ok("rank3 lattice 2 --all --format matrix"),
        "0 0 0 1\n0 0 0 1\n1 1 0 0\n0 0 0 0\n\n"
    );
    for request in ["2 3 2 --all", "4 70 --random 3 --seed 1", "2 996 --index 7"] {
        let matrices = place.ok(&format!("rank3 lattice {request} --format matrix"));
        let json = place.ok(&format!("rank3 lattice {request} --format json"));
        let matrices = Vec::from_iter(matrices.split_terminator("\n\n"));
        assert_eq!(matrices.len(), json.lines().count());
        for (matrix, line) in matrices.into_iter().zip(json.lines()) {
            let lattice: serde_json::Value = serde_json::from_str(line).unwrap();
            let n = lattice["elements"].as_array().unwrap().len();
            let mut expected = vec![vec!["0"; n]; n];
            let covers: Vec<[usize; 2]> =
                serde_json::from_value(lattice["covers"].clone()).unwrap();
            covers.into_iter().for_each(|[lower, upper]| expected[lower][upper] = "1");
            assert!(matrix.lines().eq(expected.iter().map(|row| row.join(" "))), "{request}");
        }
    }
    place.refused("rank3 lattice 2 997 --index 7 --format matrix", &["at most 1000", "1001"]);
}
