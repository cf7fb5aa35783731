//! Round trips, and what cuts and changed bytes may do.

use std::io::{self, Read};

use graph6_rs::GraphConversion;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{ConnectionGraph, Error};
use rank3_stream::{Chunk, Limits, Reader, Writer, write_xz};

/// Lists of connectors on one number of coatoms, in which neighbours share their first few.
fn archives() -> impl Strategy<Value = (usize, Vec<Vec<u16>>)> {
    (1..=16usize).prop_flat_map(|c| {
        let line = prop_oneof![9 => prop::collection::vec(0..c, 2), 1 => prop::collection::vec(0..c, 3..6)];
        let change = (0..130usize, prop::collection::vec(line, 0..200));
        prop::collection::vec(change, 1..12).prop_map(move |changes| {
            let mut lines: Vec<u16> = Vec::new();
            let graphs = changes.into_iter().map(|(kept, more)| {
                lines.truncate(kept);
                let mut graph = ConnectionGraph::from_connectors(c, &lines).unwrap();
                let more = more.iter().map(|line| line.iter().fold(0, |set, v| set | 1 << v));
                lines.extend(more.filter(|&line| graph.push(line).is_ok()));
                lines.clone()
            });
            (c, graphs.collect())
        })
    })
}

fn written(c: usize, graphs: &[Vec<u16>]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text);
    for lines in graphs {
        writer.connection_graphs(c, lines, &[], 0, &mut |_| Ok(())).unwrap();
    }
    writer.finish().unwrap();
    text
}

fn read(c: usize, input: impl Read + Send) -> Result<Vec<ConnectionGraph>, Error> {
    let mut reader = Reader::new(input, Limits::CONNECTION_GRAPHS, 1, Default::default())?;
    let mut chunk = Chunk::default();
    let mut graphs = Vec::new();
    while reader.read_chunk(&mut chunk)? {
        chunk.connection_graphs(c, |graph| graphs.push(*graph))?;
    }
    Ok(graphs)
}

/// A space before each line keeps it off the fast path.
fn spaced(text: &[u8]) -> Vec<u8> {
    text.split_inclusive(|&byte| byte == b'\n')
        .flat_map(|line| b" ".iter().chain(line))
        .copied()
        .collect()
}

/// Gives a few bytes at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::with_cases(300) })]

    #[test]
    fn both_paths_and_graph6_rs_read_what_we_wrote((c, graphs) in archives(), step in 1..9usize) {
        let text = written(c, &graphs);
        let expected: Vec<_> = graphs.iter().map(|lines| ConnectionGraph::from_connectors(c, lines).unwrap()).collect();
        prop_assert_eq!(&read(c, &text[..]).unwrap(), &expected);
        prop_assert_eq!(&read(c, &spaced(&text)[..]).unwrap(), &expected);
        let wide: Vec<u8> = format!("\u{feff}{}", String::from_utf8_lossy(&text)).replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
        prop_assert_eq!(&read(c, Trickle(&wide, step)).unwrap(), &expected);
        for (line, lines) in str::from_utf8(&text).unwrap().lines().zip(&graphs).filter(|(_, lines)| c + lines.len() <= 62) {
            let theirs = graph6_rs::Graph::from_g6(line).unwrap();
            let column = |v: usize| (0..v).filter(|u| theirs.bit_vec()[u * theirs.size() + v] == 1).map(|u| 1u16 << u).sum::<u16>();
            prop_assert_eq!(&(c..theirs.size()).map(column).collect::<Vec<_>>(), lines);
        }
    }

    #[test]
    fn both_paths_judge_a_changed_byte_alike((c, graphs) in archives(), place: prop::sample::Index, byte in 33..=127u8) {
        let mut text = written(c, &graphs);
        *place.get_mut(&mut text) = byte;
        let line_of = |error: Error| error.line();
        prop_assert_eq!(read(c, &text[..]).map_err(line_of), read(c, &spaced(&text)[..]).map_err(line_of));
    }

    #[test]
    fn cut_or_changed_xz_gives_an_error_or_the_same_graphs((c, graphs) in archives(), place: prop::sample::Index, change in 1..=255u8) {
        let mut bytes = Vec::new();
        write_xz(&mut bytes, 0, |xz| xz.write_all(&written(c, &graphs))).unwrap();
        let expected = read(c, &bytes[..]).unwrap();
        prop_assert_eq!(expected.len(), graphs.len());
        prop_assert!(read(c, &bytes[..1 + place.index(bytes.len() - 1)]).is_err());
        *place.get_mut(&mut bytes) ^= change;
        prop_assert!(read(c, &bytes[..]).ok().is_none_or(|found| found == expected));
    }
}

#[test]
fn graphs_written_together_are_those_written_one_by_one() {
    let pairs = Vec::from_iter(rank3_core::edges(rank3_core::clique(0xffff)));
    // With the longer base, the size of a graph takes four bytes, and the lines fill the buffer.
    for (base, more) in [(&pairs[..0], &pairs[..7]), (&pairs[..45], &pairs[108..])] {
        for added in 0..=more.len() + 1 {
            let chosen = |set: u32| Vec::from_iter((0..more.len()).filter(|i| set >> i & 1 == 1));
            let mut choices = Vec::from_iter(
                (0..1 << more.len()).map(chosen).filter(|choice| choice.len() == added),
            );
            choices.sort();
            let graph = |choice: &Vec<usize>| {
                base.iter().copied().chain(choice.iter().map(|&i| more[i])).collect()
            };
            let mut text = Vec::new();
            let mut writer = Writer::new(&mut text);
            let mut heard = 0;
            let hear = &mut |graphs| {
                heard += graphs as usize;
                Ok(())
            };
            writer.connection_graphs(16, base, more, added, hear).unwrap();
            writer.finish().unwrap();
            assert!(text == written(16, &Vec::from_iter(choices.iter().map(graph))));
            assert_eq!(heard, choices.len());
        }
    }
}

#[test]
fn increments_carry_across_chunks_and_skipped_lines() {
    // On three coatoms: a pair, and then again and again the third coatom added or taken away.
    let text = format!(">>graph6<<CE\n{}", ";y\n".repeat(200_000));
    let mut reader =
        Reader::new(text.as_bytes(), Limits::CONNECTION_GRAPHS, 1, Default::default()).unwrap();
    let mut chunk = Chunk::default();
    let mut long_lines = Vec::new();
    while reader.read_chunk(&mut chunk).unwrap() {
        chunk.skip_lines(70_001);
        chunk.connection_graphs(3, |graph| long_lines.push(graph.long_lines().len())).unwrap();
    }
    assert!(long_lines == [1, 0].repeat(65_000));
}

#[test]
fn an_abandoned_xz_stream_does_not_look_whole() {
    let mut bytes = Vec::new();
    let abandoned = write_xz(&mut bytes, 0, |xz| {
        xz.write_all(&b"E???\n".repeat(1 << 20)).unwrap();
        Err(io::Error::other("abandoned"))
    });
    assert!(abandoned.is_err());
    assert!(read(6, &bytes[..]).unwrap_err().to_string().contains("cut short"));
}
