//! The fast path: a clean line of graph6 straight to bit masks.
//!
//! With c known, the first byte fixes the length of the line and the place of every connector's
//! bits. Anything unexpected is left to the general path, which also names the fault.

use std::sync::OnceLock;

use rank3_core::{ConnectionGraph, MAX_COATOMS, all_points, pair_count};

use crate::syntax::BIAS;

/// The most vertices that a size of one byte gives.
const SHORT_ORDER: usize = 62;
const BLOCK: usize = 32;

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

/// Where the bits of one order of graph lie.
struct Layout {
    /// The number of data bytes.
    length: usize,
    /// For each data byte, the bits that must be zero once the bias is off. None past the end.
    forbidden: Vec<[u8; BLOCK]>,
    /// For each connector, the byte and the bit at which its column starts.
    columns: Vec<(u16, u8)>,
}

impl Layout {
    fn new(coatoms: usize, order: usize) -> Self {
        let length = pair_count(order).div_ceil(6);
        // A column is read four bytes at a time, and the line end is checked, so leave room.
        let mut forbidden = vec![[0; BLOCK]; (length + 4).div_ceil(BLOCK)];
        forbidden.as_flattened_mut()[..length].fill(0xff);
        for bit in (coatoms..order).flat_map(|v| pair_count(v)..pair_count(v) + coatoms) {
            forbidden.as_flattened_mut()[bit / 6] &= !(32 >> (bit % 6));
        }
        let columns =
            (coatoms..order).map(|v| ((pair_count(v) / 6) as u16, (pair_count(v) % 6) as u8));
        Self { length, forbidden, columns: columns.collect() }
    }
}

pub(crate) struct MaskDecoder {
    coatoms: usize,
    /// By number of connectors.
    layouts: &'static [Layout],
    connectors: [u16; 64],
}

impl MaskDecoder {
    pub(crate) fn new(coatoms: usize) -> Self {
        static LAYOUTS: [OnceLock<Vec<Layout>>; MAX_COATOMS] =
            [const { OnceLock::new() }; MAX_COATOMS];
        let layouts = LAYOUTS.get(coatoms.wrapping_sub(1)).map_or(&[][..], |layouts| {
            let orders = coatoms..=SHORT_ORDER.min(coatoms + pair_count(coatoms));
            layouts.get_or_init(|| orders.map(|order| Layout::new(coatoms, order)).collect())
        });
        Self { coatoms, layouts, connectors: [0; 64] }
    }

    /// The graph at the front of `text` and the length of its line, if all is as expected.
    #[inline]
    pub(crate) fn decode(
        &mut self,
        text: &[u8],
        visit: &mut impl FnMut(&ConnectionGraph),
    ) -> Option<usize> {
        let (&size, data) = text.split_first()?;
        let layout =
            self.layouts.get(usize::from(size.wrapping_sub(BIAS)).wrapping_sub(self.coatoms))?;
        let data = data.get(..layout.forbidden.len() * BLOCK)?;
        let mut stray = [0; BLOCK];
        for (bytes, forbidden) in data.as_chunks::<BLOCK>().0.iter().zip(&layout.forbidden) {
            for i in 0..BLOCK {
                stray[i] |= bytes[i].wrapping_sub(BIAS) & forbidden[i];
            }
        }
        if stray != [0; BLOCK] || data[layout.length] != b'\n' {
            return None;
        }
        let connectors = &mut self.connectors[..layout.columns.len()];
        for (connector, &(byte, bit)) in connectors.iter_mut().zip(&layout.columns) {
            let bytes = data[usize::from(byte)..].first_chunk::<4>()?;
            let bits =
                bytes.iter().rfold(0, |high, &byte| high << 6 | u32::from(BITS[usize::from(byte)]));
            *connector = (bits >> bit) as u16 & all_points(self.coatoms);
        }
        visit(ConnectionGraph::from_connectors(self.coatoms, connectors).as_ref().ok()?);
        Some(layout.length + 2)
    }
}
