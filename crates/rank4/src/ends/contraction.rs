//! The sum over the sets D, as the contraction of a small network.
//!
//! The edges are decided a node at a time, and a node whose edges are all decided is *finished*: its
//! factor is multiplied in. What is still to come then depends only on the state of the other nodes. So
//! all choices with one state are added up before the next step.

use num_bigint::BigInt;
use rank3_core::{PointSet, members, points};

use super::lines::Table;
use super::network::{Edge, Network, State};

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

    #[inline(always)]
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
    ///
    /// Invariant: for each state, `now` has the sum over the choices for the decided edges that give
    /// it, of the product of the factors of those edges and of the finished nodes.
    pub(super) fn of(&mut self, network: &Network, tables: &[Table]) -> &[R] {
        self.now.reset(1);
        self.now.entry(State::default())[0] = 1.into();
        let mut unfinished = network.present;
        let mut begun = 0;
        let mut undecided = u64::MAX;
        // Any order gives the same sum. The fewer nodes are begun and unfinished, the fewer states there
        // are. A node without edges only makes the polynomials longer, so it comes last.
        let cost = |v: usize, begun: PointSet, undecided: u64| {
            let edges = network.nodes[v].edges;
            let reached =
                members(edges & undecided).fold(0, |all, edge| all | network.edges[edge].nodes);
            (edges == 0, (reached & !begun).count_ones(), begun >> v & 1 == 0)
        };
        while let Some(v) = points(unfinished).min_by_key(|&v| cost(v, begun, undecided)) {
            let node = &network.nodes[v];
            for edge in members(node.edges & undecided).map(|edge| &network.edges[edge]) {
                self.decide(edge);
                begun |= edge.nodes;
            }
            undecided &= !node.edges;
            self.finish(v, node.length, R::polynomials(&tables[node.table]));
            unfinished &= !(1 << v);
        }
        debug_assert!(self.now.states == [State::default()]);
        &self.now.coefficients
    }

    /// Either these cells are not in D, or they are, with the factor z^length - 1.
    #[inline]
    fn decide(&mut self, edge: &Edge) {
        self.next.reset(self.now.width + edge.length);
        for (state, polynomial) in self.now.iter() {
            term_by_term(self.next.entry(state), polynomial, R::add);
            let in_d = self.next.entry(state.plus(edge.step));
            term_by_term(&mut in_d[edge.length..], polynomial, R::add);
            term_by_term(in_d, polynomial, R::subtract);
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }

    /// Multiplies by the polynomial of node `v` in z^`length`, and forgets its position.
    #[inline]
    fn finish(&mut self, v: usize, length: usize, polynomials: &[Vec<R::Entry>]) {
        // With nothing in D there are the most lines.
        let degree = polynomials[0].len() - 1;
        self.next.reset(self.now.width + degree * length);
        for (state, polynomial) in self.now.iter() {
            let sums = self.next.entry(state.without(v));
            for (k, factor) in polynomials[state.position(v)].iter().enumerate() {
                let add_product = |sum: &mut R, term: &R| sum.add_product(term, factor);
                term_by_term(&mut sums[k * length..], polynomial, add_product);
            }
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }
}

#[inline(always)]
fn term_by_term<R>(sums: &mut [R], terms: &[R], mut apply: impl FnMut(&mut R, &R)) {
    debug_assert!(terms.len() <= sums.len());
    sums.iter_mut().zip(terms).for_each(|(sum, term)| apply(sum, term));
}
