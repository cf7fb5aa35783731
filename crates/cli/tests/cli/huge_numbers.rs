//! Numbers that would wrap to small ones. Each must meet a check of ours: that of the profile gives a panic, and is
//! absent where another package builds us.

use crate::support::Place;

#[test]
fn huge_sizes_pass_no_limit() {
    let place = Place::new();
    let commands = [
        "value N N",
        "value N N N",
        "value 2 N N 2",
        "count --sizes N N _",
        "count -c N --atoms N",
        "formula -m N",
        "totals N",
        "totals N --rank 3 --class modular",
        "table --max-sum N --totals",
        "table --rank 4 --max-sum N",
        "lattice N 1 N --all",
        "lattice --elements N --rank N --random 1",
        "generate -c N",
        "run --graded N",
        "run -m N --prepare",
    ];
    for command in commands {
        for number in [(1 << 32) + 3, (1 << 63) + 2, (1 << 64) - 1, (1u128 << 64) + 3] {
            place.refused(&format!("rank3 {}", command.replace('N', &number.to_string())), &[]);
        }
    }
}

#[test]
fn pieces_whose_sum_is_too_large_give_no_count() {
    let place = Place::new();
    let run = "rank3 run --graded 12 --class modular --dir run";
    for part in 0..2 {
        place.ok(&format!("{run} --part {part}/2"));
    }
    // So many of 4 elements in 2 levels, with the moment that passes the check by duality.
    let row = format!("4 2 {} {} 0", 1u128 << 63, 1u128 << 64);
    for name in place.files("run/tallies").keys() {
        place.forge_file(name, &format!("{{ sed -n 1,2p; echo {row}; }}"));
    }
    place.refused(&format!("{run} --merge"), &["a count is too large"]);
}

#[test]
fn a_census_whose_graphs_pass_64_bits_is_refused() {
    let place = Place::new();
    place.ok("rank3 generate -c 3 | rank3 census - > census");
    place.forge_file("census", &format!("sed 's/ 0 1$/ 0 {}/'", 1u64 << 63));
    place.refused("rank3 count --partial census", &["no valid line of a census"]);
}
