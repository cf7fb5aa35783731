//! Graphs in tables, and text that is no graph.

use crate::exports::exports;
use crate::support::{Place, assert_published};

/// The graphs of c = 5 in rows, after `head`.
fn table(place: &Place, head: &str, row: &str) -> String {
    let graphs = place.read("graphs/clean.g6");
    let rows = graphs
        .lines()
        .enumerate()
        .map(|(i, graph)| row.replace('N', &i.to_string()).replace("GRAPH", graph) + "\n");
    format!("{head}{}", rows.collect::<String>())
}

#[test]
fn tables_are_read_by_their_first_column() {
    let place = exports();
    let forms = [
        ("graph6\n", "GRAPH"),
        ("\"x\"\r\n", "\"GRAPH\"\r"),
        ("# made today\n\nG;r;größe\n", "GRAPH;N;0,5"),
        ("sep=,\ngraph,r\n", "GRAPH,N\n,"),
        ("0,1\n", "GRAPH,N"),
        ("\"graph\",\"note\"\n", "\"GRAPH\",\"a, \"\"b\"\" #N\""),
        ("Graph 6\tnote\tmore\n", "GRAPH\tany number of words\t"),
        ("g6       r  orbits\n", "  GRAPH   N  [0, 1] "),
        ("graph,canonical\n", "GRAPH, GRAPH"),
        ("", "GRAPH  # number N"),
        ("", "GRAPH ; N"),
        ("", "GRAPH,?"),
        ("", "GRAPH,False,FALSE"),
    ];
    for (head, row) in forms {
        place.write("table", table(&place, head, row));
        assert_published(5, &place.ok("rank3 count table"));
    }
    place.ok("(head -n 9 graphs/pandas.csv; sed 2,9d graphs/pandas.csv) > joined; sed 's/$/,1/' lattices/sage-dig6.txt > sage");
    assert_published(5, &place.ok("rank3 count joined"));
    assert_eq!(place.ok("rank3 index sage"), place.ok("rank3 index lattices/clean.g6"));
}

#[test]
fn a_damaged_line_is_neither_a_header_nor_a_column() {
    let place = exports();
    let cases = [
        ("sed '1s/.$//' graphs/clean.g6", "line 1: the line is too short"),
        ("sed '1s/.*/Dx/' graphs/clean.g6", "line 1: the line is too short"),
        ("sed '1s/??//' graphs/columns.tsv", "line 1: the line is too short"),
        ("sed '1{N;s/\\n/ /;}' graphs/clean.g6", "line 1: there is more than one graph"),
        ("sed '5{N;s/\\n/,/;}' graphs/clean.g6", "line 5: byte 44"),
        ("sed '5{N;s/\\n/#/;}' graphs/clean.g6", "line 5: byte 35"),
        ("sed '5{N;s/\\n//;}' graphs/pandas.csv", "line 5: this row has 3 columns"),
        ("sed '5s/.*,/,/' graphs/pandas.csv", "line 5: this row has"),
        ("sed '5s/.*/other,words/' graphs/pandas.csv", "line 5: the line is too short"),
        ("echo 'ECO_ EE__ EEG_'", "more than one graph"),
        (r"printf ':EkHj,:Ek@an\n:Ek@in,:Ek@_g\n'", "more than one graph"),
        (r"printf 'name,graph\n#1,D??\nB,D??\n'", "line 2: this may be a comment"),
        (r"printf 'name\tgraph\nlattice 1\t\nB\tD??\nC\tD??\n'", "line 2: this row has no graph"),
        (r"printf 'graph;n\n:EkHj;1\ngraph,n\n:Ek@an,2\n:Ek@in,3\n'", "line 2: this row has 1"),
        (r"printf 'graph\n:Ek1Hj\ngraph\n:Ek@an\n'", "line 2: byte 49"),
        (r"printf 'graph,r\nNA,NA\nD??,0\n'", "line 2: "),
        (r"printf 'G,r\nNA,NA\nD??,0\nE?B?,1\n'", "line 2: "),
        (r"printf 'name,graph\nA,no graph\nB,D??\n'", "line 2: "),
        ("paste -s -d ' ' graphs/clean.g6", "more than one graph"),
        ("sed '5s/$/xy/' graphs/clean.g6", "The line is damaged"),
        ("sed '5{N;s/\\n//;}' graphs/clean.g6", "Two graphs may be on one line"),
        (r"echo 'E\\??'", "doubled backslashes"),
        ("echo \"'E?B?'\"", "Python's printed form"),
        ("echo .DaW", "disparse6"),
        ("cat lattices/sage-dig6.txt", "digraph6 without the &"),
        (
            "printf 'version https://git-lfs.github.com/spec/v1\\noid sha256:0\\nsize 9\\n'",
            "Git LFS pointer",
        ),
    ];
    for (input, cause) in cases {
        place.refused(&format!("{input} > bad; rank3 count --partial bad"), &[cause]);
    }
}

#[test]
fn the_graphs_may_be_in_any_column_and_under_a_title() {
    let place = exports();
    let forms = [
        ("name,graph6\n", "no. N,GRAPH", ""),
        ("", "no. N\tGRAPH\tFalse", ""),
        (",graph6,r\n", "N,GRAPH,N", ""),
        (";graph\n", "N;GRAPH", ""),
        (",0,1\n", "N,GRAPH,N", ""),
        ("\"\",\"x\"\n", "\"N\",\"GRAPH\"", ""),
        ("\"g6\" \"r\"\n", "\"N\" \"GRAPH\" N", ""),
        (";;\n;Nr.;Kodierung\n", ";N;GRAPH", ";;\n"),
        ("Five coatoms, all r,\nMade on 2026-12-21\n\ngraph,r\n", "GRAPH,N", ""),
        ("Connection graphs, c = 5\n", "GRAPH", ""),
        ("Lattices, rank 3\ngraph6,r\n", "GRAPH,N", ""),
        ("graph,r\n", "GRAPH,N", "Total,2556\n"),
        ("r;graph;order\n", "N;GRAPH;N", "TOTAL;;2556\n"),
        ("Connection graphs, c = 5\nLattices,\ngraph,r\n", "GRAPH,N", "Total: 72\n"),
        ("\"g\" \"r\"\n", "\"N\" \"GRAPH\" N", ""),
        ("graph #,g6\n", "graph #N,GRAPH", "# no. 0,D??\n"),
        ("```text\n", "GRAPH", "```\n"),
        ("| name | graph |\n", "| #N, or so | GRAPH |", ""),
        ("| # | graph6 |\n|---|---|\n", "| N | GRAPH |", ""),
        ("| r | graph |\n|--:|:---|\n", "| N | GRAPH |", ""),
    ];
    for (head, row, foot) in forms {
        place.write("table", table(&place, head, row) + foot);
        assert_published(5, &place.ok("rank3 count table"));
    }
    place.write("table", table(&place, "name,graph,canonical\n", "N,GRAPH,GRAPH"));
    place.refused("rank3 count table", &["columns 2 and 3", "first"]);
    // The first row may have an empty field at its end, or a # within a field.
    for (head, row, note) in
        [("graph\tr\tnote\n", "GRAPH\tN\tok", ""), ("graph,note,r\n", "GRAPH,ok,N", "see #1")]
    {
        place.write("table", table(&place, head, row).replacen("ok", note, 1));
        assert_published(5, &place.ok("rank3 count table"));
    }
    // Neither a name nor another column stands in for a damaged graph.
    for (head, row) in [("", "lattice N,GRAPH"), ("graph,copy\n", "GRAPH,GRAPH")] {
        place.write("table", table(&place, head, row).replacen("D??", "D?", 1));
        place.refused("rank3 count --partial table", &["too short"]);
    }
}

#[test]
fn a_writer_is_blamed_only_among_graphs() {
    let place = exports();
    let cases = [
        ("echo Results; cat graphs/clean.g6", "title"),
        ("cat graphs/clean.g6; echo Total", "title"),
        ("cat graphs/clean.g6; echo 'Total: 72'", "title"),
        ("cat graphs/pandas.csv; echo 'Mean,4'", "title"),
        ("cat graphs/pandas.csv; echo 'Made by genbg'", "title"),
        (r"printf 'What?\nWho?\n'", "none of the forms"),
        (r"printf 'name,r\ncube,3\nchain,0\n'", "none of the forms"),
        ("cat orders/pairs.csv", "`rank3 index` also reads"),
        ("cat orders/context.cxt", "formal context"),
    ];
    for (input, cause) in cases {
        let command = format!("({input}) > bad; rank3 count --partial bad");
        place.refused(&command, &[cause]);
        assert!(
            !String::from_utf8_lossy(&place.run(&command).stderr).contains("killed"),
            "{input}"
        );
    }
    place.cut_short("graphs/clean.g6", 2, "cut");
    place.refused("rank3 count - < cut", &["line 72", "killed"]);
}

#[test]
fn wrapped_lines_are_joined_and_keep_their_numbers() {
    let place = Place::new();
    let wrapped = |text: &str, width: usize| {
        let pieces = |line: &str| Vec::from_iter(line.as_bytes().chunks(width)).join(&b"\\\n"[..]);
        text.lines().flat_map(|line| [pieces(line), b"\n".to_vec()].concat()).collect::<Vec<u8>>()
    };
    // Enough for several chunks, and lines that are longer than one.
    let graphs = place.ok("rank3 lattice 7 6 --all; rank3 lattice 4 5 --all");
    let digraphs = place.ok("rank3 lattice 5 9 --all --format digraph6");
    let long = place.ok("rank3 lattice 3 1500 --random 2 --seed 1 --format digraph6");
    let json = place.ok("rank3 lattice 5 7 --all --format json");
    for (text, widths) in
        [(&graphs, [6, 13]), (&digraphs, [11, 44]), (&long, [78, 4095]), (&json, [7, 78])]
    {
        place.write("plain", text);
        let expected = place.ok("rank3 index plain");
        for width in widths {
            place.write("wrapped", wrapped(text, width));
            assert!(place.ok("rank3 index wrapped") == expected, "{width}");
        }
    }
    for name in ["clean.g6", "sparse.s6"] {
        place.write("wrapped", wrapped(&place.read(&format!("fixtures/inputs/same/{name}")), 21));
        assert_published(6, &place.ok("rank3 count wrapped"));
    }
    place.refused(
        "sed '9s/.$//' fixtures/exports/orders/wrapped.d6 | rank3 index - > some",
        &["line 9"],
    );
    place.ok(r"(echo '# in C:\'; rank3 lattice 3 3 --all) | rank3 index - | head -n 1 | grep -x 1");
}
