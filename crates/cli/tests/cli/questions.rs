//! One way to ask in every rank: open sizes, totals, the choice of a method, and what users are told.

use crate::resuming::identities;
use crate::support::{Place, assert_published};

fn b_file(counts: impl IntoIterator<Item = String>) -> String {
    (1..).zip(counts).map(|(size, count)| format!("{size} {count}")).collect()
}

#[test]
fn the_older_flags_are_spellings_of_sizes() {
    let place = Place::new();
    assert_published(6, &place.ok("rank3 count --sizes 6 _"));
    assert_published(6, &place.ok("rank3 count --sizes _ 6 1"));
    for (older, sizes) in
        [("-c 6", "6 _"), ("-c 3 -m 5", "3 5 _"), ("-c 4 --atoms 3", "4 _ 3"), ("-m 4", "_ 4 _")]
    {
        for format in ["text", "json", "pari"] {
            let formula =
                |flags: &str| place.ok(&format!("rank3 formula --format {format} {flags}"));
            assert_eq!(formula(older), formula(&format!("--sizes {sizes}")));
        }
    }
    assert_eq!(
        place.ok("rank3 count -c 4 --atoms 3 --up-to 9"),
        place.ok("rank3 count --sizes 3 _ 4 | sed -n 1,9p")
    );
    assert_eq!(
        place.ok("rank3 totals 13 --rank 4"),
        place.ok("rank3 table --rank 4 --max-sum 11 --totals")
    );
}

#[test]
fn a_count_with_any_size_open_is_that_of_the_lists() {
    let place = Place::new();
    for sizes in
        ["_", "_ 1", "_ 3 2 2", "2 3 2 _", "2 _ 3 2", "2 2 _ 2 2", "3 3 1 2 _ 2 1", "_ 11 2"]
    {
        let listed = (1..=3).map(|size| {
            place.ok(&format!(
                "rank3 lattice {} --all | grep -c ''",
                sizes.replace('_', &size.to_string())
            ))
        });
        let counts = place.ok(&format!("rank3 count --sizes {sizes} --up-to 3"));
        assert_eq!(counts, b_file(listed).replace("  ", " "), "{sizes}");
    }
}

#[test]
fn pari_reads_a_formula_of_any_rank() {
    let Some(place) = Place::with(&["gp"]) else { return };
    for sizes in ["2 3 4 _", "_ 4 3 1 2 2", "_"] {
        place.ok(&format!("rank3 formula --sizes {sizes} --format pari > r.gp"));
        place.write("check.gp", "read(\"r.gp\"); s = gf + O(x^51);
            for(n = 1, 50, print(n, \" \", R(n))); for(n = 1, 50, print(n, \" \", polcoef(s, n))); print(R(10^100))\n");
        let counts = place.ok(&format!("rank3 count --sizes {sizes} --up-to 50"));
        let value = place.ok(&format!("rank3 value {}", sizes.replace('_', "10^100")));
        assert_eq!(place.ok("gp -q -f < check.gp"), counts.repeat(2) + &value, "{sizes}");
    }
}

#[test]
fn without_a_series_the_count_goes_term_by_term() {
    let place = Place::new();
    let values = (1..=3).map(|atoms| place.ok(&format!("rank3 value 3 11 {atoms}")));
    assert_eq!(place.ok("rank3 count -c 3 -m 11 --max-atoms 3"), b_file(values));
    place.refused("rank3 count -c 3 -m 11", &["a <= 11", "--up-to 11"]);
    // R(20,3) and R(20,4) are Kohonen's R(3,20) and R(4,20).
    let published = |c| {
        place.ok(&format!(
            "awk '$1 == {c} && $2 == 20 {{ print $1, $3 }}' fixtures/published/values.txt"
        ))
    };
    assert_eq!(
        place.ok("rank3 count -c 20 --up-to 4"),
        format!("1 1\n2 20\n{}{}", published(3), published(4))
    );
    // Single terms also win against a series that would take an hour.
    place.ok("rank3 count -c 16 --up-to 3; rank3 count --sizes 8 10 _ --up-to 2");
    assert!(
        !place
            .list("cache/rank3/v1")
            .iter()
            .any(|name| name.contains("c16") || name.contains("m10"))
    );
}

#[test]
fn the_totals_of_each_rank_add_up_to_the_published_ones() {
    let place = Place::new();
    let published = place.ok("head -n 14 fixtures/published/b278691.txt");
    assert_eq!(place.ok("rank3 totals 14"), published);
    let by_rank = place.ok("rank3 totals 14 --by-rank | sort");
    let each = "for k in $(seq 0 14); do rank3 totals 14 --rank $k | awk -v k=$k '$2 { print $1, k, $2 }'; done";
    assert_eq!(place.ok(&format!("{each} | sort")), by_rank);
    let sums = "rank3 totals 14 --by-rank | awk '{ s[$1] += $3 } END { for (n = 1; n <= 14; n++) print n, s[n] }'";
    assert_eq!(place.ok(sums), published);
    // One element beside a maximal chain doubles one of its 98 levels.
    assert!(place.ok("rank3 totals 101 --rank 99").ends_with("\n99 0\n100 1\n101 98\n"));
    assert!(place.ok("rank3 totals 1000 --rank 2").ends_with("\n1000 1\n"));
}

#[test]
fn ranks_1_and_2_and_wide_levels_between_single_ones_are_lattices() {
    let place = Place::new();
    assert_eq!(place.ok("rank3 value 10; rank3 value 10^100; rank3 value 0"), "1\n1\n0\n");
    let json = place.ok("rank3 lattice 2 --all --format json");
    assert!(json.contains(r#""covers":[[2,0],[2,1],[0,3],[1,3]]"#), "{json}");
    for sizes in ["1 17 1", "500", "20 2 1 2 20", "2 2 1 30 1 3 3"] {
        let parts = format!(
            "for i in 0 1 2; do rank3 lattice {sizes} --all --part $i/3; done | sort -u | grep -c ''"
        );
        assert_eq!(
            place.ok(&parts).trim(),
            place.ok(&format!("rank3 value {sizes}")).trim(),
            "{sizes}"
        );
    }
    assert_eq!(place.ok("rank3 lattice 1 17 1 --all --format svg").matches("<circle").count(), 4);
}

#[test]
fn a_list_whose_length_no_sample_can_tell_begins_all_the_same() {
    let place = Place::new();
    for sizes in
        ["16 6 ".repeat(20), "14 5 ".repeat(40), "12 3 9 2 16 3 9 6 16 4 12 2 16 4 9 2".to_owned()]
    {
        assert!(place.ok(&format!("rank3 lattice {sizes} --all | head -n 1")).starts_with('&'));
    }
}

#[test]
fn the_cheapest_method_wins_and_the_next_one_checks_it() {
    let place = Place::new();
    // By the middle this would take an hour. With one atom fewer, the ends reach too.
    place.ok("rank3 value 2 10 13");
    assert!(place.list("cache/rank3/v1").iter().all(|name| !name.contains("m10")));
    let cases = [
        ("value 3 11 3", "the ends, and by the levels"),
        ("count -c 14 -m 3", "the levels in their order, and by the middle"),
        ("formula --sizes 3 _ 3", "where they reach for m <= "),
        ("formula --sizes 2 3 3 _", "where they reach for a <= 16"),
        ("table --rank 4 --max-sum 10", "the middle or the ends"),
    ];
    for (command, methods) in cases {
        let (counts, notes) = place.both(&format!("rank3 {command} --double-check"));
        assert!(notes.contains(methods) && !notes.contains("warning"), "{command}: {notes}");
        assert_eq!(counts, place.ok(&format!("rank3 {command}")));
    }
}

fn stored() -> Place {
    let place = Place::new();
    place.ok("cp -r fixtures/stored/levels-v1/. .");
    place
}

#[test]
fn stored_parts_and_results_of_levels_are_used() {
    let place = stored();
    let before = identities(&place, "cache/rank3/v1");
    // A double check takes both ways up, whichever looks cheaper.
    for question in ["value 4 6 5 3 5 --double-check", "count --sizes 3 4 5 _"] {
        let (counts, notes) = place.both(&format!("rank3 {question}"));
        assert_eq!(counts, place.ok(&format!("rank3 {question} --no-cache")));
        assert!(notes.contains("Resuming"), "{question}");
    }
    assert!(place.list("cache/rank3/v1").iter().all(|name| !name.starts_with("piece-")));
    let notes = place
        .both("rank3 value 3 4 4 5 --double-check; rank3 formula --sizes 2 3 4 _ --double-check")
        .1;
    assert_eq!(notes.matches("Double check: the same counts").count(), 2);
    let after = identities(&place, "cache/rank3/v1");
    assert!(before.iter().all(|file| file.0.starts_with("piece-") || after.contains(file)));
    assert_eq!(place.ok("rank3 formula --sizes 2 3 4 _ --format json"), place.read("formula.json"));
}

#[test]
fn a_cached_count_that_fails_its_double_check_is_not_used_again() {
    let place = stored();
    let sound = place.ok("rank3 value 3 4 4 5");
    place.forge("levels-3.4.4.5", "sed '3s/^/1/'");
    assert_eq!(place.ok("rank3 value 3 4 4 5"), format!("1{sound}"));
    place.refused("rank3 value 3 4 4 5 --double-check", &["two counts disagree"]);
    assert_eq!(place.ok("rank3 value 3 4 4 5"), sound);
}

#[test]
fn a_long_value_says_what_it_takes_and_resumes() {
    let Some(place) = Place::with_shim() else { return };
    let pieces =
        || place.list("cache/rank3/v1").iter().filter(|name| name.starts_with("piece-")).count();
    let said = |words: &str| place.path("log").exists() && place.read("log").contains(words);
    // It stores its pieces, but never its result.
    let start = || place.start_held("rank3 value 6 7 7 6 --threads 1 2> log", 0, "v1/levels-");
    let mut running = start();
    assert!(running.until(|| pieces() > 0 && said(" left, ")) && running.stop(libc::SIGKILL));
    assert!(said("Expect about") && said("of memory (levels 6 7 7 6)"));
    let mut running = start();
    assert!(running.until(|| said("Resuming")));
}

#[test]
fn an_option_without_effect_says_so() {
    let place = Place::new();
    for (command, warning) in [
        ("lattice 2 2 2 --all --part 0/2 --double-check", "double check has no effect"),
        ("lattice 2 2 --all --threads 2", "--threads has no effect"),
        ("generate -c 3 --double-check", "--double-check has no effect"),
        ("run -c 5 --part 0/2 --double-check", "--double-check has no effect"),
        ("run -c 11 --parts 4", "parts has no effect"),
        ("value 10 --double-check", "no double check"),
    ] {
        assert!(place.both(&format!("rank3 -q {command}")).1.contains(warning), "{command}");
    }
}

#[test]
fn a_refusal_gives_the_reason_of_each_method() {
    let place = Place::new();
    place.refused(
        "rank3 value 9 9 14 7",
        &["in their order: after a level of more than 10", "reverse order: a sample"],
    );
    place.refused("rank3 value 20 11 20", &["By the middle", "By the ends", "By the levels"]);
    place.refused("rank3 totals 36 --rank 3", &["1 to 35 elements, not 36"]);
    place.refused("rank3 totals 0", &["1 to 25"]);
    place.refused("rank3 formula --sizes 2 _ 3 4", &["only in the number of coatoms or of atoms"]);
    for command in ["count --sizes 2 3", "count --sizes _ 3 _", "formula --sizes _ 3 3 _"] {
        place.refused(&format!("rank3 {command}"), &["exactly one _"]);
    }
    place.refused("rank3 count --sizes 2 _ -c 3", &["cannot be used with"]);
}

#[test]
fn a_pattern_in_quotes_is_expanded_as_a_shell_would() {
    let place = Place::new();
    place.ok("mkdir old; rank3 generate -c 6 | split -l 200 - old/p; cp old/paa old/.paa");
    for pattern in ["old/p*", "o?d/pa[a-c]", "~/old/*a?"] {
        assert_published(6, &place.ok(&format!("HOME=$PWD rank3 count '{pattern}'")));
    }
    // Bash says what each must select.
    place.ok("for r in 0 1 2 3; do rank3 generate -c 5 --connectors $r > r$r.g6; done");
    for pattern in ["r[^0].g6", "r[!0].g6", "r[0^].g6", "r**[1-2].g6", "$PWD/ol*/../r[]3].g6"] {
        let count = |files: String| place.ok(&format!("rank3 count --partial {files}"));
        assert_eq!(count(format!("\"{pattern}\"")), count(pattern.to_owned()), "{pattern}");
    }
    for pattern in ["r[[:digit:]].g6", r"r[\0].g6", "r[0.g6"] {
        place.refused(&format!("rank3 count --partial '{pattern}'"), &["not understood"]);
    }
    place.refused("rank3 count 'old/q*'", &["No file matches"]);
    // A file of that very name comes first.
    place.ok("rank3 generate -c 5 > 'old/p*'");
    assert_published(5, &place.ok("rank3 count 'old/p*'"));
}

#[test]
fn what_could_be_one_size_or_several_is_refused() {
    let place = Place::new();
    for command in
        ["lattice @ --all", "value @", "value 2 @", "count --sizes @ _", "formula --sizes _ @"]
    {
        for sizes in ["3,300", "'3 300'", "3,4", "2,100,200", "3,100e1"] {
            place.refused(&format!("rank3 {}", command.replace('@', sizes)), &["several sizes"]);
        }
    }
    place.refused("rank3 lattice 2 1 000 --all", &["thousands"]);
    // R(2,a) = a, and no size is written 000 or 050.
    assert_eq!(
        place.ok("rank3 value 2 3,000; rank3 value 2 3,050; rank3 value 2 3_300"),
        "3000\n3050\n3300\n"
    );
}
