//! Bad input gets a message with file, line, cause and mend, and never a count.

use crate::inputs::{CLEAN, gzip, xz};
use crate::support::{Place, is_linux};

#[test]
fn every_spoilt_sample_is_refused_with_its_cause() {
    let place = Place::new();
    let cases: [(&str, &[&str]); 18] = [
        ("bare-colon.s6", &["line 297", "number of vertices"]),
        ("bare-tilde.g6", &["line 297", "number of vertices"]),
        ("bit-flip.g6.xz", &["damaged"]),
        ("byte-too-high.g6", &["line 297", "byte 127"]),
        ("byte-too-low.g6", &["line 297", "byte 33"]),
        ("empty.g6", &["no graphs"]),
        ("killed-mid-line.g6.xz", &["line 592", "too short", "killed"]),
        ("labelg-without-f.g6", &["line 17", "labelg needs -f"]),
        ("log-inside-a-graph.g6", &["line 297", "2>&1"]),
        ("made-with-d1.g6", &["line 1:", "at least two coatoms", "-d0:2"]),
        ("made-without-Z1.g6", &["line 7", "at most one coatom", "-Z1"]),
        ("one-graph-missing.g6", &["r = 7: 107 graphs, expected 108"]),
        ("one-r-twice.g6", &["r = 4: 94 graphs, expected 47"]),
        ("r0-missing.g6", &["r = 0: 0 graphs, expected 1"]),
        ("shortg-without-f.g6", &["r = 6: 102 graphs, expected 107"]),
        ("truncated.g6.xz", &["cut short"]),
        ("two-graphs-on-a-line.g6", &["line 297", "too long"]),
        ("two-values-of-c.g6", &["line 593", "c = 5", "c = 6"]),
    ];
    assert_eq!(place.list("fixtures/inputs/refuse"), cases.map(|case| case.0));
    for (name, words) in cases {
        place.refused(
            &format!("rank3 count fixtures/inputs/refuse/{name}"),
            &[&[name], words].concat(),
        );
    }
}

#[test]
fn graphs_of_the_wrong_kind_are_refused() {
    let place = Place::new();
    let cases: [(&[u8], &str); 9] = [
        (b"Bw\n", "no edge may join two atoms"),
        (b"P???????????????????????\n", "17 coatoms"),
        (b"?\n", "0 coatoms"),
        (b"&AO\n", "none back"),
        (b":AF\n", "loop"),
        (b":Ab\n", "joined twice"),
        (b";wn\n", "no graph before it"),
        (b"E??@\n", "padding"),
        (b"E???\n\0\0\0\0\0\0\0\0\n", "zero byte"),
    ];
    for (content, cause) in cases {
        place.write("bad", content);
        place.refused("rank3 count --partial bad", &["bad: line ", cause]);
    }
}

#[test]
fn the_first_fault_of_a_large_file_is_reported_with_its_line() {
    let place = Place::new();
    place.ok("rank3 generate -c 8 | sed -e '400000s/$/?/' -e '400001,$s/$/!/' > large");
    place.refused("rank3 count --threads 4 large", &["line 400000:"]);
}

#[test]
fn disagreements_and_repeats_are_refused() {
    let place = Place::new();
    place.ok(&format!(
        "cp {CLEAN} a; cp a copy; ln a link; rank3 census -o a.census a; cp a.census b.census"
    ));
    place.refused("rank3 count -c 7 a", &["a: line 1", "c = 6", "-c says c = 7"]);
    place.refused("rank3 count -c 7 a.census", &["a.census", "-c says c = 7"]);
    place.refused("rank3 count a fixtures/genbgl/c5.g6.xz", &["c = 5", "c = 6"]);
    for files in ["a ./a", "a link", "a copy", "- -", "a a.census", "a.census b.census"] {
        place.refused(&format!("rank3 census {files}"), &["twice"]);
    }
    place.refused("rank3 count nowhere", &["cannot read nowhere"]);
    place.refused("rank3 census -o a copy", &["not overwritten"]);
    assert_eq!(place.read("a"), place.read(CLEAN));
    place.damage("b.census");
    place.refused("rank3 count b.census", &["b.census", "checksum"]);
    place.refused("head -n 20 a.census | rank3 count -", &["standard input", "checksum"]);
    place.write("tail", [xz(b"E???\n"), b"F??E?\n".to_vec()].concat());
    place.refused("rank3 count --partial tail", &["other bytes follow"]);
    let whole = gzip(&place.bytes(CLEAN));
    place.write("cut", &whole[..whole.len() - 2]);
    place.refused("rank3 count cut", &["gzip data is cut short"]);
}

#[test]
fn other_containers_are_named_with_a_pipe_that_repeats_the_command() {
    let Some(place) = Place::with(&["tar", "zip", "unzip"]) else { return };
    place.ok(&format!(
        "cp {CLEAN} a; tar cf 1 a; tar czf 2 a; zip -q - a > 3; cp -- 1 \"-it's \\$(a)\""
    ));
    let commands = [
        ("count 1", "tar"),
        ("formula --format pari 2", "tar"),
        ("count --max-atoms 7 3 - < /dev/null", "zip"),
        ("census -- -it*", "tar"),
    ];
    // The tar of GNU and that of BSD see for themselves that a file is compressed. BusyBox's may not.
    let of_gzip = if place.run("tar tf 2").status.success() { "-xOf 2" } else { "-xzOf 2" };
    for (command, name) in commands {
        place.refused(&format!("rank3 {command}"), &[name]);
        let message = String::from_utf8(place.run(&format!("rank3 {command}")).stderr).unwrap();
        let plain = command.replace(['1', '2', '3'], "a").replace("-it*", "a");
        assert_eq!(
            place.ok(&message.rsplit(": ").next().unwrap().replace("-xOf 2", of_gzip)),
            place.ok(&format!("rank3 {plain}"))
        );
    }
}

#[test]
fn limits_are_enforced_within_a_gigabyte() {
    let place = Place::new();
    // Elsewhere the refusals are still tested, but not the memory that they take.
    let cap = if is_linux() { "ulimit -v 1000000" } else { ":" };
    let capped = |input: &str, command: &str| {
        format!("({input} || true) | ({cap}; rank3 --threads 2 {command} -)")
    };
    for command in ["count", "index"] {
        place.refused(
            &capped("head -c 1000000000 /dev/zero | tr '\\0' '?'", command),
            &["line 1", "longer than the limit"],
        );
        for prefix in ["", ":", "&"] {
            place.refused(
                &capped(&format!("echo '{prefix}~~~~~~~~'"), command),
                &["68719476735 vertices", "limit"],
            );
        }
    }
    // An xz block header that asks for a dictionary of 1.5 GiB.
    let mut greedy = xz(b"E???\n");
    greedy[16] = 37;
    let mut crc = flate2::Crc::new();
    crc.update(&greedy[12..20]);
    greedy[20..24].copy_from_slice(&crc.sum().to_le_bytes());
    place.write("greedy", greedy);
    place.refused(&capped("cat greedy", "count"), &["memory limit"]);
    // A zstd frame with a window of 2 GiB, and lzma with a dictionary of 1 GiB.
    for header in [
        &b"\x28\xb5\x2f\xfd\0\xa8\x01\0\0"[..],
        b"\x5d\0\0\0\x40\xff\xff\xff\xff\xff\xff\xff\xff\0\0",
    ] {
        place.write("greedy", header);
        place.refused(&capped("cat greedy", "count"), &["memory limit"]);
    }
    place.refused(&capped("yes [", "index"), &["line 1", "nested deeper"]);
    place.refused(&capped("echo [; yes '[0,1],'", "index"), &["2,000,000 entries"]);
    place.refused("rank3 count -c 3 --max-atoms 100000001", &["limit"]);
}

#[test]
fn mistyped_settings_are_refused_with_line_and_key() {
    let place = Place::new();
    for (line, key) in [
        ("max_atom = 5", "max_atom"),
        ("threads = \"two\"", "threads"),
        ("max_atoms = 0", "max_atoms"),
        ("generator = genbgl", "generator"),
    ] {
        place.write("pipeline.toml", format!("# mine\n\n{line}\n"));
        place.refused("rank3 count -c 3", &["pipeline.toml: line 3", key]);
    }
    place.write("pipeline.toml", "[slurm]\nacount = \"x\"\n");
    place.refused("rank3 count -c 3", &["line 2", "acount"]);
}
