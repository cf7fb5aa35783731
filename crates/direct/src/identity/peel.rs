//! Peeling a point: the terms of M(H). `docs/proofs/rank3.md` proves the recurrence under "Peeling", and
//! turns N into M under "What makes it fast".
//!
//! **The formula.** Let v be the point to peel, and w a neighbour of it. Their pair is on no long
//! line, or on just one. So, with u = 1/(1+x),
//!
//! ```text
//! M(H) = M(H - vw) + sum over the cliques K of H that hold v and w, and have k >= 3 points, of
//!                    (1 - u) u^(k(k-1)/2 - 1) M(H - the edges of K).
//! ```
//!
//! In each term this is applied again, until v has no edge left. A term at which we stop is a *step*:
//! a graph, and its [`Factor`]. If v is not [peeled whole](Peeler::peels_whole), we also stop after
//! its first pair, in each term that leaves it more than [`HALF_PEELED`] neighbours.
//!
//! **The cost.** The lines through v split its neighbours into cliques. So to peel a point of degree d
//! whole gives at most as many terms as d things have partitions, which is 4140 for d = 8. A term
//! takes a few additions. If it is of this pass, it also takes a graph, its normal form and a look-up.
//!
//! **Twins.** Of the lines that differ only in which twins of H - v they take, one is followed, and
//! counts as many `ways` as there are such lines. With several passes, that is not done above the divided size.
//!
//! **Passes.** A step *crosses* if H has more points than the divided size c - 4, and at most so many are
//! left in triangles. Each chain of steps from K_c to the empty graph has just one that crosses. A pass
//! takes the crossing steps of its class and all other steps, so the passes add up to M(K_c).

use rank3_core::{
    Adjacency, MAX_COATOMS, Part, PointSet, all_points, clique, difference, has_several, points,
    size,
};
use rank3_symmetry::{BatchForms, PackedGraph, vectorised};

use super::degrees::{Degrees, Hash, is_in_class};
use super::peeler::{HALF_PEELED, Peeler, point_count};
use super::value::{Factor, MOST_LINES};
use crate::twins::Twins;

/// Steps: each a graph, not yet in normal form, and its factor.
#[derive(Default)]
pub(super) struct Steps {
    graphs: Vec<Adjacency>,
    pub(super) factors: Vec<Factor>,
    /// No graph has an edge at a point from this one on.
    size: usize,
}

impl Steps {
    /// Appends the steps from H, which is in normal form and has an edge.
    pub(super) fn peel(&mut self, h: PackedGraph, peeler: &Peeler) {
        vectorised(
            #[inline(always)]
            || Point::peel(h, peeler, self),
        );
    }

    /// The normal forms of the graphs, without the edges that lie in no triangle. Those do not change M.
    pub(super) fn forms<'a>(&self, batch: &'a mut BatchForms) -> &'a [PackedGraph] {
        batch.triangle_core_forms(&self.graphs, self.size)
    }

    pub(super) fn clear(&mut self) {
        self.graphs.clear();
        self.factors.clear();
        self.size = 0;
    }
}

/// The point v while it is peeled. It is the last point of H, and a line is held without it.
struct Point<'a> {
    peeler: &'a Peeler,
    /// The whole, if no step from H can cross.
    pass: Part,
    v: usize,
    is_whole: bool,
    /// H - v, its degrees, and those of its twins that are merged.
    rest: Adjacency,
    degrees: Degrees,
    twins: Twins,
    /// The long lines of the term in hand. Most terms are another pass's, and never need a graph.
    lines: [PointSet; MOST_LINES],
    steps: &'a mut Steps,
}

/// A term of M(H): `factor` times M of H less its lines, with v joined only to the `undecided`.
///
/// Invariant: its lines are the first `factor.lines` of [`Point::lines`]. They meet only in v, and have
/// no undecided point. So the undecided still have all their edges in H - v, and twins among them are
/// still twins.
#[derive(Clone, Copy)]
struct Term {
    factor: Factor,
    undecided: PointSet,
    /// That of H - v less the lines.
    hash: Hash,
}

impl Point<'_> {
    /// Chooses v, and begins with the one term M(H).
    #[inline(always)]
    fn peel(h: PackedGraph, peeler: &Peeler, steps: &mut Steps) {
        let size = point_count(h);
        let v = size - 1;
        let mut h = h.adjacency();
        let chosen = peeler.order.point(&h, all_points(size)).expect("H has a point");
        swap_points(&mut h, chosen, v);
        let mut rest = h.map(|row| row & !(1 << v));
        let neighbours = std::mem::take(&mut rest[v]);

        let is_whole = peeler.peels_whole(size, neighbours.count_ones());
        let size_left = size - usize::from(is_whole);
        steps.size = steps.size.max(size_left);
        let pass = if size > peeler.divided_size() { peeler.pass } else { Part::WHOLE };

        // Isomorphic graphs can get different forms, which passes may then divide differently. So the
        // passes of one version are the same only if no graphs above the divided size are merged.
        let may_merge = peeler.pass == Part::WHOLE || size_left <= peeler.divided_size();
        let merged = if may_merge && peeler.order.merges_twins() { neighbours } else { 0 };
        let twins = Twins::new(&rest, merged);

        let degrees = Degrees::of(&rest);
        let term = Term { factor: Factor::ONE, undecided: neighbours, hash: degrees.hash };
        let lines = [0; _];
        Point { peeler, pass, v, is_whole, rest, degrees, twins, lines, steps }.decide_pair(term);
    }

    /// The formula, applied to `term`.
    fn decide_pair(&mut self, mut term: Term) {
        let w = self.next_neighbour(term.undecided).expect("v has a neighbour left");
        term.undecided &= !(1 << w);
        // M(H - vw), and then the sum over K.
        self.go_on(term);
        self.take_lines(term, 1 << w, 1, term.undecided & self.rest[w]);
    }

    /// Any would give the same sum.
    #[inline(always)]
    fn next_neighbour(&self, undecided: PointSet) -> Option<usize> {
        match self.is_whole {
            // Twins go last, so that others choose among them.
            true => points(undecided & !self.twins.all).next().or(points(undecided).next()),
            false => self.peeler.order.neighbour(&self.rest, undecided, undecided),
        }
    }

    /// The terms of each K that has v, the `count` points of `start`, and one or more of the `candidates`.
    ///
    /// Invariant: `start` is w and some undecided points of `term`. It is a clique, and each candidate is
    /// undecided and joined to all of it. The ways of `term` include those to choose `start`.
    #[inline]
    fn take_lines(&mut self, term: Term, start: PointSet, count: u32, mut candidates: PointSet) {
        // With one more point, each point of the line loses `count` edges of H - v.
        let hash = points(start).fold(term.hash, |hash, p| hash + self.degrees.change(p, count));
        let with_line = term.factor.with_line(count as usize + 2);
        let chosen = start & term.undecided;
        while let Some((p, later, ways)) =
            self.twins.choose(&mut candidates, chosen, term.factor.ways)
        {
            let line = start | 1 << p;
            self.lines[usize::from(term.factor.lines)] = line;
            self.go_on(Term {
                factor: Factor { ways, ..with_line },
                undecided: term.undecided & !line,
                hash: hash + self.degrees.change(p, count),
            });
            let further = later & self.rest[p];
            if further != 0 {
                let factor = Factor { ways, ..term.factor };
                self.take_lines(Term { factor, ..term }, line, count + 1, further);
            }
        }
    }

    /// Applies the formula to `term` again, or makes it a step.
    #[inline(always)]
    fn go_on(&mut self, term: Term) {
        let all_but_first = term.undecided & term.undecided.wrapping_sub(1);
        if !has_several(all_but_first) {
            self.finish(term, all_but_first);
        } else if self.is_whole || size(term.undecided) as u32 <= HALF_PEELED {
            self.decide_pair(term);
        } else {
            self.step(term);
        }
    }

    /// The formula written out for the usual case, that at most two neighbours are undecided. The
    /// `second` of them is empty if they are fewer.
    #[inline(always)]
    fn finish(&mut self, term: Term, second: PointSet) {
        // Without v, H may have so few points that the step crosses in any case. Then the hash decides.
        let may_not_cross = self.v > self.peeler.divided_size();

        // They are on no long line.
        if is_in_class(term.hash, self.pass) | may_not_cross {
            self.step(Term { undecided: 0, ..term });
        }

        // Or they are two, joined, and on one line with v. If they are fewer, `w` and `p` do not matter.
        let [w, p] =
            [term.undecided, second].map(|set| set.trailing_zeros() as usize % MAX_COATOMS);
        let are_joined = self.rest[w] & second != 0;
        let hash = term.hash + self.degrees.change(w, 1) + self.degrees.change(p, 1);
        if are_joined & (is_in_class(hash, self.pass) | may_not_cross) {
            self.lines[usize::from(term.factor.lines)] = term.undecided;
            self.step(Term { factor: term.factor.with_line(3), undecided: 0, hash });
        }
    }

    /// Makes `term` a step, unless it crosses and is of another pass.
    #[inline(never)]
    fn step(&mut self, term: Term) {
        let lines = &self.lines[..usize::from(term.factor.lines)];
        let mut graph =
            lines.iter().fold(self.rest, |rest, &line| difference(&rest, &clique(line)));
        if term.undecided != 0 {
            graph[self.v] = term.undecided;
            points(term.undecided).for_each(|w| graph[w] |= 1 << self.v);
        }
        let is_in_triangle = |&p: &usize| points(graph[p]).any(|q| graph[p] & graph[q] != 0);
        let stays_above =
            || (0..=self.v).filter(is_in_triangle).count() > self.peeler.divided_size();
        if is_in_class(term.hash, self.pass) || stays_above() {
            self.steps.graphs.push(graph);
            self.steps.factors.push(term.factor);
        }
    }
}

/// Exchanges the numbers of two points.
#[inline(always)]
fn swap_points(graph: &mut Adjacency, one: usize, other: usize) {
    graph.swap(one, other);
    for row in graph {
        // Swaps the two bits, by flipping both if they differ.
        let differ = (*row >> one ^ *row >> other) & 1;
        *row ^= differ << one | differ << other;
    }
}
