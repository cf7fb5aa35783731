//! Writing graph6 in the layout of genbgL: the coatoms, then the connectors or atoms.

use std::io::{self, Write};

use rank3_core::{Lattice, MAX_COATOMS, PointSet, all_points, pair_count};

use crate::masks::reversed;
use crate::syntax::BIAS;

const MOST_CONNECTORS: usize = pair_count(MAX_COATOMS);
const STRIDE: usize = 32;
/// The longest line of a connection graph, with room to work in whole strides.
const LONGEST: usize =
    (pair_count(MAX_COATOMS + MOST_CONNECTORS) / 6 + 2 * STRIDE).next_multiple_of(STRIDE);
const BUFFER: usize = 1 << 16;

/// Twelve bits of a column, first vertex lowest, as two bytes of graph6 without their bias.
static SPREAD: [u16; 1 << 12] = {
    let mut table = [0; 1 << 12];
    let mut bits = 0;
    while bits < 1 << 12 {
        table[bits] = reversed(bits as u8 & 63) as u16 | (reversed((bits >> 6) as u8) as u16) << 8;
        bits += 1;
    }
    table
};

/// For each vertex of a connection graph, the first bit of its column. As a table, it spares the
/// loop over the connectors a multiplication with its overflow check.
static COLUMN_STARTS: [u16; MAX_COATOMS + MOST_CONNECTORS] = {
    let mut table = [0; _];
    let mut vertex = 0;
    while vertex < MAX_COATOMS + MOST_CONNECTORS {
        table[vertex] = pair_count(vertex) as u16;
        vertex += 1;
    }
    table
};

/// The size field of graph6, and its length.
#[inline]
fn size_field(vertices: usize) -> ([u8; 8], usize) {
    let digit = |place: usize| BIAS + (vertices as u64 >> (6 * place) & 63) as u8;
    match vertices {
        ..=62 => ([digit(0), 0, 0, 0, 0, 0, 0, 0], 1),
        63..=258_047 => ([b'~', digit(2), digit(1), digit(0), 0, 0, 0, 0], 4),
        _ => ([b'~', b'~', digit(5), digit(4), digit(3), digit(2), digit(1), digit(0)], 8),
    }
}

/// A buffered writer of graph6. Call [`Writer::finish`], or the last lines are lost.
pub struct Writer<W: Write> {
    output: W,
    buffer: Box<[u8; BUFFER + LONGEST]>,
    filled: usize,
    /// The last connection graph and its bits. A column's place does not depend on the columns
    /// after it, so only those that changed are written again.
    coatoms: usize,
    connectors: [PointSet; MOST_CONNECTORS],
    connector_count: usize,
    bits: [u8; LONGEST],
}

impl<W: Write> Writer<W> {
    /// Writes to `output`.
    pub fn new(output: W) -> Self {
        Self {
            output,
            buffer: Box::new([0; BUFFER + LONGEST]),
            filled: 0,
            coatoms: 0,
            connectors: [0; MOST_CONNECTORS],
            connector_count: 0,
            bits: [0; LONGEST],
        }
    }

    /// Writes the graph with these connectors, in this order.
    ///
    /// They are not checked, except that bits beyond the coatoms are dropped.
    #[inline]
    pub fn connection_graph(&mut self, coatoms: usize, connectors: &[PointSet]) -> io::Result<()> {
        if coatoms > MAX_COATOMS || connectors.len() > MOST_CONNECTORS {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "too large for a connection graph",
            ));
        }
        if coatoms != self.coatoms {
            self.coatoms = coatoms;
            self.connectors = [0; MOST_CONNECTORS];
            self.bits = [0; LONGEST];
        }
        let fours = connectors.as_chunks::<4>().0.iter().zip(self.connectors.as_chunks::<4>().0);
        let unchanged = 4 * fours.take_while(|(new, old)| new == old).count();
        for i in unchanged..connectors.len().max(self.connector_count) {
            let new = connectors.get(i).map_or(0, |set| set & all_points(coatoms));
            let start = usize::from(COLUMN_STARTS[coatoms + i]);
            let change =
                usize::from(new ^ std::mem::replace(&mut self.connectors[i], new)) << (start % 6);
            if change != 0 {
                let change = u32::from(SPREAD[change & 0xfff])
                    | u32::from(SPREAD[change >> 12 & 0xfff]) << 16;
                for (byte, change) in
                    self.bits[start / 6..][..4].iter_mut().zip(change.to_le_bytes())
                {
                    *byte ^= change;
                }
            }
        }
        self.connector_count = connectors.len();

        let vertices = coatoms + connectors.len();
        let (size, size_length) = size_field(vertices);
        let length = pair_count(vertices).div_ceil(6);
        self.buffer[self.filled..][..8].copy_from_slice(&size);
        let line = &mut self.buffer[self.filled + size_length..];
        let strides =
            line.as_chunks_mut::<STRIDE>().0.iter_mut().zip(self.bits.as_chunks::<STRIDE>().0);
        for (text, bits) in strides.take(length.div_ceil(STRIDE)) {
            *text = std::array::from_fn(|i| bits[i].wrapping_add(BIAS));
        }
        line[length] = b'\n';
        self.filled += size_length + length + 1;
        if self.filled >= BUFFER { self.drain() } else { Ok(()) }
    }

    /// Writes a lattice without its top and bottom, as `genbgL -d1 -Z1` does.
    pub fn lattice(&mut self, lattice: &Lattice) -> io::Result<()> {
        let vertices = lattice.coatoms() + lattice.atoms();
        let bit = |&(coatom, atom): &(usize, usize)| pair_count(lattice.coatoms() + atom) + coatom;
        self.line(b"", vertices, pair_count(vertices), lattice.covers().iter().map(bit))
    }

    /// Writes digraph6. No arc may be given twice.
    #[doc(hidden)]
    #[inline]
    pub fn digraph(
        &mut self,
        vertices: usize,
        arcs: impl Iterator<Item = (usize, usize)>,
    ) -> io::Result<()> {
        let bits = vertices * vertices;
        // Bound: below `bits`, since both ends are below `vertices`.
        let bit = move |(from, to): (usize, usize)| from.wrapping_mul(vertices).wrapping_add(to);
        self.line(b"&", vertices, bits, arcs.map(bit))
    }

    fn line(
        &mut self,
        mark: &[u8],
        vertices: usize,
        bits: usize,
        ones: impl Iterator<Item = usize>,
    ) -> io::Result<()> {
        let (size, size_length) = size_field(vertices);
        let start = mark.len() + size_length;
        let length = start + bits.div_ceil(6) + 1;
        let fill = |line: &mut [u8]| {
            line.fill(BIAS);
            line[..mark.len()].copy_from_slice(mark);
            line[mark.len()..start].copy_from_slice(&size[..size_length]);
            // As the state of a fold, the slice stays in registers.
            ones.fold(&mut line[start..], |data, bit| {
                // Bound: each of the six bits is added once at most, which gives 126.
                data[bit / 6] = data[bit / 6].wrapping_add(32 >> (bit % 6));
                data
            });
            line[length - 1] = b'\n';
        };
        if self.filled + length >= BUFFER {
            let mut line = vec![0; length];
            fill(&mut line);
            return self.drain().and_then(|()| self.output.write_all(&line));
        }
        fill(&mut self.buffer[self.filled..][..length]);
        self.filled += length;
        Ok(())
    }

    fn drain(&mut self) -> io::Result<()> {
        self.output.write_all(&self.buffer[..std::mem::take(&mut self.filled)])
    }

    /// Writes what is still buffered, and gives the output back.
    pub fn finish(mut self) -> io::Result<W> {
        self.drain()?;
        Ok(self.output)
    }
}
