//! Seeded changes to a whole archive, through the real binary.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::Permutation;

use crate::inputs::CLEAN;
use crate::support::{Place, assert_published};

fn config(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::with_cases(cases) }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_cut_or_a_changed_byte_gives_an_error_or_the_right_counts(
        name in prop::sample::select(&["clean.g6", "clean.g6.gz", "streams.g6.xz", "incremental.s6", "directed.d6"]),
        position: prop::sample::Index,
        byte in prop::option::weighted(0.8, prop_oneof![63..127u8, any::<u8>()]),
    ) {
        let place = Place::new();
        let mut bytes = place.bytes(&format!("fixtures/inputs/same/{name}"));
        match byte {
            Some(byte) => *position.get_mut(&mut bytes) = byte,
            None => bytes.truncate(position.index(bytes.len())),
        }
        place.write("changed", bytes);
        let output = place.run("rank3 count --no-cache changed");
        match output.status.code() {
            Some(0) => assert_published(6, str::from_utf8(&output.stdout).unwrap()),
            code => prop_assert!(code == Some(1) && output.stdout.is_empty()),
        }
    }
}

proptest! {
    #![proptest_config(config(10))]

    #[test]
    fn relabelling_changes_nothing(images in Just((0..6).collect::<Vec<u8>>()).prop_shuffle(), turn in 0..15usize) {
        let (place, shuffle) = (Place::new(), Permutation::from_images(&images).unwrap());
        let text = place.bytes(CLEAN);
        let mut chunk = rank3_stream::Chunk::default();
        rank3_stream::Reader::new(&text[..], Default::default()).unwrap().read_chunk(&mut chunk).unwrap();
        let mut writer = rank3_stream::Writer::new(Vec::new());
        let rewritten = chunk.connection_graphs(6, |graph| {
            let mut lines: Vec<u16> = graph.relabelled(&shuffle).connectors().collect();
            lines.rotate_left(turn % graph.connector_count().max(1));
            writer.connection_graph(6, &lines).unwrap();
        });
        rewritten.unwrap();
        place.write("relabelled", writer.finish().unwrap());
        assert_published(6, &place.ok("rank3 count relabelled"));
    }
}
