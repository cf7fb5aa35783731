//! Lists by number of elements.

use std::collections::BTreeSet;

use crate::support::Place;

/// With nauty's programs for [`canonical`].
pub(crate) fn place_with_nauty() -> Option<Place> {
    Place::with(&["labelg", "underlyingg"])
}

/// nauty's canonical form of each lattice that `command` prints in digraph6. They have so many `elements`.
///
/// On digraphs with many twins nauty takes minutes. But a graded lattice is known from its graph and its top.
pub(crate) fn canonical(place: &Place, command: &str, elements: usize) -> Vec<String> {
    let colours = "b".repeat(elements - 1) + "a";
    let forms = place.ok(&format!("{command} | underlyingg -q | labelg -q -f{colours}"));
    forms.lines().map(str::to_owned).collect()
}

#[test]
fn lists_have_the_published_lengths_and_nauty_finds_no_repeats() {
    let Some(place) = place_with_nauty() else { return };
    let graded = place.read("fixtures/published/b278691.txt");
    let classes = place.read("fixtures/published/classes.txt");
    let mut cases = Vec::from_iter(graded.lines().take(13).map(|line| (String::new(), line)));
    for (class, most) in
        [("semimodular", 14), ("modular", 15), ("distributive", 19), ("geometric", 24)]
    {
        let lines = classes.lines().filter_map(|line| line.strip_prefix(class)?.strip_prefix(' '));
        let lines = Vec::from_iter(lines.take(most));
        assert_eq!(lines.len(), most);
        let some = lines[..5].iter().chain(&lines[most - 2..]);
        cases.extend(some.map(|&line| (format!("--class {class}"), line)));
    }
    for (class, line) in cases {
        let (n, count) = line.split_once(' ').unwrap();
        let list = canonical(
            &place,
            &format!("rank3 lattice --elements {n} --all {class}"),
            n.parse().unwrap(),
        );
        assert_eq!(list.len().to_string(), count, "{n} {class}");
        assert_eq!(BTreeSet::from_iter(&list).len(), list.len(), "{n} {class}");
    }
}

#[test]
#[ignore = "slow"]
fn the_list_for_16_elements_has_no_repeats() {
    let Some(place) = place_with_nauty() else { return };
    let list = canonical(&place, "rank3 lattice --elements 16 --all", 16);
    let published = format!("\n16 {}\n", list.len());
    assert!(place.read("fixtures/published/b278691.txt").contains(&published));
    assert_eq!(BTreeSet::from_iter(&list).len(), list.len());
}

/// The lists by sizes are tested against the axioms, and the definitions of the classes.
#[test]
fn a_list_of_one_rank_is_that_of_all_its_sizes() {
    let Some(place) = place_with_nauty() else { return };
    let sizes = (1..9).flat_map(|c| (1..10 - c).map(move |m| format!("'{c} {m} {}'", 10 - c - m)));
    let sizes = Vec::from_iter(sizes).join(" ");
    for class in ["", "--class semimodular", "--class lower-semimodular"] {
        let sorted = |command: String| BTreeSet::from_iter(canonical(&place, &command, 12));
        assert_eq!(
            sorted(format!("rank3 lattice --elements 12 --rank 4 --all {class}")),
            sorted(format!("for sizes in {sizes}; do rank3 lattice $sizes --all {class}; done")),
        );
    }
}

#[test]
fn the_ranks_and_the_parts_make_up_the_whole() {
    let place = Place::new();
    for request in ["1", "2", "11", "14 --class modular", "16 --class geometric"] {
        let list = format!("rank3 lattice --all --elements {request}");
        let whole = place.ok(&format!("{list} | sort"));
        let ranks =
            format!("for k in 0 1 2 3 4 5 6 7 8 9 10 11 12 13 99; do {list} --rank $k; done");
        let parts = format!("for i in 0 1 2 3 4; do {list} --part $i/5; done");
        assert_eq!(place.ok(&format!("{ranks} | sort")), whole, "{request}");
        assert_eq!(place.ok(&format!("{parts} | sort")), whole, "{request}");
    }
}

#[test]
fn high_and_low_ranks_go_further() {
    let place = Place::new();
    for (n, options) in [
        (40, "--rank 37"),
        (1000, "--rank 999"),
        (1000, "--rank 2"),
        (40, "--rank 7 --class distributive"),
    ] {
        let length =
            place.ok(&format!("rank3 lattice --elements {n} {options} --all | grep -c ''"));
        assert!(
            place.ok(&format!("rank3 totals {n} {options}")).ends_with(&format!("\n{n} {length}"))
        );
    }
    let first = "{ rank3 lattice --elements 21 --all || true; } | sed 3q | grep -c ''";
    assert_eq!(place.ok(first), "3\n");
    let (_, note) = place.both("rank3 lattice --elements 10 --all --double-check");
    assert!(note.contains("also gives 565"), "{note}");
}

#[test]
fn the_lattice_of_one_element_has_every_format() {
    let place = Place::new();
    let one =
        |format: &str| place.ok(&format!("rank3 lattice --elements 1 --all --format {format}"));
    assert_eq!([one("digraph6"), one("matrix")], ["&@?\n", "0\n\n"]);
    assert!(one("json").contains(r#""sizes":[],"elements":[0],"covers":[]"#));
    assert!(one("dot").contains("bottom") && !one("dot").contains("->"));
    assert_eq!(
        [one("svg").matches("<circle").count(), one("tikz").matches("\\node").count()],
        [1, 1]
    );
}

#[test]
fn what_cannot_be_listed_is_refused() {
    let place = Place::new();
    for (arguments, word) in [
        ("--elements 0 --all", "1 to 21"),
        ("--elements 22 --all", "1 to 21"),
        ("--elements 10^18 --rank 4 --all", "1 to 22"),
        ("--elements 43 --class modular --all", "1 to 42"),
        ("--elements 8 3 3 --all", "--elements"),
        ("3 3 --rank 3 --all", "--rank"),
        ("--rank 3 --all", "--elements"),
        ("--elements 8 --index 1", "--index"),
        ("--elements 8 --all --format graph6", "rank 3"),
    ] {
        place.refused(&format!("rank3 lattice {arguments}"), &[word]);
    }
}
