//! Burnside's sum over the relations and their automorphisms.

use num_bigint::{BigInt, BigUint};
use rank3_core::{
    Adjacency, Cancellation, FractionSum, MAX_COATOMS, Permutation, PointSet, all_points,
    factorial, pair_count, points,
};
use rank3_levels::Error;
use rank3_symmetry::{Group, PackedGraph};
use rustc_hash::FxHashMap;

use super::lines::{Shape, Tables};
use super::network::{Contraction, Edge, Network, Node, State};
use super::relation::Relation;
use super::relations::MOST_ENDS;

/// For each length, the number of such orbits of cells.
type CellCycles = [u8; MOST_ENDS * MOST_ENDS / 4 + 1];

fn lengths(cycles: &CellCycles) -> Vec<usize> {
    cycles
        .iter()
        .enumerate()
        .flat_map(|(length, &count)| std::iter::repeat_n(length, count.into()))
        .collect()
}

/// Adds up what relations give to c! a! times the sum of R(c,m,a) z^m. A tally belongs to one thread.
pub struct Tally {
    cancellation: Cancellation,
    tables: Tables,
    network: Network,
    narrow: Contraction<u64>,
    blocks: Vec<PointSet>,
    /// Nearly all terms go here, and the few that may not fit go straight to `polynomials`.
    sums: FxHashMap<CellCycles, Vec<u128>>,
    polynomials: FractionSum,
}

impl Tally {
    /// A tally of no relations. After a cancellation or another error it is of no further use.
    pub fn new(cancellation: Cancellation) -> Self {
        let (network, narrow, blocks, sums, polynomials) = Default::default();
        Self {
            tables: Tables::new(cancellation.clone()),
            cancellation,
            network,
            narrow,
            blocks,
            sums,
            polynomials,
        }
    }

    /// Counts `relation`, whose group this is.
    pub fn add(&mut self, relation: &Relation, group: &Group) -> Result<(), Error> {
        let mut classes = group.classes();
        // The graph of a relation may have points that are no row or column.
        classes.retain(|(g, _)| (relation.vertices..group.degree()).all(|v| g.image(v) == v));
        let order: u64 = classes.iter().map(|class| class.1).sum();
        let labellings = factorial(relation.rows) * factorial(relation.columns().len()) / order;
        let open_pairs = relation.open_pairs();
        relation.blocks(&mut self.blocks);
        for (g, size) in classes {
            self.cancellation.check()?;
            let cycles = self.build_network(relation, &open_pairs, &g)?;
            self.add_network(&cycles, size * labellings)?;
        }
        Ok(())
    }

    fn build_network(
        &mut self,
        relation: &Relation,
        open_pairs: &Adjacency,
        g: &Permutation,
    ) -> Result<CellCycles, Error> {
        let network = &mut self.network;
        let mut cycles = [0; size_of::<CellCycles>()];
        network.present = 0;
        network.edges.clear();
        let mut node_of = [0; MAX_COATOMS];
        // For each node, how far a bare cycle of each length moves its byte of the state.
        let mut strides = [[0u8; MAX_COATOMS]; MAX_COATOMS];
        // Columns first, so that a row finds the other ends of its edges.
        for orbit in g
            .cycles(all_points(relation.vertices) & !all_points(relation.rows))
            .chain(g.cycles(all_points(relation.rows)))
        {
            let v = orbit.trailing_zeros() as usize;
            let length = orbit.count_ones() as usize;
            points(orbit).for_each(|member| node_of[member] = v);
            let cells = relation.cells[v];
            let h = (1..length).fold(*g, |power, _| power.then(g));
            let free = points(cells)
                .filter(|&cell| cells & !open_pairs[cell] == 1 << cell)
                .fold(0, |set, cell| set | 1 << cell);
            let shape = shape(open_pairs, &h, cells & !free, free);
            network.present |= 1 << v;
            network.nodes[v] = Node { table: self.tables.number_of(&shape)?, length, edges: 0 };
            for cycle in h.cycles(if v < relation.rows { cells } else { free }) {
                let size = cycle.count_ones() as usize;
                if cycle & free != 0 {
                    strides[v][size] = shape.stride(size) as u8;
                }
                if v >= relation.rows {
                    continue;
                }
                cycles[length * size] += 1;
                if cycle & free != 0 {
                    let column = node_of[cycle.trailing_zeros() as usize];
                    let in_column = length * size / network.nodes[column].length;
                    let step = State::from(strides[v][size]) << (8 * v)
                        | State::from(strides[column][in_column]) << (8 * column);
                    for end in [v, column] {
                        network.nodes[end].edges |= 1 << network.edges.len();
                    }
                    network.edges.push(Edge {
                        nodes: 1 << v | 1 << column,
                        step,
                        length: length * size,
                    });
                }
            }
        }
        Ok(cycles)
    }

    fn add_network(&mut self, cycles: &CellCycles, multiplier: u64) -> Result<(), Error> {
        let network = &self.network;
        let tables = &self.tables.tables;
        let shift = self.blocks.len();
        // Each coefficient counts some of the choices of lines, so it is at most their number.
        let choices = points(network.present)
            .fold(1, |all: u64, v| all.saturating_mul(tables[network.nodes[v].table].most));
        if choices == u64::MAX {
            let mut polynomial = vec![BigUint::ZERO; shift];
            for coefficient in Contraction::<BigInt>::default().of(network, tables) {
                let choices = coefficient.to_biguint();
                let fault = Error::Inconsistent("inclusion and exclusion gave a negative number");
                polynomial.push(choices.ok_or(fault)? * multiplier);
            }
            self.polynomials.add(lengths(cycles), &polynomial);
            return Ok(());
        }
        let polynomial = self.narrow.of(network, tables);
        let sum = self.sums.entry(*cycles).or_default();
        sum.resize(sum.len().max(shift + polynomial.len()), 0);
        for (sum, &term) in sum[shift..].iter_mut().zip(polynomial) {
            *sum = sum
                .checked_add(u128::from(term) * u128::from(multiplier))
                .ok_or(Error::TooLarge)?;
        }
        Ok(())
    }

    /// The polynomials of all the relations.
    pub fn into_polynomials(mut self) -> FractionSum {
        for (cycles, sum) in self.sums {
            self.polynomials
                .add(lengths(&cycles), &sum.into_iter().map(BigUint::from).collect::<Vec<_>>());
        }
        self.polynomials
    }
}

#[inline]
fn shape(open_pairs: &Adjacency, h: &Permutation, in_blocks: PointSet, free: PointSet) -> Shape {
    let mut images = [0; MAX_COATOMS];
    let mut free_cycles = [0; MAX_COATOMS];
    let mut pairs = 0;
    h.cycles(free).for_each(|cycle| free_cycles[cycle.count_ones() as usize] += 1);
    let mut numbers = [0; MAX_COATOMS];
    let count = points(in_blocks).fold(0, |number, cell| {
        numbers[cell] = number as u8;
        for other in points(open_pairs[cell] & in_blocks & all_points(cell)) {
            pairs |= 1 << (pair_count(number) + usize::from(numbers[other]));
        }
        number + 1
    });
    points(in_blocks).for_each(|cell| images[usize::from(numbers[cell])] = numbers[h.image(cell)]);
    Shape { in_blocks: count, open_pairs: PackedGraph(pairs), images, free_cycles }
}
