//! graph6 and its relatives, in and out, plain or compressed, in constant memory.
//!
//! A [`Reader`] undoes compression and text encodings, drops a table's other columns, and cuts its
//! input into [`Chunk`]s of whole lines.
//!
//! A chunk stands alone, so other threads can decode it while the next is read. It may mix
//! graph6, sparse6, incremental sparse6 and symmetric digraph6, as nauty's `formats.txt` defines
//! them. The coatoms are the first vertices, as in the output of `genbgL`.
//!
//! ```
//! use rank3_stream::{Chunk, Limits, Reader, Writer};
//!
//! let mut writer = Writer::new(Vec::new());
//! writer.connection_graph(6, &[0b000011])?;
//! let text = writer.finish()?;
//! assert_eq!(text, b"F??E?\n");
//!
//! let mut reader = Reader::new(&text[..], Limits::CONNECTION_GRAPHS)?;
//! let mut chunk = Chunk::default();
//! while reader.read_chunk(&mut chunk)? {
//!     chunk.connection_graphs(6, |graph| assert_eq!(graph.connector_count(), 1))?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bicoloured;
mod chunk;
mod codecs;
mod compressor;
mod container;
mod edges;
mod error;
mod lattices;
mod limits;
mod lookahead;
mod masks;
mod reader;
mod rows;
mod shape;
mod syntax;
mod table;
mod text;
mod wraps;
mod writer;
mod xz;
mod xz_blocks;

pub use chunk::Chunk;
pub use error::Error;
pub use limits::Limits;
pub use reader::Reader;
pub use writer::Writer;
pub use xz::XzWriter;

// Shared between the rank3 crates only, and no part of the stable interface.
#[doc(hidden)]
pub use {
    compressor::Compressor,
    rows::{FIRST_ROWS, SEPARATORS, Splitter, is_row},
    text::decode_text,
};
