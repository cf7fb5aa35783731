//! Questions whose sizes are large, and whose answers take little work or none.

use crate::support::Place;

fn numbers(place: &Place, script: &str) -> Vec<i64> {
    let last_word = |line: &str| line.rsplit(' ').next().unwrap().parse().unwrap();
    place.ok(script).lines().map(last_word).collect()
}

#[test]
fn what_a_theorem_rules_out_is_0_and_its_list_is_empty() {
    let place = Place::new();
    for sizes in [
        "64 11 --class geometric",
        "500 600 --class geometric",
        "100 90 100 --class geometric",
        "70 70 --class distributive",
        "3 100 3 --class distributive",
        "0 3",
        "30 0 30",
    ] {
        assert_eq!(place.ok(&format!("rank3 value {sizes}")), "0\n", "{sizes}");
        assert_eq!(place.ok(&format!("rank3 lattice {sizes} --all")), "", "{sizes}");
        place.refused(&format!("rank3 lattice {sizes} --random 1"), &["there are no"]);
    }
    for sizes in ["-c 0", "-c 3 -m 0", "--sizes 2 0 _", "--sizes 0 _ --class modular"] {
        assert_eq!(place.ok(&format!("rank3 count {sizes} --up-to 2")), "1 0\n2 0\n", "{sizes}");
    }
    assert!(place.ok("rank3 formula --sizes 2 0 _").contains("R(2,0,a) = 0"));
    // A geometric lattice of rank 7 has 128 elements or more.
    assert_eq!(numbers(&place, "rank3 totals 127 --rank 7 --class geometric"), [0; 127]);
}

/// The Boolean lattice and the uniform matroid U(3,6) meet the bounds.
#[test]
fn what_meets_a_bound_is_not_ruled_out() {
    let script = "rank3 value 5 10 10 5 --class geometric; rank3 value 15 6 --class geometric
        rank3 value 5 10 10 5 --class distributive";
    assert_eq!(numbers(&Place::new(), script), [1; 3]);
}

/// Between two pairs, all but one of the elements lie under one point and over one copoint. So by Burnside's lemma for
/// the two swaps, the counts have a denominator that divides (1 - x^2)^4. Those to 16 are counted by listing.
#[test]
fn a_wide_level_in_the_middle_goes_on_as_the_narrow_ones_do() {
    let terms = numbers(&Place::new(), "for m in $(seq 7 24); do rank3 value 2 2 $m 2 2; done");
    assert_eq!(terms.len(), 18);
    for run in terms.windows(9) {
        assert_eq!(run[8] - 4 * run[6] + 6 * run[4] - 4 * run[2] + run[0], 0);
    }
}

/// Below two coatoms there is one common atom, and the others are shared out in any way.
#[test]
fn in_a_class_one_end_may_be_wide() {
    let place = Place::new();
    let halves = Vec::from_iter((1..=200).map(|atoms| (atoms + 1) / 2));
    assert_eq!(numbers(&place, "rank3 count -c 2 --class lower-semimodular --up-to 200"), halves);
    assert_eq!(numbers(&place, "rank3 value 1000 2 --class semimodular --double-check"), [500]);
    let script = "rank3 value 2 65 --class modular; rank3 value 10^30 43 --class modular";
    assert_eq!(numbers(&place, script), [1, 1]);
}
