//! Graphs, lattices and numbers as other programs write them.

use serde_json::{Value, json};

use crate::support::{Place, assert_published};

pub(crate) fn exports() -> Place {
    let place = Place::new();
    place.ok("cp -r fixtures/exports/. .");
    place
}

#[test]
fn every_case_gives_its_result_or_its_cause() {
    let place = exports();
    assert_published(5, &place.ok("rank3 count graphs/clean.g6"));
    let causes: [(&str, &[&str]); 12] = [
        ("bare-meet.json", &["square table", "meets or joins", "\"meet\" or \"join\""]),
        ("sum-at-the-bottom.csv", &["rank 4", "sum0"]),
        ("lisp.lat", &["none of the forms", "JSON"]),
        ("signs.txt", &["none of the forms", "JSON"]),
        ("context.cxt", &["formal context", "Burmeister", "not a lattice", "concept lattice"]),
        ("coatoms-last.g6", &["other way round", "-c 5 --coatoms-last"]),
        ("python-bytes.txt", &["Python's printed form", "graph6_string"]),
        ("old-gap.d6", &["old digraph6 of GAP", "Graph6String"]),
        ("atoms-first.g6", &["other way round", "--coatoms-last"]),
        ("undirected-with-bounds.g6", &["includes top and bottom", "no direction", "digraph6"]),
        ("not-graded.d6", &["not graded", "0 -> 3 -> 4", "0 -> 1 -> 2 -> 4"]),
        ("not-a-lattice.d6", &["not a lattice", "1 and 2", "3 and 4"]),
    ];
    // Where a refusal would be right too, we read the file.
    for case in place.read("cases.txt").replace("refuse or ", "").lines() {
        match case.rsplit_once(' ').map(|(command, result)| (command.trim(), result)).unwrap() {
            (command, "refuse") => {
                place.refused(
                    command,
                    causes.iter().find(|cause| command.ends_with(cause.0)).unwrap().1,
                );
                assert_eq!(place.run(command).status.code(), Some(1));
            }
            (command, clean) => {
                let verb = command.split(' ').nth(1).unwrap();
                assert_eq!(
                    place.ok(command),
                    place.ok(&format!("rank3 {verb} {clean}")),
                    "{command}"
                );
            }
        }
    }
}

#[test]
fn index_says_what_it_understood_and_refuses_a_flag_that_does_nothing() {
    let place = exports();
    let understood = [
        ("lattices/atoms-first.g6", "c = 5 coatoms and a = 3 atoms, with the coatoms first"),
        (
            "--coatoms-last lattices/atoms-first.g6",
            "c = 3 coatoms and a = 5 atoms, with the coatoms last",
        ),
        ("lattices/hasse-down.d6", "c = 5 coatoms and a = 3 atoms, with arcs that point up"),
    ];
    for (arguments, words) in understood {
        let notes = place.both(&format!("rank3 index {arguments}")).1;
        assert!(notes.contains(words) && notes.lines().count() == 1, "{notes}");
    }
    place.refused("rank3 index -c 3 lattices/hasse-down.d6", &["--arcs down"]);
    place.refused("rank3 index --coatoms-last lattices/hasse-down.d6", &["--arcs down"]);
    place.refused("rank3 index --arcs down lattices/clean.g6", &["--coatoms-last"]);
}

#[test]
fn nauty_may_relabel_and_reverse_our_hasse_diagrams() {
    let Some(place) = Place::with(&["ranlabg", "converseg"]) else { return };
    for size in ["4 5 --all", "3 70 --random 9 --seed 1"] {
        let list = format!("rank3 lattice {size} --format digraph6 | ranlabg -q");
        let indices = place.ok(&format!("rank3 lattice {size} | rank3 index -"));
        assert_eq!(place.ok(&format!("{list} | tr -d '&' | rank3 index -")), indices);
        assert_eq!(
            place.ok(&format!("{list} | converseg -q | rank3 index --arcs down -")),
            indices
        );
    }
}

#[test]
fn json_is_read_in_any_layout_and_with_any_names() {
    let place = Place::new();
    let own: Value =
        serde_json::from_str(&place.ok("rank3 lattice 4 5 --index 33 --format json")).unwrap();
    let pairs: Vec<(usize, usize)> = serde_json::from_value(own["covers"].clone()).unwrap();
    let names: [fn(usize) -> Value; 7] = [
        |i| json!(i),
        |i| json!(format!("ö{}\"'#)", "\u{a0}".repeat(i / 2) + &" ".repeat(i % 2))),
        |i| json!(["一二三四五六七八九十\u{1d53d}".chars().nth(i)]),
        |i| json!([i / 3, i % 3]),
        |i| json!([[i, 0], [i, 1], [i, 2]]),
        |i| json!({"set": [i]}),
        |i| {
            [json!(null), json!(true), json!(0.5), json!("1"), json!(1)]
                .get(i)
                .cloned()
                .unwrap_or(json!(i))
        },
    ];
    let mut texts = Vec::new();
    for name in names {
        let elements: Vec<Value> = (0..11).map(name).collect();
        let covers: Vec<Value> = pairs.iter().map(|&(u, v)| json!([name(u), name(v)])).collect();
        let links: Vec<Value> =
            pairs.iter().map(|&(u, v)| json!({"source": name(u), "target": name(v)})).collect();
        let nodes: Vec<Value> = elements.iter().map(|id| json!({"id": id})).collect();
        let shapes = [
            json!(covers),
            json!({"covers": covers}),
            json!([elements, covers]),
            json!({"directed": true, "nodes": nodes, "links": links}),
        ];
        for one in shapes {
            texts.extend([
                format!("{one}{one}"),
                format!("{:#}", json!([one, one])),
                format!("\u{feff}# two\r\n{one:#},\r\n{one}"),
            ]);
            texts.push(json!({"made by": "me", "lattices": [one, one]}).to_string());
        }
    }
    let twice = |one: String| format!("{one}\n{one}\n");
    let python = |name: &dyn Fn(usize) -> String| {
        pairs.iter().map(|&(u, v)| format!("({}, {}),", name(u), name(v))).collect::<String>()
    };
    texts.push(twice(format!("([{}], 11)", python(&|i| i.to_string()))));
    texts.push(twice(format!("[{}]", python(&|i| format!("('x\\'', {i},)")))));
    texts.push(twice(format!("[{}]", python(&|i| ((1u128 << 100) + i as u128).to_string()))));
    let uppers = (0..11).map(|u| {
        (u.to_string(), pairs.iter().filter(|pair| pair.0 == u).map(|pair| pair.1).collect())
    });
    texts.push(twice(Value::Object(uppers.collect()).to_string()));
    for (i, text) in texts.iter().enumerate() {
        place.write(&format!("all/{i}"), text);
    }
    place.write("all/utf16", Vec::from_iter(texts[18].encode_utf16().flat_map(u16::to_le_bytes)));
    assert_eq!(place.ok("rank3 index all"), "33\n".repeat(2 * texts.len() + 2));
}

#[test]
fn what_is_no_such_lattice_is_refused_by_its_own_names() {
    let place = Place::new();
    let chain = r#"["0","a"],["a","ö"],["ö","1"]"#;
    let cases: [(String, &[&str]); 10] = [
        (
            format!(r#"[{chain},["0","b"],["b","1"]]"#),
            &["not graded", r#""0" -> "b" -> "1""#, r#""a" -> "ö""#],
        ),
        (format!(r#"[{chain},["1","0"]]"#), &["cycle", r#""1" -> "0""#]),
        (format!(r#"[{chain},["1","2"]]"#), &["not of rank 3", "rank 4", r#""1" -> "2""#]),
        (format!(r#"[{chain},["a","b"]]"#), &["not a lattice", r#""1" or "b""#]),
        (format!(r#"[{chain},["ö","a"]]"#), &["cycle", r#""ö" -> "a""#]),
        (
            format!(r#"[{chain},["0","b"],["b","ö"],["a","c"],["b","c"],["c","1"]]"#),
            &["no meet", r#""a" and "b""#],
        ),
        (
            format!(r#"{{"elements":["0","a","ö","1","z"],"covers":[{chain}]}}"#),
            &[r#""z" is in no cover"#],
        ),
        (format!(r#"{{"directed":false,"edges":[{chain}]}}"#), &["not directed"]),
        (format!("\n[{chain}"), &["line 2", "cut short"]),
        (format!("[\n{chain}\n[1,2]]"), &["line 3", "as JSON"]),
    ];
    for (text, words) in cases {
        place.write("bad", text);
        place.refused("rank3 index bad", words);
    }
}

#[test]
fn dictionaries_and_labelled_edges_are_read_as_python_prints_them() {
    let place = Place::new();
    place.write("printed", "{-1: [1, 20], 1 : [3], 20: [3, 4], 3: [5], 4: [5], 5: []}");
    place.write("covers", "[[0,1],[0,2],[1,3],[2,3],[2,4],[3,5],[4,5]]");
    place.write(
        "nested",
        "{0: {1: {}, 2: {}}, 1: {3: {}}, 2: {3: {}, 4: {'w': 1}}, 3: {5: {}}, 4: {5: {}}, 5: {}}",
    );
    place.ok(r"sed 's/\([0-9]\)]/\1, None]/g' covers > labelled");
    for form in ["printed", "nested", "labelled"] {
        assert_eq!(
            place.ok(&format!("rank3 index {form}")),
            place.ok("rank3 index covers"),
            "{form}"
        );
    }
}

#[test]
fn text_in_no_known_form_gets_one_message() {
    let place = Place::new();
    let others = [
        place.ok("rank3 lattice 3 3 --index 2 --format matrix"),
        place.ok("rank3 lattice 3 3 --all --format dot"),
        place.ok("rank3 lattice 3 3 --index 2 --format svg"),
    ];
    let texts = [
        "graph [\n  directed 1\n  node [\n    id 0\n  ]\n]",
        "((0 (1 2)) (1 (3)) (2 (3)) (3 (4)) (4 ()))",
        "((0 . 1) (1 . 2) (2 . 3))",
        "(poset (0 1) (1 2) (2 3))",
        "0 ≺ 1, 1 ≺ 2, 2 ≺ 3",
        "0≺1\n1≺2\n2≺3",
        "0<1<2<3",
        "***0**0***\n**0*0**0**",
        "123 124 134 234",
        "123,124,134\n125,135,145\n123,125,235",
        "abc\nabd\nacd",
        "{0 => [1, 2], 1 => [3], 2 => [3], 3 => [4]}",
        "[0=>1, 1=>2, 2=>3]",
        "Dict(0 => [1, 2], 1 => [3])",
        "0 => 1 2\n1 => 3\n2 => 3\n3 => 4",
        "0: 1 2\n1: 3\n2: 3\n3: 4",
        "[0 0 0]\n[0 1 0]\n[0 0 2]",
        "rec( covers := [ [ 2 ], [ 3 ], [ 4 ], [ ] ] )",
        r#"{"lower": [0, 0, 1, 2, 3], "upper": [1, 2, 3, 3, 4]}"#,
        "What?\nWho?",
    ];
    for text in texts.into_iter().chain(others.iter().map(String::as_str)) {
        place.write("bad", text);
        place.refused("rank3 index bad", &["none of the forms", "graph6", "table of pairs"]);
    }
    for (text, cause) in
        [("[[0,1,0],[0,0,1],[0,0,0]]", "a matrix"), ("[{0, 1}, {1, 2}]", "is a set")]
    {
        place.write("bad", text);
        place.refused("rank3 index bad", &[cause]);
    }
}

#[test]
fn several_sizes_get_a_warning() {
    let place = Place::new();
    place.ok("rank3 lattice 3 4 --all > lattices");
    assert_eq!(place.both("rank3 index -q lattices").1, "");
    let both = "rank3 lattice 4 3 --all >> lattices; rank3 index -q lattices";
    assert!(place.both(both).1.contains("several sizes"));
    assert!(place.both("rank3 generate -q -c 3 -o graphs.gz").1.contains("plain graph6"));
}

#[test]
fn the_coatoms_may_come_last_in_every_command() {
    let Some(place) = Place::with(&["genbgL"]) else { return };
    // The bounds of -D hold anyway, and save genbgL nearly all of its time.
    place.ok("mkdir last; echo 'E???' > last/0; for r in $(seq 15); do genbgL -q -d2:0 -D6:5 -Z1 $r 6 > last/$r; done; cat last/* > all");
    for files in ["all", "-c 6 last", "last/3", "-c 6 last/15", "last/15"] {
        place.refused(&format!("rank3 count {files}"), &["-c 6 --coatoms-last"]);
    }
    place.refused("rank3 count --coatoms-last all", &["-c C"]);
    place.refused("rank3 count -c 6 --coatoms-last fixtures/genbgl/c6.g6.xz", &["leave out"]);
    place.refused("rank3 run -c 6 last", &["--coatoms-last"]);
    place.ok("rank3 run -c 6 --coatoms-last last");
    assert_published(6, &place.read("runs/c6/counts.txt"));
    assert_published(6, &place.ok("rank3 census -c 6 --coatoms-last all | rank3 count -"));
    assert_eq!(place.ok("rank3 formula -m 6 --coatoms-last all"), place.ok("rank3 formula -m 6"));
}

#[test]
fn each_compression_is_read_in_members_and_its_damage_is_named() {
    let Some(place) = Place::with(&["zstd", "bzip2", "xz"]) else { return };
    place.ok("rank3 generate -c 7 > all; split -l 4000 all part");
    for (name, compress) in [("zstd", "zstd -q"), ("bzip2", "bzip2"), ("lzma", "xz --format=lzma")]
    {
        place.ok(&format!("for part in parta?; do {compress} < $part; done > packed"));
        assert_published(7, &place.ok("rank3 count packed"));
        place.cut_short("packed", 3, "cut");
        place.refused("rank3 count --partial cut", &[name, "cut short"]);
        place.damage("packed");
        place.refused("rank3 count packed", &["packed"]);
    }
}

#[test]
fn every_number_takes_the_same_spellings() {
    let place = Place::new();
    let commands = [
        "lattice 3 @ --random @ --seed @ --threads @",
        "lattice 3 @ --index @",
        "table --max-sum @ --memory-limit @GB",
        "count -c @ --max-atoms @",
        "generate -c 5 --connectors 2:@ --part 1/@",
        "run -c 3 --parts @ --prepare",
        "value 3 @",
    ];
    for command in commands {
        let with = |number| place.ok(&format!("rank3 {}", command.replace('@', number)));
        for number in ["1e+01", "1.0e1", "1_0"] {
            assert_eq!(with(number), with("10"), "{command}");
        }
    }
    assert_eq!(place.ok("rank3 value 2 1,000,000"), "1000000\n");
    assert_eq!(
        place.ok("echo 'max_atoms = 1e1' > pipeline.toml; rank3 count -c 3").lines().count(),
        10
    );
}
