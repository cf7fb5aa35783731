//! graph6 and its relatives, in and out, plain or compressed, in constant memory. An inner crate of
//! `rank3`, which promises nothing.
//!
//! A [`Reader`] undoes compression and text encodings, drops a table's other columns, and cuts its
//! input into [`Chunk`]s of whole lines.
//!
//! A chunk stands alone, so other threads can decode it while the next is read. It may mix
//! graph6, sparse6, incremental sparse6 and symmetric digraph6, as nauty's `formats.txt` defines
//! them. The coatoms are the first vertices, as in the output of `genbgL`.

mod bicoloured;
mod chunk;
mod codecs;
mod container;
mod edges;
mod encoders;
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
mod xz_blocks;

pub use chunk::{Chunk, line_count};
pub use encoders::{write_xz, write_zstd};
pub use error::unknown_form;
pub use limits::Limits;
pub use reader::Reader;
pub use rows::{FIRST_ROWS, SEPARATORS, Splitter, is_row};
pub use text::decode_text;
pub use writer::Writer;
