//! Orders for `rank3 index`: what is ambiguous, what contradicts itself, and lists of mixed ranks.

use crate::exports::exports;
use crate::support::Place;

/// One coatom over two atoms.
const PAIRS: &str = "[[0,1],[0,2],[1,3],[2,3],[3,4]]";

#[test]
fn a_file_that_contradicts_itself_is_refused() {
    let place = Place::new();
    let uppers = r#""upper_covers": [[1,2],[3],[3],[4],[]]"#;
    let chain = "[[0,0,0,0],[0,1,1,1],[0,1,2,2],[0,1,2,3]]";
    let cases: [(String, &[&str]); 12] = [
        (format!(r#"{{{uppers}, "top": 0}}"#), &["\"upper_covers\"", "\"top\"", "point down"]),
        (format!(r#"{{"top": 4, "bottom": 4, "edges": {PAIRS}}}"#), &["\"top\"", "\"bottom\""]),
        (format!(r#"{{"top": 3, "edges": {PAIRS}}}"#), &["neither top nor bottom"]),
        (format!(r#"{{{uppers}, "lower_covers": [[1,2],[3],[3],[4],[]]}}"#), &["different orders"]),
        (format!(r#"{{{uppers}, "lower_covers": [[],[0],[0],[1],[3]]}}"#), &["not a lattice"]),
        (format!(r#"{{"lower_covers": {PAIRS}}}"#), &["\"lower_covers\"", "--arcs down"]),
        (format!(r#"{{"meet": {chain}, "join": {chain}}}"#), &["different orders"]),
        (format!(r#"{{"meet": {chain}, "top": 0}}"#), &["\"meet\"", "\"top\""]),
        (format!(r#"{{"meet": {}}}"#, chain.replace("[0,1,2,3]", "[0,0,2,3]")), &["the meet of"]),
        (format!(r#"{{"join": {PAIRS}}}"#), &["no table of joins", "square"]),
        (format!(r#"{{"covers": {chain}}}"#), &["meets or joins"]),
        (r#"{"0": [0,0,0], "1": [0,1,1], "2": [0,1,2]}"#.to_owned(), &["meets or joins"]),
    ];
    for (text, words) in cases {
        place.write("bad", text);
        place.refused("rank3 index bad", words);
    }
}

#[test]
fn what_may_be_a_header_cannot_give_the_dual() {
    let place = Place::new();
    let table = |head: &str, row: &str| {
        let row = |(i, [x, y]): (usize, [&str; 2])| {
            row.replace('N', &i.to_string()).replace('X', x).replace('Y', y) + "\n"
        };
        let pairs = [["4", "3"], ["3", "1"], ["3", "2"], ["1", "0"], ["2", "0"]];
        place.write(
            "table",
            format!("{head}\n{}", String::from_iter(pairs.into_iter().enumerate().map(row))),
        );
    };
    for (head, row) in [
        ("# upper lower", "X Y"),
        ("# \"target\",\"source\"\n# 5 rows\n", "X,Y"),
        ("upper,lower", "X Y"),
        ("#,parent,child", "N,X,Y"),
        ("source,relation,target", "X,>,Y"),
        ("Hasse diagram from top to bottom", "X Y"),
    ] {
        table(head, row);
        place.refused("rank3 index table", &["from its dual", "--arcs down"]);
        assert_eq!(place.ok("rank3 index -c 1 --arcs down table"), "1\n");
    }
    for (head, row) in [
        ("#,upper,lower", "N,X,Y"),
        ("| # | upper | lower |", "| N | X | Y |"),
        ("upper lower\n----- -----", "X Y"),
    ] {
        table(head, row);
        assert_eq!(place.ok("rank3 index -c 1 table"), "1\n");
    }
    table("upper,lower,upper,lower", "X,Y,Y,X");
    place.refused("rank3 index table", &["which two of its 4 columns"]);
}

#[test]
fn a_table_has_positions_among_the_declared_elements_and_an_empty_one_does_not_count() {
    let place = Place::new();
    let meet = "[[0,0,0,0,0],[0,1,0,1,1],[0,0,2,2,2],[0,1,2,3,3],[0,1,2,3,4]]";
    for entries in [
        format!(r#""elements": [4,1,2,0,3], "top": 3, "bottom": 4, "meet": {meet}"#),
        format!(r#""upper_covers": {{4: [1,2], 1: [0], 2: [0], 0: [3]}}, "meet": {meet}"#),
        format!(r#""covers": {PAIRS}, "meet": []"#),
        format!(r#""lattices": [{PAIRS}], "links": []"#),
    ] {
        place.write("object", format!("{{{entries}}}"));
        assert_eq!(place.ok("rank3 index -c 1 object"), "1\n");
    }
}

#[test]
fn ranges_of_gap_may_have_a_step() {
    let place = Place::new();
    place.write("listed", "[ [ 2, 4, 6 ], [ 3 ], [ 7 ], [ 3, 5 ], [ 7 ], [ 5 ], [ ] ]");
    place.write(
        "ranges",
        "[ [ 2, 4 .. 6 ], [3..3], [ 7 ], [ 5, 3\n .. 3 ], [ 7 ], [ 5 ], [ 1 .. 0 ] ]",
    );
    assert_eq!(place.ok("rank3 index -c 2 ranges"), place.ok("rank3 index listed"));
    for (range, cause) in
        [("2, 4 .. 7", "fails at"), ("2, 2 .. 6", "fails at"), ("1 .. 2000000000", "limit")]
    {
        place.write("bad", format!("[ [ {range} ], [ ] ]"));
        place.refused("rank3 index bad", &[cause]);
    }
}

#[test]
fn a_whole_number_is_one_element_however_it_is_written() {
    let place = Place::new();
    // The second column is as numpy's savetxt writes it.
    place.write("floats", "0,1.0e+00\n0E+00,2.0e+01\n1.0,3.1e+01\n20,3.1e+01\n31,4.0e+02\n");
    place.write("names", "0,1\n0,1e0\n1,01\n1e0,01\n01,1.5e+00\n");
    place.write("bits", "000,001\n000,010\n001,011\n010,011\n011,111\n");
    assert_eq!(place.ok("rank3 index -c 1 bits"), "1\n");
    assert_eq!(place.ok("rank3 index -c 1 floats; rank3 index -c 1 names"), "1\n1\n");
    place.write("both", "lower,upper\n0,1\n0,1.0\n1,2\n1.0,2\n2,3\n");
    place.refused("rank3 index both", &["1.0 as a name"]);
}

#[test]
fn our_own_json_may_be_turned_over_and_lattices_may_have_names() {
    let place = Place::new();
    let turned = "rank3 lattice 4 5 --index 33 --format json | rank3 index -c 5 --arcs down -";
    assert_eq!(place.ok(turned), "33\n");
    place.write("named", format!(r#"{{"kite": {PAIRS}, "chain": [[1],[2],[3],[]]}}"#));
    place.refused("rank3 index named", &["\"kite\" is not a known one", "--arcs up"]);
    assert_eq!(place.ok("rank3 index --arcs up named"), "1\n1\n");
    place.write("both", r#"{"parents": [[1],[2],[3],[]], "children": [[],[0],[1],[2]]}"#);
    place.refused("rank3 index --arcs up both", &["opposite directions"]);
    place.write("one", format!(r#"{{"covers": {PAIRS}, "chain": [[0,1],[1,3],[3,4]]}}"#));
    assert_eq!(place.ok("rank3 index -c 1 one"), "1\n");
}

#[test]
fn a_text_with_two_readings_is_refused() {
    let place = Place::new();
    // Without 0 -> 1, the atom 0 is still under the coatom 2, and the coatom 1 over the atom 3.
    let rows = "0,1\n0,2\n3,1\n4,0\n4,3\n1,5\n2,5\n";
    place.write("table", rows);
    place.refused("rank3 index table", &["first row as a pair", "as a header"]);
    place.write("table", format!("lower,upper\n{rows}"));
    assert_eq!(place.ok("rank3 index table"), "2\n");
    // By their names, the elements 1 and 2 are the other way round.
    place.write(
        "lists",
        r#"{"elements": [0, 2, 1, 3, 4], "upper_covers": [[1,2],[2,3],[3],[4],[]]}"#,
    );
    place.refused("rank3 index lists", &["names", "positions from 0"]);
}

#[test]
fn a_table_of_pairs_is_read_in_any_dress_and_only_whole() {
    let place = exports();
    let expected = place.ok("rank3 index orders/last.g6");
    let table = place.read("orders/pairs.csv");
    let rows = || table.lines().skip(1);
    let numbered = |pattern: &str| {
        let row =
            |(i, row): (usize, &str)| pattern.replace('N', &i.to_string()).replace("ROW", row);
        String::from_iter(rows().enumerate().map(row))
    };
    let in_script = |digits: &str| {
        let letter =
            |c: char| c.to_digit(10).map_or(c, |digit| digits.chars().nth(digit as usize).unwrap());
        format!("\u{feff}{}", String::from_iter(table.chars().map(letter)).replace(',', "\t"))
    };
    let texts: [Vec<u8>; 10] = [
        format!("lower,upper,\n{}", numbered("ROW,N\n")).into(),
        format!(",lower,upper\n{}", numbered("N,ROW\n")).into(),
        format!(",0,1\n{}", numbered("N,ROW\n")).into(),
        format!("0,1\n{}", numbered("ROW\n")).replace("\n0,8\n1,8", "\n8,8\n1,8\n0,8").into(),
        format!("\"lower\" \"upper\"\n{}", numbered("\"N\",ROW\n").replace(',', " ")).into(),
        format!("sep=;\r\n{}", table.replace(',', ";").replace('\n', "\r\n;\r\n")).into(),
        format!("from,to,weight\n{}", numbered("ROW,1\n")).into(),
        in_script("αβγδεζηθικ").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        in_script("〇一二三四五六七八九").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!(
            "My lattice,,\nrank,3,\n,,\nlower,upper,note\n{}",
            numbered("ROW,\n").replacen(",\n", ",new\n", 3)
        )
        .into(),
    ];
    for (i, text) in texts.into_iter().enumerate() {
        place.write("table", text);
        assert_eq!(place.ok("rank3 index table"), expected, "{i}");
    }
    for (input, cause) in [
        ("sed '2s/$/,9/' orders/pairs.csv", "line 2 has 3 columns"),
        ("sed '5s/3//' orders/pairs.csv", "line 5 lacks"),
        ("(cat orders/pairs.csv; echo Total,99)", "notes and sums"),
        (r"printf 'lower,upper,L\n0,a,1\na,b,1\nb,9,1\n0,c,2\nc,d,2\nd,9,2\n'", "column 3 parts"),
        ("cat orders/pairs.csv orders/pairs.csv", "another lattice"),
        ("sed '1s/.*/20,21/' orders/pairs.csv", "not a lattice"),
    ] {
        place.refused(&format!("{input} > bad; rank3 index bad"), &[cause]);
    }
}

#[test]
fn what_gap_macaulay2_and_polymake_printed_is_read() {
    let place = Place::new();
    let cube = place.ok("echo '[[1,2,4],[3,5],[3,6],[7],[5,6],[7],[7],[]]' | rank3 index -c 3 -");
    assert_eq!(place.ok("rank3 index -c 3 fixtures/exports/cubes"), cube.repeat(5));
}

#[test]
fn other_lattices_are_marked_on_request() {
    let place = exports();
    let list =
        "for sizes in 3 '2 3' '2 2 2' '1 2'; do rank3 lattice $sizes --all --format FORMAT; done";
    let others = |count: usize| "-\n".repeat(count);
    let count: usize = place.ok("rank3 value 2 2 2").trim().parse().unwrap();
    for format in ["digraph6", "json"] {
        let list = list.replace("FORMAT", format);
        place.ok(&format!("{list} > mixed"));
        assert_eq!(
            place.ok("rank3 index --mark-others mixed"),
            format!("-\n1\n2\n3\n{}1\n", others(count))
        );
        place.refused("rank3 index mixed", &["rank 2", "top and bottom included", "--mark-others"]);
    }
    let higher = place.run("rank3 lattice 2 2 2 --all | rank3 index -").stderr;
    let higher = String::from_utf8(higher).unwrap();
    assert!(higher.contains("rank 4") && !higher.contains("included"), "{higher}");

    // The chains of one and two elements, and a lattice of rank 3 that is too wide for an index.
    place.ok(r"printf '&@?\n&AO\nAO\n' > small; echo '([], 1) ([0], []) []' > one");
    let wide =
        Vec::from_iter((1..=10).map(|atom| format!("[0,{atom}],[{atom},1{atom}0],[1{atom}0,99]")));
    place.write("wide", format!("[{}]", wide.join(",")));
    for (file, count) in [("small", 3), ("one", 3), ("wide", 1), ("lattices/not-graded.d6", 1)] {
        assert_eq!(place.ok(&format!("rank3 index --mark-others {file}")), others(count));
    }
    // What is no lattice is still a fault, in any rank.
    place.write("square", "[[0,1],[0,2],[1,3],[1,4],[2,3],[2,4],[3,5],[4,5],[5,6]]");
    for file in ["square", "lattices/not-a-lattice.d6"] {
        place.refused(&format!("rank3 index --mark-others {file}"), &["not a lattice"]);
    }
}
