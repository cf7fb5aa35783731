//! The lines within one row or column: N_h(H - D) for every choice of the cells D.
//!
//! An exposed cell is joined in H to every other cell. So the value depends only on how many cycles of
//! exposed cells of each length are left, and few tables serve all relations.

use std::num::Wrapping;

use num_bigint::{BigInt, BigUint};
use rank3_core::{
    Adjacency, Cancellation, MAX_COATOMS, Permutation, PointSet, all_points, clique, difference,
    pair_count, points, size,
};
use rank3_direct::Peeling;
use rank3_levels::{Error, Result};
use rank3_symmetry::PackedGraph;
use rustc_hash::FxHashMap;

/// The bytes that the table of N(H) may take.
const ROOM: u64 = 100_000_000;

/// A row or column, with its cells that lie in blocks numbered from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    /// The number of those cells, and H and h on them.
    in_blocks: usize,
    graph_h: PackedGraph,
    h: Permutation,
    /// For each length, the number of such cycles that h has on the exposed cells.
    exposed_cycles: [u8; MAX_COATOMS],
}

impl Shape {
    /// That of the row or column with these `cells`, which `h` permutes.
    pub(super) fn of(
        cells: PointSet,
        exposed: PointSet,
        graph_h: &Adjacency,
        h: &Permutation,
    ) -> Self {
        let mut exposed_cycles = [0; MAX_COATOMS];
        for cycle in h.cycles(exposed) {
            exposed_cycles[size(cycle)] += 1;
        }
        let in_blocks = cells & !exposed;
        let mut number_of = [0; MAX_COATOMS];
        let mut edges = 0;
        for (number, cell) in points(in_blocks).enumerate() {
            number_of[cell] = number;
            for earlier in points(graph_h[cell] & in_blocks & all_points(cell)) {
                edges |= 1 << (pair_count(number) + number_of[earlier]);
            }
        }
        let mut on_numbers = Permutation::IDENTITY;
        points(in_blocks)
            .for_each(|cell| on_numbers.set_image(number_of[cell], number_of[h.image(cell)]));
        Self {
            in_blocks: size(in_blocks),
            graph_h: PackedGraph(edges),
            h: on_numbers,
            exposed_cycles,
        }
    }

    /// A *position* says how many cycles of each length D has. It is a number with one digit for each
    /// length, and this is the value of a 1 in that digit.
    fn stride(&self, length: usize) -> usize {
        self.exposed_cycles[..length].iter().map(|&cycles| usize::from(cycles) + 1).product()
    }

    /// H - D and h, for the D at this position.
    fn without(&self, position: usize) -> (Adjacency, Permutation) {
        let mut h = self.h;
        let mut cells = self.in_blocks;
        for (length, &cycles) in self.exposed_cycles.iter().enumerate() {
            let cycles = usize::from(cycles);
            let in_d = position / self.stride(length) % (cycles + 1);
            for _ in in_d..cycles {
                (0..length).for_each(|step| h.set_image(cells + step, cells + (step + 1) % length));
                cells += length;
            }
        }
        let held = difference(&clique(all_points(self.in_blocks)), &self.graph_h.adjacency());
        (difference(&clique(all_points(cells)), &held), h)
    }
}

/// The polynomials of one shape, by their positions.
pub(super) struct Table {
    pub(super) exact: Vec<Vec<BigInt>>,
    /// The same modulo 2^64. That is exact for a result which is known to lie in that range, whatever the signs
    /// and sizes on the way.
    pub(super) wrapped: Vec<Vec<Wrapping<u64>>>,
    /// For each length, how far one more such cycle in D moves the position.
    pub(super) strides: [u8; MAX_COATOMS],
    /// The number of all sets of lines, or `u64::MAX` if it is more.
    pub(super) choices: u64,
}

pub(super) struct Tables {
    lines: Peeling,
    numbers: FxHashMap<Shape, usize>,
    pub(super) tables: Vec<Table>,
}

impl Tables {
    pub(super) fn new(cancellation: Cancellation) -> Self {
        Self {
            lines: Peeling::new(ROOM, cancellation),
            numbers: FxHashMap::default(),
            tables: Vec::new(),
        }
    }

    pub(super) fn number_of(&mut self, shape: &Shape) -> Result<usize> {
        self.numbers.get(shape).copied().map_or_else(|| self.add(shape), Ok)
    }

    #[cold]
    fn add(&mut self, shape: &Shape) -> Result<usize> {
        let positions = shape.stride(MAX_COATOMS);
        assert!(positions <= u8::MAX.into(), "a position is a byte");
        let mut exact = Vec::new();
        for position in 0..positions {
            let (graph, h) = shape.without(position);
            exact.push(self.lines.count(&graph, &h)?.ok_or(Error::TOO_MANY_LEVELS)?);
        }
        let lowest_word = |number: &BigUint| Wrapping(number.iter_u64_digits().next().unwrap_or(0));
        let lowest_words = |polynomial: &Vec<BigUint>| polynomial.iter().map(lowest_word).collect();
        let signed = |polynomial: Vec<BigUint>| polynomial.into_iter().map(BigInt::from).collect();
        self.tables.push(Table {
            wrapped: exact.iter().map(lowest_words).collect(),
            strides: std::array::from_fn(|length| shape.stride(length) as u8),
            // With nothing in D, no line is ruled out.
            choices: exact[0].iter().sum::<BigUint>().try_into().unwrap_or(u64::MAX),
            exact: exact.into_iter().map(signed).collect(),
        });
        self.numbers.insert(*shape, self.tables.len() - 1);
        Ok(self.tables.len() - 1)
    }
}
