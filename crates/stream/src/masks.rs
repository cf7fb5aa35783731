//! The fast path: a clean line of graph6 straight to bit masks.
//!
//! With c known, the first byte fixes the length of the line and the place of every connector's
//! bits. Only the connectors from the first changed byte on are decoded again. Anything unexpected
//! is left to the general path, which also names the fault.

use std::array::from_fn;
use std::sync::OnceLock;

use rank3_core::{ConnectionGraph, MAX_COATOMS, Mark, all_points, pair_count};

use crate::syntax::BIAS;

/// The most vertices that a size of one byte gives.
const SHORT_SIZE: usize = 62;
/// A line is read so many bytes at a time.
const STRIDE: usize = 32;
const MOST_STRIDES: usize = pair_count(SHORT_SIZE).div_ceil(6).div_ceil(STRIDE);
/// Any column lies within so many bytes.
const BYTES_OF_COLUMN: usize = 4;

/// Six bits in reverse: graph6 puts the first vertex highest, and a mask has it lowest.
pub(crate) const fn reversed(bits: u8) -> u8 {
    bits.reverse_bits() >> 2
}

/// The bits of each byte of graph6, first vertex lowest.
static BITS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = reversed((byte as u8).wrapping_sub(BIAS));
        byte += 1;
    }
    table
};

/// Where the bits lie, for one number of vertices.
struct Layout {
    length: usize,
    strides: Vec<Stride>,
    /// For each connector, the byte and the bit at which its column starts.
    columns: Vec<(u16, u8)>,
}

/// What some bytes of a line stand for. Those past its end are free, and touch no connector.
struct Stride {
    /// The bits that must be zero once the bias is off.
    forbidden: [u8; STRIDE],
    /// The number of connectors that end before each byte.
    before: [u8; STRIDE],
}

impl Layout {
    fn new(coatoms: usize, vertices: usize) -> Self {
        let length = pair_count(vertices).div_ceil(6);
        let starts = || (coatoms..vertices).map(pair_count);
        let mut forbidden = vec![0xff; length];
        for bit in starts().flat_map(|start| start..start + coatoms) {
            forbidden[bit / 6] &= !(32 >> (bit % 6));
        }
        let before = |byte: usize| starts().filter(|start| start + coatoms <= 6 * byte).count();
        let stride = |first: usize| Stride {
            forbidden: from_fn(|i| forbidden.get(first + i).copied().unwrap_or(0)),
            before: from_fn(|i| before(first + i) as u8),
        };
        Self {
            length,
            strides: (0..length).step_by(STRIDE).map(stride).collect(),
            columns: starts().map(|start| ((start / 6) as u16, (start % 6) as u8)).collect(),
        }
    }
}

pub(crate) struct MaskDecoder {
    /// By number of connectors.
    layouts: &'static [Layout],
    /// The last line: its bytes, and for each number of its connectors a mark in `graph`.
    last: [[u8; STRIDE]; MOST_STRIDES],
    graph: ConnectionGraph,
    marks: [Mark; 64],
    /// The number of its connectors, or 0 after a fault.
    known: usize,
}

impl MaskDecoder {
    /// Gives `None` if no connection graph has that many coatoms.
    pub(crate) fn new(coatoms: usize) -> Option<Self> {
        static LAYOUTS: [OnceLock<Vec<Layout>>; MAX_COATOMS] =
            [const { OnceLock::new() }; MAX_COATOMS];
        let graph = ConnectionGraph::new(coatoms).ok()?;
        let sizes = coatoms..=SHORT_SIZE.min(coatoms + pair_count(coatoms));
        let layouts = LAYOUTS[coatoms - 1]
            .get_or_init(|| sizes.map(|vertices| Layout::new(coatoms, vertices)).collect());
        let last = [[0; STRIDE]; MOST_STRIDES];
        Some(Self { layouts, last, graph, marks: [Mark::default(); 64], known: 0 })
    }

    /// The graph at the front of `text` and the length of its line, if all is as expected.
    #[inline(always)]
    pub(crate) fn decode(&mut self, text: &[u8]) -> Option<(ConnectionGraph, usize)> {
        let (&size, data) = text.split_first()?;
        let coatoms = self.graph.coatoms();
        let layout =
            self.layouts.get(usize::from(size.wrapping_sub(BIAS)).wrapping_sub(coatoms))?;
        // Strides and columns are read a little past the end of the line.
        let data =
            data.get(..layout.length + STRIDE).filter(|data| data[layout.length] == b'\n')?;
        let mut stray = [0; STRIDE];
        // A column's place does not depend on the later ones, so lines of any two lengths compare.
        let mut unchanged = [self.known.min(layout.columns.len()) as u8; STRIDE];
        let strides = data.as_chunks::<STRIDE>().0.iter().zip(&layout.strides).zip(&mut self.last);
        for ((&bytes, stride), last) in strides {
            for i in 0..STRIDE {
                stray[i] |= bytes[i].wrapping_sub(BIAS) & stride.forbidden[i];
                let if_same = u8::MAX * u8::from(bytes[i] == last[i]);
                unchanged[i] = unchanged[i].min(stride.before[i] | if_same);
            }
            *last = bytes;
        }
        let kept = usize::from(unchanged.into_iter().fold(u8::MAX, u8::min));
        let column = |&(byte, bit): &(u16, u8)| {
            let bytes = &data[usize::from(byte)..][..BYTES_OF_COLUMN];
            let bits =
                bytes.iter().rfold(0, |high, &byte| high << 6 | u32::from(BITS[usize::from(byte)]));
            (bits >> bit) as u16 & all_points(coatoms)
        };
        let mut next = kept;
        let start = self.marks[kept];
        let keep = |mark| {
            next += 1;
            self.marks[next % 64] = mark;
        };
        let end = self.graph.add_all(start, layout.columns[kept..].iter().map(column), keep);
        let end = end.filter(|_| stray.into_iter().fold(0, |any, bits| any | bits) == 0);
        self.known = if end.is_some() { layout.columns.len() } else { 0 };
        Some((self.graph.at(&end?), layout.length + 2))
    }
}
