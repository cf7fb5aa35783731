//! Writing graph6 in the layout of genbgL: the coatoms, then the connectors or atoms.

use std::io::{self, Write};
use std::ops::Range;

use rank3_core::{GradedLattice, MAX_COATOMS, PointSet, all_points, pair_count};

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

/// The bits of one connector, in the four bytes from this `byte` on.
#[derive(Clone, Copy, Default)]
struct Column {
    byte: usize,
    bits: u32,
}

/// Some lines of graphs with equally many vertices.
struct Lines<'a> {
    size: [u8; 8],
    size_length: usize,
    /// Of the rest of a line, without its end.
    length: usize,
    /// Those that `written` has not heard of.
    count: u64,
    written: &'a mut dyn FnMut(u64) -> io::Result<()>,
}

/// A buffered writer of graph6. Call [`Writer::finish`], or the last lines are lost.
pub struct Writer<'a> {
    output: &'a mut dyn Write,
    buffer: Box<[u8; BUFFER + LONGEST]>,
    filled: usize,
    /// The last base of connection graphs, and its bits. A column's place does not depend on the columns
    /// after it, so only those that changed are written again.
    coatoms: usize,
    connectors: [PointSet; MOST_CONNECTORS],
    connector_count: usize,
    bits: [u8; LONGEST],
}

impl<'a> Writer<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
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

    /// Writes each graph that has the connectors `base`, and then so many of `more` as are `added`. They come in the
    /// order of a dictionary. `written` hears how many more graphs there have been, and may end the work.
    ///
    /// The connectors are not checked, except that bits beyond the coatoms are dropped.
    pub fn connection_graphs(
        &mut self,
        coatoms: usize,
        base: &[PointSet],
        more: &[PointSet],
        added: usize,
        written: &mut dyn FnMut(u64) -> io::Result<()>,
    ) -> io::Result<()> {
        if coatoms > MAX_COATOMS || base.len() + added > MOST_CONNECTORS {
            return Err(io::Error::other("too large for a connection graph"));
        }
        self.set_base(coatoms, base);
        let vertices = coatoms + base.len() + added;
        let (size, size_length) = size_field(vertices);
        let length = pair_count(vertices).div_ceil(6);
        let mut lines = Lines { size, size_length, length, count: 0, written };
        match added {
            0 => self.write_line(&mut lines, Column::default())?,
            _ => self.write_choices(&mut lines, coatoms + base.len()..vertices, more)?,
        }
        (lines.written)(lines.count)
    }

    /// Makes `bits` those of the graph with these `connectors`.
    #[inline]
    fn set_base(&mut self, coatoms: usize, connectors: &[PointSet]) {
        if coatoms != self.coatoms {
            self.coatoms = coatoms;
            self.connectors = [0; MOST_CONNECTORS];
            self.bits = [0; LONGEST];
        }
        let fours = connectors.as_chunks::<4>().0.iter().zip(self.connectors.as_chunks::<4>().0);
        let unchanged = 4 * fours.take_while(|(new, old)| new == old).count();
        for i in unchanged..connectors.len().max(self.connector_count) {
            let new = connectors.get(i).copied().unwrap_or(0);
            let change = new ^ std::mem::replace(&mut self.connectors[i], new);
            self.flip(self.columns(coatoms + i)(change));
        }
        self.connector_count = connectors.len();
    }

    /// Writes a line for each way to give these `vertices` connectors of `more`, in their order. Then `bits` is as it was.
    fn write_choices(
        &mut self,
        lines: &mut Lines<'_>,
        vertices: Range<usize>,
        more: &[PointSet],
    ) -> io::Result<()> {
        let column = self.columns(vertices.start);
        if vertices.len() == 1 {
            return more.iter().try_for_each(|&last| self.write_line(lines, column(last)));
        }
        for i in 0..(more.len() + 1).saturating_sub(vertices.len()) {
            let column = column(more[i]);
            self.flip(column);
            let written =
                self.write_choices(lines, vertices.start + 1..vertices.end, &more[i + 1..]);
            self.flip(column);
            written?;
        }
        Ok(())
    }

    /// For each connector, the column of `vertex` if that is this connector.
    #[inline(always)]
    fn columns(&self, vertex: usize) -> impl Fn(PointSet) -> Column + use<> {
        let start = usize::from(COLUMN_STARTS[vertex]);
        let coatoms = all_points(self.coatoms);
        move |connector| {
            let bits = usize::from(connector & coatoms) << (start % 6);
            let bits =
                u32::from(SPREAD[bits & 0xfff]) | u32::from(SPREAD[bits >> 12 & 0xfff]) << 16;
            Column { byte: start / 6, bits }
        }
    }

    /// The four bytes of `bits` at `column`, with its bits flipped.
    #[inline(always)]
    fn flipped(&self, column: Column) -> u32 {
        let bytes =
            self.bits[column.byte..].first_chunk().expect("there is room after the last column");
        u32::from_le_bytes(*bytes) ^ column.bits
    }

    #[inline(always)]
    fn flip(&mut self, column: Column) {
        let bytes = self.flipped(column).to_le_bytes();
        self.bits[column.byte..][..4].copy_from_slice(&bytes);
    }

    /// Writes `bits` with one `last` column. That is put straight into the line, since a wide read of `bits` would wait
    /// for a narrow write.
    #[inline(always)]
    fn write_line(&mut self, lines: &mut Lines<'_>, last: Column) -> io::Result<()> {
        let Lines { size, size_length, length, .. } = *lines;
        // Bound: each byte has six bits, so with the bias it carries nothing into the next.
        let end = self.flipped(last).wrapping_add(u32::from_le_bytes([BIAS; 4]));
        self.buffer[self.filled..][..8].copy_from_slice(&size);
        let line = &mut self.buffer[self.filled + size_length..];
        let strides =
            line.as_chunks_mut::<STRIDE>().0.iter_mut().zip(self.bits.as_chunks::<STRIDE>().0);
        for (text, bits) in strides.take(length.div_ceil(STRIDE)) {
            *text = std::array::from_fn(|i| bits[i].wrapping_add(BIAS));
        }
        line[last.byte..][..4].copy_from_slice(&end.to_le_bytes());
        line[length] = b'\n';
        self.filled += size_length + length + 1;
        lines.count += 1;
        if self.filled < BUFFER {
            return Ok(());
        }
        self.drain()?;
        (lines.written)(std::mem::take(&mut lines.count))
    }

    /// Writes a lattice of rank 3 without its top and bottom, as `genbgL -d1 -Z1` does.
    pub fn graph6(&mut self, lattice: &GradedLattice) -> io::Result<()> {
        debug_assert_eq!(lattice.rank(), 3);
        let vertices = lattice.elements() - 2;
        let bit = |&(atom, coatom): &(usize, usize)| pair_count(atom) + coatom;
        self.line(b"", vertices, pair_count(vertices), lattice.inner_covers.iter().map(bit))
    }

    /// Writes the whole Hasse diagram.
    pub fn digraph6(&mut self, lattice: &GradedLattice) -> io::Result<()> {
        let vertices = lattice.elements();
        // Bound: below the square of `vertices`, since both ends are below that.
        let bit = move |(from, to): (usize, usize)| from.wrapping_mul(vertices).wrapping_add(to);
        self.line(b"&", vertices, vertices * vertices, lattice.hasse_diagram().map(bit))
    }

    /// None of `ones` may be given twice.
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

    /// Writes what is still buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.drain()
    }
}
