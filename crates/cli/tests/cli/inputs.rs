//! Archives as people have them all give the same counts.

use std::io::Write;

use crate::support::{Place, assert_published, skip};

pub(crate) const CLEAN: &str = "fixtures/inputs/same/clean.g6";

fn assert_all_count(place: &Place, files: impl IntoIterator<Item = (&'static str, Vec<u8>)>) {
    let expected = place.ok("rank3 count -c 6");
    for (name, content) in files {
        place.write(name, content);
        assert!(place.ok(&format!("rank3 count {name}")) == expected, "{name}");
    }
}

pub(crate) fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = xz2::write::XzEncoder::new(Vec::new(), 1);
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn halves(text: &str) -> (&str, &str) {
    text.split_at(text[..text.len() / 2].rfind('\n').unwrap() + 1)
}

#[test]
fn every_sample_gives_the_published_counts() {
    let place = Place::new();
    let names = place.list("fixtures/inputs/same");
    assert_eq!(names.len(), 17);
    for name in names {
        assert_published(6, &place.ok(&format!("rank3 count fixtures/inputs/same/{name}")));
    }
}

#[test]
fn utf8_and_utf16_are_read_with_any_line_ends_and_other_encodings_are_named() {
    let place = Place::new();
    let text = place.read(CLEAN);
    let (first, second) = halves(&text);
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_all_count(
        &place,
        [
            ("cr", text.replace('\n', "\r").into()),
            ("crcrlf", text.replace('\n', "\r\r\n").into()),
            ("tabs", text.replace('\n', "\t\u{a0}\n ").into()),
            ("joined-boms", (windows(first) + &windows(second)).into()),
            ("utf16le", utf16(&windows(&text), u16::to_le_bytes)),
            ("utf16be", utf16(&windows(&text), u16::to_be_bytes)),
            ("utf16-in-gzip", gzip(&utf16(&windows(&text), u16::to_le_bytes))),
        ],
    );
    let utf32 =
        |unit: fn(u32) -> [u8; 4]| windows(&text).chars().flat_map(|c| unit(c.into())).collect();
    for bytes in [
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        [first.into(), utf16(second, u16::to_le_bytes)].concat(),
        [b"# K\xf6ln\n", text.as_bytes()].concat(),
    ] {
        place.write("other", bytes);
        place.refused("rank3 count other", &["another encoding", "UTF-8"]);
    }
}

#[test]
fn compression_is_known_by_content_in_any_number_of_members() {
    let place = Place::new();
    let text = place.bytes(CLEAN);
    assert_all_count(
        &place,
        [
            ("members.txt", text.chunks(1000).flat_map(gzip).collect()),
            (
                "padded-streams.gz",
                text.chunks(777)
                    .flat_map(|piece| [xz(piece), vec![0; 8], xz(b"")].concat())
                    .collect(),
            ),
            ("both", [xz(&text[..500]), gzip(&text[500..])].concat()),
            ("twice", gzip(&xz(&text))),
            ("plain.xz", text.clone()),
        ],
    );
    if let Some(place) = Place::with(&["xz"]) {
        assert_published(6, &place.ok(&format!("xz --block-size=500 < {CLEAN} | rank3 count -")));
    }
}

#[test]
fn formats_mix_line_by_line() {
    let place = Place::new();
    let files = ["clean.g6", "sparse.s6", "directed.d6", "incremental.s6"]
        .map(|name| place.read(&format!("fixtures/inputs/same/{name}")));
    let lines = files.each_ref().map(|text| text.lines().collect::<Vec<_>>());
    let mixed = (0..592).map(|i| {
        let header = [">>sparse6<<", "", "", ">>digraph6<<\n>A genbgL\n", ""][i % 5];
        format!("{header}{}\n", lines[i * 7 / 3 % 4][i])
    });
    assert_all_count(&place, [("mixed", mixed.collect::<String>().into())]);
}

#[test]
fn files_folders_pipes_and_censuses_add_up() {
    let place = Place::new();
    place.ok(&format!("mkdir -p parts/deep && split -l 100 {CLEAN} parts/ && mv parts/aa parts/deep && touch parts/e1 parts/e2"));
    place.write("parts/.DS_Store", [0, 0, 0, 1]);
    place.ok(r"mv parts/ab parts/$'-x \n;$(no)'");
    if !place.run(r"mv parts/-x* parts/$'-x \n\xff;$(no)'").status.success() {
        skip("a file system that takes names which are not UTF-8");
    }
    place.ok("ln -s nowhere parts/.lock; ln -s nowhere parts/lost");
    place.refused("rank3 count parts", &["parts/lost", "No such file"]);
    assert_published(6, &place.ok("rm parts/lost; rank3 count parts"));
    assert_published(6, &place.ok("cd parts && rank3 count --threads 3 -- *"));
    assert_published(
        6,
        &place.ok(&format!("tail -n +301 {CLEAN} | rank3 count - <(head -n 300 {CLEAN})")),
    );
    assert_published(6, &place.ok(&format!("dd bs=1 if={CLEAN}.xz | rank3 count -")));

    place.ok("rank3 census -o one parts/deep parts/ac; rank3 census parts/a[def] > two; rank3 census -o sum one two parts/e1");
    place.write("two", gzip(place.read("two").replace('\n', "\r\n").as_bytes()));
    assert_published(6, &place.ok("rank3 count one two parts/-x*"));
    assert_published(6, &place.ok("rank3 count - parts/-x* < sum"));
    assert_published(6, &place.ok("rank3 run -q -c 6 > /dev/null; rank3 count runs/c6"));
}
