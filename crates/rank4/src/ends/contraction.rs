//! The sum over the sets D, as the contraction of a small network.
//!
//! The edges are decided a node at a time, and a node whose edges are all decided is *finished*: its
//! factor is multiplied in. What is still to come then depends only on the state of the other nodes. So
//! all choices with one state are added up before the next step.

use std::ops::{AddAssign, Mul, SubAssign};

use rank3_core::{PointSet, members, points};

use super::network::{Edge, Network, State};

/// States with their polynomials, which all have the same number of coefficients.
#[derive(Default)]
struct Layer<R> {
    states: Vec<State>,
    width: usize,
    coefficients: Vec<R>,
}

impl<R: Clone + Default> Layer<R> {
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

    fn iter(&self) -> impl Iterator<Item = (State, &[R])> {
        self.states.iter().copied().zip(self.coefficients.chunks_exact(self.width))
    }
}

/// The memory of one contraction in the ring `R`, for the next to use again.
#[derive(Default)]
pub(super) struct Contraction<R> {
    now: Layer<R>,
    next: Layer<R>,
}

impl<R> Contraction<R>
where
    R: Clone + Default + for<'r> AddAssign<&'r R> + for<'r> SubAssign<&'r R> + 'static,
    for<'r> &'r R: Mul<Output = R>,
{
    /// The polynomial of `network`, from the `one` of the ring and each `table` by its number. It may end in zeros.
    ///
    /// Invariant: for each state, `now` has the sum over the choices for the decided edges that give
    /// it, of the product of the factors of those edges and of the finished nodes.
    pub(super) fn of<'a>(
        &mut self,
        network: &Network,
        one: R,
        table: impl Fn(usize) -> &'a [Vec<R>],
    ) -> &[R] {
        self.now.reset(1);
        self.now.entry(State::default())[0] = one;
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
            self.finish(v, node.length, table(node.table));
            unfinished &= !(1 << v);
        }
        debug_assert!(self.now.states == [State::default()]);
        &self.now.coefficients
    }

    /// Either these cells are not in D, or they are, with the factor z^length - 1.
    fn decide(&mut self, edge: &Edge) {
        self.next.reset(self.now.width + edge.length);
        for (state, polynomial) in self.now.iter() {
            term_by_term(self.next.entry(state), polynomial, |sum, term| *sum += term);
            let in_d = self.next.entry(state.plus(edge.step));
            term_by_term(&mut in_d[edge.length..], polynomial, |sum, term| *sum += term);
            term_by_term(in_d, polynomial, |sum, term| *sum -= term);
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }

    /// Multiplies by the polynomial of node `v` in z^`length`, and forgets its position.
    fn finish(&mut self, v: usize, length: usize, polynomials: &[Vec<R>]) {
        // With nothing in D there are the most lines.
        let degree = polynomials[0].len() - 1;
        self.next.reset(self.now.width + degree * length);
        for (state, polynomial) in self.now.iter() {
            let sums = self.next.entry(state.without(v));
            for (k, factor) in polynomials[state.position(v)].iter().enumerate() {
                let add_product = |sum: &mut R, term: &R| *sum += &(term * factor);
                term_by_term(&mut sums[k * length..], polynomial, add_product);
            }
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }
}

fn term_by_term<R>(sums: &mut [R], terms: &[R], mut apply: impl FnMut(&mut R, &R)) {
    debug_assert!(terms.len() <= sums.len());
    sums.iter_mut().zip(terms).for_each(|(sum, term)| apply(sum, term));
}
