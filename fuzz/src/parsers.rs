//! Any bytes to each of our parsers: none may panic, and the two paths for graph6 must agree.
#![no_main]

use std::ops::ControlFlow;

use rank3_context::Bytes;
use rank3_core::{ConnectionGraph, CycleIndex, Diagram, Part};
use rank3_formats::{Arcs, Given};
use rank3_graphs::CensusFile;
use rank3_stream::{Chunk, Limits, Reader};
use sha2::{Digest, Sha256};

/// The graphs up to the first fault, and its line.
fn graphs(chunk: &Chunk, coatoms: usize) -> (Vec<ConnectionGraph>, Option<u64>) {
    let mut graphs = Vec::new();
    let fault = chunk.connection_graphs(coatoms, |graph| graphs.push(*graph)).err();
    (graphs, fault.and_then(|fault| fault.line()))
}

fn first_chunk(bytes: &[u8]) -> Option<Chunk> {
    let mut chunk = Chunk::default();
    Reader::new(bytes, Limits::CONNECTION_GRAPHS, 1, Default::default())
        .ok()?
        .read_chunk(&mut chunk)
        .ok()?
        .then_some(chunk)
}

fn read_graphs(bytes: &[u8]) -> Option<()> {
    let chunk = first_chunk(bytes)?;
    chunk.coatoms_if_last();
    let (_, coatoms) = chunk.coatoms().ok()??;
    let fast = graphs(&chunk, coatoms);
    fast.0.iter().take(2).for_each(|graph| _ = rank3_worker::Classifier::default().class_of(graph));
    // A space before each line keeps it off the fast path.
    let lines = chunk.text().split_inclusive(|&byte| byte == b'\n');
    let spaced: Vec<u8> = lines.flat_map(|line| b" ".iter().chain(line)).copied().collect();
    let slow = first_chunk(&spaced).filter(|slow| slow.text() == spaced)?;
    assert_eq!(fast, graphs(&slow, coatoms));
    Some(())
}

/// Whatever is read must be a graded lattice by a second reading, from its own covers.
fn read_lattices(bytes: &[u8]) {
    let given = Given { arcs: [None, Some(Arcs::Down)][bytes.len() % 2], coatoms_last: false };
    let _ =
        rank3_formats::read_lattices(&mut &*bytes, given, Default::default(), &mut |_, found| {
            if let Ok(found) = found {
                let lattice = found.named.lattice;
                let again =
                    Diagram::numbered(lattice.elements(), lattice.hasse_diagram().collect());
                assert_eq!(
                    again.lattice().expect("it was read as one").lattice.sizes,
                    lattice.sizes
                );
            }
            ControlFlow::Continue(())
        });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read_graphs(bytes);
    read_lattices(bytes);
    let _ = rank3_stream::decode_text(bytes);
    let _ = rank3_numbering::Catalogue::from_bytes(bytes);

    // With a true checksum, so that the parser behind it is reached.
    let seal = format!("sha256 {:x}\n", Sha256::digest(bytes));
    if let Ok(file) = CensusFile::from_bytes(&[bytes, seal.as_bytes()].concat()) {
        let again = CensusFile::from_bytes(&file.to_bytes()).expect("we wrote it");
        assert_eq!((&again.census, again.to_bytes()), (&file.census, file.to_bytes()));
    }
    let text = String::from_utf8_lossy(bytes);
    let _ = text.parse::<CycleIndex>();
    // A power near the limit is sound, and takes too long for a fuzzer.
    if !text.contains(['^', '*', 'e', 'E']) || text.len() < 6 {
        let _ = (text.parse::<Part>(), text.parse::<Bytes>(), rank3_core::spelling::natural(&text));
    }
});
