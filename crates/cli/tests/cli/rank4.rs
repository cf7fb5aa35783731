//! Rank 4 as a command. The mathematics is tested in `rank3-rank4`.

use crate::inputs::CLEAN;
use crate::resuming::identities;
use crate::support::{Place, assert_published, root};

#[test]
fn every_source_of_graphs_gives_the_same_run() {
    let place = Place::new();
    place.ok("rank3 run -m 6; rank3 run -c 6 --parts 3");
    assert!(place.list("runs/m6/graphs").is_empty());
    let counts = place.read("runs/m6/counts.txt");
    // R(6,6) and R(6,100), from Kohonen.
    assert!(counts.contains("\n1 6 1384\n") && counts.contains("\n100 1 17929736129\n"));
    assert_eq!(counts.lines().count(), 100 * 100);
    let mut sources = vec!["--keep-graphs --parts 3", CLEAN, "runs/c6/graphs", "runs/m6"];
    let genbgl = Place::with(&["genbgL"]);
    sources.extend(
        genbgl.iter().flat_map(|_| ["--generator genbgl", "--generator genbgl --keep-graphs"]),
    );
    for (i, source) in sources.iter().enumerate() {
        place.ok(&format!("rank3 run -m 6 --no-cache --dir d{i} {source}"));
        assert!(place.read(&format!("d{i}/counts.txt")) == counts, "{source}");
    }
    assert_eq!(place.list("d0/graphs").len(), 3);
    assert_eq!(place.json("runs/m6/summary.json")["middle"], 6);
    let (of_rank_3, notes) = place.both("rank3 count runs/m6");
    assert_published(6, &of_rank_3);
    assert!(notes.contains("give -m 6"));
}

#[test]
fn parts_merge_and_their_censuses_add() {
    let place = Place::new();
    place.ok("rank3 run -m 7 --part 0/3 & rank3 run -m 7 --part 2/3; wait");
    assert!(place.ok("rank3 status").contains("parts 1"));
    assert!(place.ok("rank3 run -m 7 --prepare").ends_with("array 0 1\n"));
    place.refused("rank3 run -m 7 --merge", &["part 1/3 internal is missing"]);
    place.refused(
        "rank3 count -c 7 -m 7 runs/m7/censuses",
        &["expected", "part 1/3 internal is missing"],
    );
    place.ok("rank3 run -m 7 --part 1/3; rank3 run -m 7 --merge --no-cache");
    assert!(place.read("runs/m7/counts.txt").contains("\n7 7 1396382860\n"));
    place.ok("rank3 census -o two runs/m7/censuses/*[01]of3*");
    assert!(
        place
            .ok("rank3 count -c 7 -m 7 --max-atoms 7 two runs/m7/censuses/*2of3*")
            .ends_with("\n7 1396382860\n")
    );
}

#[test]
fn a_killed_run_resumes_and_its_result_is_cached() {
    let Some(place) = Place::with_shim() else { return };
    let mut running = place.start_held("rank3 run -m 8 --threads 1", 1, "censuses/");
    assert!(
        running.until(|| !place.list("runs/m8/censuses").is_empty()) && running.stop(libc::SIGKILL)
    );
    let done = identities(&place, "runs/m8/censuses");
    assert!(place.both("rank3 run -m 8 --max-atoms 40").1.contains("Resuming"));
    assert!(done.iter().all(|file| identities(&place, "runs/m8/censuses").contains(file)));
    let recorded =
        |name: &str| std::fs::read_to_string(root().join("docs/results").join(name)).unwrap();
    assert!(place.read("runs/m8/counts.txt") == recorded("m8.txt"));

    let cache = identities(&place, "cache/rank3/v1");
    assert_eq!(place.ok("rank3 value 8 8 8"), "194121378752\n");
    assert!(place.ok("rank3 formula -m 8") == recorded("formula-m8.txt"));
    assert_eq!(identities(&place, "cache/rank3/v1"), cache);
}

#[test]
fn single_values_take_any_sizes() {
    let place = Place::new();
    // R(c,2,a) = 2ca - c - a + 1, by hand.
    assert_eq!(place.ok("rank3 value 10^20 2 10^10"), "1999999999899999999990000000001\n");
    assert_eq!(place.ok("rank3 value 0 3 3; rank3 value 3 0 3; rank3 value 7 1 10^9"), "0\n0\n1\n");
    // R(9,1000), from Kohonen.
    assert_eq!(
        place.ok("rank3 value 1 1000 9; rank3 value 1000 9 1"),
        "1775181449515604936706800068\n".repeat(2)
    );
    assert_eq!(place.ok("rank3 count -c 1 -m 12"), place.ok("rank3 count -c 12"));
}

#[test]
fn pari_reads_both_kinds_of_formula_and_gives_our_numbers() {
    let Some(place) = Place::with(&["gp"]) else { return };
    let gp = |script: &str| {
        place.write("check.gp", format!("a = 5; c = 3; read(\"r.gp\");\n{script}\n"));
        let (output, errors) = place.both("gp -q -f < check.gp");
        assert_eq!(errors, "");
        output
    };
    let each = r#"for(i = 1, 25, for(j = 1, 25, print(i, " ", j, " ", "#;
    for m in [1, 2, 7] {
        place.ok(&format!("rank3 run -m {m} --max-atoms 25; cp runs/m{m}/formula.gp r.gp"));
        let counts = place.read(&format!("runs/m{m}/counts.txt"));
        assert_eq!(gp(&format!("{each} R(i, j))))")), counts);
        assert_eq!(
            gp(&format!(
                "s = gf(x + O(x^26), y + O(y^26)); {each} polcoef(polcoef(s, i, x), j, y))))"
            )),
            counts
        );
        assert_eq!(gp("print(R(10^30, 10^40))"), place.ok(&format!("rank3 value 10^30 {m} 10^40")));

        place.ok(&format!("rank3 formula -c 1000 -m {m} --format pari > r.gp"));
        assert_eq!(
            gp(r#"for(n = 1, 1000, print(n, " ", R(n)))"#),
            place.ok(&format!("rank3 count -c 1000 -m {m}"))
        );
    }
}

#[test]
fn the_formula_in_two_variables_has_its_polynomial_part() {
    let place = Place::new();
    assert!(place.ok("rank3 formula -m 2").contains("P(c,a) = 2 c a - c - a + 1\n"));
    let json: serde_json::Value =
        serde_json::from_str(&place.ok("rank3 formula -m 2 --format json")).unwrap();
    assert_eq!(json["polynomial_part"], serde_json::json!([["1", "-1"], ["-1", "2"]]));
}

#[test]
fn a_graph_in_place_of_another_with_its_group_gives_no_counts() {
    let place = Place::new();
    // Both have 5 lines and no symmetry, so rank 3 cannot tell them apart.
    let rigid = "rank3 generate -c 6 --connectors 5 | while read -r g; do
        if rank3 census - <<< $g 2> /dev/null | grep -q -x 'index x_1^6'; then echo $g; fi; done";
    let rigid = place.ok(&format!("set -f; {rigid}"));
    let lost = rigid.lines().next().unwrap();
    let repeated = rigid.lines().last().unwrap();
    place.write("swapped", place.ok("rank3 generate -c 6").replace(lost, repeated));
    assert_published(6, &place.ok("rank3 count swapped"));
    place.refused("rank3 run -m 6 swapped", &["different coefficients", "missing"]);
    assert!(
        !place.path("runs/m6/counts.txt").exists()
            && !place.path("cache/rank3/v1/middle-m6").exists()
    );
}

#[test]
fn graphs_that_disagree_with_the_cache_give_no_counts_and_set_it_aside() {
    let place = Place::new();
    // A term on the diagonal passes the check of symmetry.
    place.ok("rank3 formula -m 2");
    place.forge("middle-m2", "sed 's/^term 2 2 1/term 2 2 3/'");
    let forged = place.read("cache/rank3/v1/middle-m2");
    place.refused("rank3 generate -c 2 | rank3 formula -m 2 -", &["differs", "middle-m2"]);
    assert_eq!(place.read("cache/rank3/v1/refuted/1/middle-m2"), forged);
    let truth = place.ok("rank3 formula -m 2 --no-cache");
    assert_eq!(place.ok("rank3 generate -c 2 | rank3 formula -m 2 -"), truth);
}

#[test]
fn what_cannot_be_had_is_refused_with_what_can() {
    let place = Place::new();
    for command in
        ["run -m 11", "formula -m 11", "count -c 2 -m 11", "value 20 11 20", "run -m 11 /dev/null"]
    {
        place.refused(&format!("rank3 {command}"), &["m <= 10"]);
    }
    place.refused("rank3 run -c 5 -m 5", &["cannot be used with"]);
    place.refused("rank3 run -m 5 --method direct", &["rank 3"]);
    place.refused("rank3 run -m 5 --max-atoms 20000", &["10000", "rank3 value"]);
    place.refused("rank3 count -m 5", &["--coatoms"]);
    assert!(!place.path("runs").exists());
    place.refused(&format!("rank3 run -m 5 {CLEAN}"), &["c = 6", "-m says m = 5"]);
    place.ok("rank3 run -c 6 --parts 2; rank3 run -m 6 --parts 2");
    place.refused("rank3 run -m 6 --dir runs/c6", &["other parameters"]);
    place.refused("rank3 formula -m 6 runs/c6", &["census of rank 3", "graphs/"]);
    place.refused(
        "rank3 census runs/c6/censuses/*0of2* runs/m6/censuses/*1of2*",
        &["rank 4 cannot be added"],
    );
}
