//! The sum over the bare cells, as the contraction of a small network.
//!
//! Its nodes are the orbits of rows and of columns, and its edges the orbits of free cells. The edges
//! are decided a node at a time. A *state* says how many bare cycles each unfinished node has so far,
//! and all choices with one state are added up before the next step.

use num_bigint::BigInt;
use rank3_core::{MAX_COATOMS, PointSet, members, points};

use super::lines::Table;

/// What the coefficients are computed in.
pub(super) trait Ring: Clone + Default + From<u8> {
    type Entry;

    fn polynomials(table: &Table) -> &[Vec<Self::Entry>];
    fn add_product(&mut self, one: &Self, other: &Self::Entry);
    fn add(&mut self, other: &Self);
    fn subtract(&mut self, other: &Self);
}

/// Modulo 2^64. That is exact for a result which is known to lie in that range, whatever the signs
/// and sizes on the way.
impl Ring for u64 {
    type Entry = u64;

    fn polynomials(table: &Table) -> &[Vec<u64>] {
        &table.wrapped
    }

    #[inline(always)]
    fn add_product(&mut self, one: &u64, other: &u64) {
        *self = self.wrapping_add(one.wrapping_mul(*other));
    }

    #[inline(always)]
    fn add(&mut self, other: &u64) {
        *self = self.wrapping_add(*other);
    }

    #[inline(always)]
    fn subtract(&mut self, other: &u64) {
        *self = self.wrapping_sub(*other);
    }
}

impl Ring for BigInt {
    type Entry = num_bigint::BigUint;

    fn polynomials(table: &Table) -> &[Vec<Self::Entry>] {
        &table.exact
    }

    fn add_product(&mut self, one: &Self, other: &Self::Entry) {
        *self += Self::from_biguint(one.sign(), one.magnitude() * other);
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn subtract(&mut self, other: &Self) {
        *self -= other;
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The number of its table, and the length of the orbit.
    pub(super) table: usize,
    pub(super) length: usize,
    /// Its edges, by their positions.
    pub(super) edges: u64,
}

/// A byte for each node: the position in its table. 13 free cells have at most 72 positions.
pub(super) type State = u128;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) nodes: PointSet,
    /// What it adds to the state if its cells are bare.
    pub(super) step: State,
    /// The number of its cells.
    pub(super) length: usize,
}

/// A node has the number of the first row or column of its orbit.
#[derive(Default)]
pub(super) struct Network {
    pub(super) present: PointSet,
    pub(super) nodes: [Node; MAX_COATOMS],
    pub(super) edges: Vec<Edge>,
}

/// States with their polynomials, which all have the same number of coefficients.
#[derive(Default)]
struct Layer<R> {
    states: Vec<State>,
    width: usize,
    coefficients: Vec<R>,
}

impl<R: Ring> Layer<R> {
    #[inline]
    fn reset(&mut self, width: usize) {
        self.states.clear();
        self.coefficients.clear();
        self.width = width;
    }

    #[inline]
    fn entry(&mut self, state: State) -> &mut [R] {
        let position = self.states.iter().position(|&known| known == state).unwrap_or_else(|| {
            self.states.push(state);
            self.coefficients.resize(self.states.len() * self.width, R::default());
            self.states.len() - 1
        });
        &mut self.coefficients[position * self.width..][..self.width]
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = (State, &[R])> {
        self.states.iter().copied().zip(self.coefficients.chunks_exact(self.width))
    }
}

/// The memory of one contraction, for the next to use again.
#[derive(Default)]
pub(super) struct Contraction<R> {
    now: Layer<R>,
    next: Layer<R>,
}

impl<R: Ring> Contraction<R> {
    /// The polynomial of `network`. It may end in zeros.
    pub(super) fn of(&mut self, network: &Network, tables: &[Table]) -> &[R] {
        self.now.reset(1);
        self.now.entry(0)[0] = 1.into();
        let mut left = network.present;
        let mut begun = 0;
        let mut undecided = u64::MAX;
        // The fewer nodes are begun and unfinished, the fewer states there are. A node without edges
        // only makes the polynomials longer, so it comes last.
        let cost = |v: usize, begun: PointSet, undecided: u64| {
            let edges = network.nodes[v].edges;
            let reached =
                members(edges & undecided).fold(0, |all, edge| all | network.edges[edge].nodes);
            (edges == 0, (reached & !begun).count_ones(), begun >> v & 1 == 0)
        };
        while let Some(v) = points(left).min_by_key(|&v| cost(v, begun, undecided)) {
            let node = &network.nodes[v];
            for edge in members(node.edges & undecided).map(|edge| &network.edges[edge]) {
                self.decide(edge);
                begun |= edge.nodes;
            }
            self.finish(v, node.length, R::polynomials(&tables[node.table]));
            left = left & !(1 << v);
            undecided = undecided & !node.edges;
        }
        &self.now.coefficients
    }

    /// Either nothing is said of these cells, or they are bare, with the factor z^length - 1.
    #[inline]
    fn decide(&mut self, edge: &Edge) {
        self.next.reset(self.now.width + edge.length);
        for (state, polynomial) in self.now.iter() {
            self.next.entry(state).iter_mut().zip(polynomial).for_each(|(sum, term)| sum.add(term));
            let bare = self.next.entry(state + edge.step);
            bare.iter_mut().zip(polynomial).for_each(|(sum, term)| sum.subtract(term));
            bare[edge.length..].iter_mut().zip(polynomial).for_each(|(sum, term)| sum.add(term));
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }

    /// Multiplies by the polynomial of node `v` in z^`length`, and forgets its byte of the state.
    #[inline]
    fn finish(&mut self, v: usize, length: usize, polynomials: &[Vec<R::Entry>]) {
        // With no bare cell there are the most lines.
        self.next.reset(self.now.width + (polynomials[0].len() - 1) * length);
        for (state, polynomial) in self.now.iter() {
            let sum = self.next.entry(state & !(255 << (8 * v)));
            for (k, factor) in polynomials[usize::from((state >> (8 * v)) as u8)].iter().enumerate()
            {
                sum[k * length..]
                    .iter_mut()
                    .zip(polynomial)
                    .for_each(|(sum, term)| sum.add_product(term, factor));
            }
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }
}
