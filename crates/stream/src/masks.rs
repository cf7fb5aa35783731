//! The fast path: a clean line of graph6 straight to bit masks.
//!
//! With c known, the first byte fixes the length of the line and the place of every connector's
//! bits. Only the connectors from the first changed byte on are decoded again. Anything unexpected
//! is left to the general path, which also names the fault.

use std::sync::OnceLock;

use rank3_core::{ConnectionGraph, MAX_COATOMS, Mark, all_points, pair_count};

use crate::syntax::BIAS;

/// The most vertices that a size of one byte gives.
const SHORT_SIZE: usize = 62;
const WORD: usize = 8;
const MOST_WORDS: usize = pair_count(SHORT_SIZE) / 6 / WORD + 2;
const ONES: u64 = u64::MAX / 255;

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

/// Where the bits lie, for one number of vertices. The line is read in words of eight bytes.
struct Layout {
    /// The number of data bytes.
    length: usize,
    /// For each word: its data bytes, and the bits of those that must be zero once the bias is off.
    words: Vec<(u64, u64)>,
    /// For each connector, the byte and the bit at which its column starts.
    columns: Vec<(u16, u8)>,
    /// For each data byte, the first connector that does not end before it.
    first_connector: Vec<u8>,
}

impl Layout {
    fn new(coatoms: usize, vertices: usize) -> Self {
        let length = pair_count(vertices).div_ceil(6);
        let mut data = vec![0; length.next_multiple_of(WORD)];
        data[..length].fill(0xff);
        let mut forbidden = data.clone();
        let starts = || (coatoms..vertices).map(pair_count);
        for bit in starts().flat_map(|start| start..start + coatoms) {
            forbidden[bit / 6] &= !(32 >> (bit % 6));
        }
        let words = |bytes: &[u8]| {
            bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect::<Vec<_>>()
        };
        Self {
            length,
            words: words(&data).into_iter().zip(words(&forbidden)).collect(),
            columns: starts().map(|start| ((start / 6) as u16, (start % 6) as u8)).collect(),
            first_connector: (0..=length)
                .map(|byte| starts().filter(|start| start + coatoms <= 6 * byte).count() as u8)
                .collect(),
        }
    }
}

pub(crate) struct MaskDecoder {
    /// By number of connectors.
    layouts: &'static [Layout],
    /// The last line: its words without the bias, its graph, and a mark for each number of its connectors.
    words: [u64; MOST_WORDS],
    graph: ConnectionGraph,
    marks: [Mark; 64],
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
        Some(Self { layouts, words: [0; MOST_WORDS], graph, marks: [Mark::default(); 64] })
    }

    /// The graph at the front of `text` and the length of its line, if all is as expected.
    #[inline(always)]
    pub(crate) fn decode(&mut self, text: &[u8]) -> Option<(&ConnectionGraph, usize)> {
        let (&size, data) = text.split_first()?;
        let coatoms = self.graph.coatoms();
        let known = self.graph.connector_count();
        let layout =
            self.layouts.get(usize::from(size.wrapping_sub(BIAS)).wrapping_sub(coatoms))?;
        // Words and columns are read a little past the end of the line.
        let data = data.get(..layout.length + WORD).filter(|data| data[layout.length] == b'\n')?;
        let mut stray = 0;
        let mut first_change = layout.length;
        let words = data.as_chunks::<WORD>().0.iter().zip(&layout.words).zip(&mut self.words);
        for (i, ((&bytes, &(in_line, forbidden)), last)) in words.enumerate().rev() {
            // A byte below the bias borrows from the next, but is itself caught as forbidden.
            let word = u64::from_le_bytes(bytes).wrapping_sub(ONES * u64::from(BIAS)) & in_line;
            let change = word ^ std::mem::replace(last, word);
            stray |= word & forbidden;
            first_change = if change == 0 {
                first_change
            } else {
                WORD * i + change.trailing_zeros() as usize / 8
            };
        }
        // A column's place does not depend on the later ones, so lines of any two lengths compare.
        let kept = usize::from(layout.first_connector[first_change.min(layout.length)]).min(known);
        let column = |&(byte, bit): &(u16, u8)| {
            let bytes = &data[usize::from(byte)..][..4];
            let bits =
                bytes.iter().rfold(0, |high, &byte| high << 6 | u32::from(BITS[usize::from(byte)]));
            (bits >> bit) as u16 & all_points(coatoms)
        };
        self.graph.rewind(&self.marks[kept]);
        let mut next = kept;
        let keep = |mark| {
            next += 1;
            self.marks[next % 64] = mark;
        };
        if !self.graph.add_all(layout.columns[kept..].iter().map(column), keep) || stray != 0 {
            self.graph = ConnectionGraph::new(coatoms).ok()?;
            return None;
        }
        Some((&self.graph, layout.length + 2))
    }
}
