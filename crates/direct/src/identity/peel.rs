//! One step of the recursion: the graphs that remain when the lines through a point are chosen.

use rank3_core::{
    Adjacency, MAX_COATOMS, Part, PointSet, all_points, clique, difference, pair_count, points,
    size,
};
use rank3_symmetry::{BatchForms, PackedGraph};

use super::value::Factor;
use crate::rule::PeelingOrder;
use crate::twins::Twins;

/// Whether a crossing step is of `pass`, whose modulus is a power of two. Any function of a step
/// would divide the work rightly. One of the degrees that it leaves keeps isomorphic graphs together.
#[inline]
fn takes(pass: Part, degrees_hash: u32) -> bool {
    u64::from(degrees_hash >> 16) & (pass.modulus() - 1) == pass.residue()
}

/// The odd factors of [`degree_hash`]. **Never change them:** they decide which pass a step is of, and
/// the passes that users have stored must add up with those that are still to come.
const DEGREE_MIX: [u32; 2] = [0x9e37_79b1, 0x85eb_ca6b];

/// The hash of a degree sequence is the wrapping sum of these.
#[inline]
fn degree_hash(degree: u32) -> u32 {
    let spread = degree.wrapping_mul(DEGREE_MIX[0]);
    (spread ^ spread >> 15).wrapping_mul(DEGREE_MIX[1])
}

/// What it adds to that hash if a point of this `degree` has lost `edges`.
#[inline(always)]
fn hash_change(degree: u32, edges: u32) -> u32 {
    degree_hash(degree.wrapping_sub(edges)).wrapping_sub(degree_hash(degree))
}

/// The number of points of a graph in normal form.
#[inline]
pub(super) fn point_count(graph: PackedGraph) -> usize {
    const BY_BITS: [u8; 129] = {
        let mut table = [0; 129];
        let mut bits = 0;
        let mut size = 0;
        while bits <= 120 {
            if pair_count(size) < bits {
                size += 1;
            } else {
                table[bits] = size as u8;
                bits += 1;
            }
        }
        table
    };
    usize::from(BY_BITS[128 - graph.0.leading_zeros() as usize])
}

/// The normal form puts a point of least degree last.
fn least_degree(graph: PackedGraph) -> u32 {
    ((graph.0 >> pair_count(point_count(graph).saturating_sub(1))) as u16).count_ones()
}

/// A half-peeled point with at most this many neighbours left is finished in the same step.
const HALF_PEELED: u32 = 4;

pub(super) const LAYERS: usize = 17 * 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Peeler {
    pub(super) coatoms: usize,
    pub(super) peeling: PeelingOrder,
    pub(super) pass: Part,
}

impl Peeler {
    /// The size of the graphs that the passes divide. Values above it depend on the pass.
    pub(super) fn divided_size(&self) -> usize {
        self.coatoms.saturating_sub(4)
    }

    /// Whether all lines through a point of this degree are chosen in one step. Near the top, going
    /// back through the table merges the many symmetric choices; lower down it would only store
    /// graphs that are met once.
    fn peels_whole(&self, size: usize, degree: u32) -> bool {
        degree <= if self.coatoms - size < 3 { HALF_PEELED + 1 } else { 8 }
    }

    /// A rough bound on the number of steps from `graph`, for sizing batches.
    pub(super) fn fan_out(&self, graph: PackedGraph) -> usize {
        1 << least_degree(graph).min(10)
    }

    /// A number below [`LAYERS`] that every step lowers.
    pub(super) fn layer(&self, graph: PackedGraph) -> usize {
        let size = point_count(graph);
        let degree = least_degree(graph);
        Self::first_layer(size) + if self.peels_whole(size, degree) { 0 } else { degree as usize }
    }

    pub(super) fn first_layer(size: usize) -> usize {
        16 * size
    }

    /// Appends to `steps` the terms of M(`graph`), which is not empty.
    #[inline(always)]
    pub(super) fn peel(&self, graph: PackedGraph, steps: &mut Steps) {
        let size = point_count(graph);
        let mut graph = graph.adjacency();
        let chosen = self.peeling.point(&graph, all_points(size)).expect("the graph is not empty");
        // With the point last, what remains of a whole peeling is on one point fewer.
        let v = size - 1;
        graph.swap(chosen, v);
        for row in &mut graph {
            // Swaps the two bits, by flipping both if they differ.
            let differ = (*row >> chosen ^ *row >> v) & 1;
            *row ^= differ << chosen | differ << v;
        }
        let undecided = graph[v];
        let whole = self.peels_whole(size, undecided.count_ones());
        steps.size = steps.size.max(size - usize::from(whole));
        let mut rest = graph.map(|row| row & !(1 << v));
        rest[v] = 0;
        // Steps that stay below the divided size belong to every pass.
        let pass = if size > self.divided_size() { self.pass } else { Part::WHOLE };
        let mut degrees = [0; MAX_COATOMS];
        let mut degrees_hash = 0u32;
        let mut changes = [0; MAX_COATOMS];
        for ((degree, change), row) in degrees.iter_mut().zip(&mut changes).zip(&rest) {
            *degree = row.count_ones();
            *change = hash_change(*degree, 1);
            degrees_hash = degrees_hash.wrapping_add(degree_hash(*degree));
        }
        // Isomorphic graphs can get different forms, which passes may then divide differently. So
        // stored passes add up with ours only if we merge no graphs above the divided size.
        let may_merge =
            self.pass == Part::WHOLE || size - usize::from(whole) <= self.divided_size();
        let merged = if may_merge && self.peeling.merges_twins() { undecided } else { 0 };
        let twins = Twins::new(&rest, merged);
        let lines = [0; 8];
        let mut choice =
            Choice { peeler: self, pass, v, whole, rest, degrees, changes, twins, lines, steps };
        choice.decide_next_line(Partial { undecided, lines: 0, shift: 0, ways: 1, degrees_hash });
    }
}

/// Terms of sums: each a graph, not yet in normal form, and its factor.
#[derive(Default)]
pub(super) struct Steps {
    graphs: Vec<Adjacency>,
    pub(super) factors: Vec<Factor>,
    /// A bound on the number of points of the graphs.
    size: usize,
}

impl Steps {
    /// The normal forms of the graphs.
    pub(super) fn forms<'a>(&self, batch: &'a mut BatchForms) -> &'a [PackedGraph] {
        batch.triangle_core_forms(&self.graphs, self.size)
    }

    pub(super) fn clear(&mut self) {
        self.graphs.clear();
        self.factors.clear();
        self.size = 0;
    }
}

/// The choice of the lines through `v`. They meet only at `v`, so they do not hinder each other.
struct Choice<'a> {
    peeler: &'a Peeler,
    pass: Part,
    v: usize,
    whole: bool,
    /// The graph without `v`, and its degrees.
    rest: Adjacency,
    degrees: [u32; MAX_COATOMS],
    /// The [`hash_change`] of each point for one edge, which is what a line of three takes.
    changes: [u32; MAX_COATOMS],
    twins: Twins,
    /// The long lines so far, without `v`. Most choices are another pass's, and never need a graph.
    lines: [PointSet; 8],
    steps: &'a mut Steps,
}

/// Some of the lines through `v`.
#[derive(Clone, Copy)]
struct Partial {
    /// The neighbours of `v` that are on none of them.
    undecided: PointSet,
    /// Their factor is `ways` (1 - u)^lines u^shift. The long ones are the first `lines` of the choice.
    lines: u8,
    shift: u8,
    ways: u32,
    /// That of the graph which is left without them and `v`.
    degrees_hash: u32,
}

impl Choice<'_> {
    fn decide_next_line(&mut self, mut partial: Partial) {
        // Twins go last, so that others choose among them.
        let u = match self.whole {
            true => points(partial.undecided & !self.twins.all)
                .next()
                .or(points(partial.undecided).next()),
            false => {
                self.peeler.peeling.neighbour(&self.rest, partial.undecided, partial.undecided)
            }
        };
        let u = u.expect("v has a neighbour left");
        partial.undecided &= !(1 << u);
        // The pair is on no long line, which is the factor 1; or else on one.
        self.go_on(partial);
        self.try_long_lines(partial, 1 << u, 1, partial.undecided & self.rest[u]);
    }

    /// Takes each line of `v`, the `size` points of `start`, and a clique within `candidates`.
    #[inline]
    fn try_long_lines(
        &mut self,
        partial: Partial,
        start: PointSet,
        size: u32,
        mut candidates: PointSet,
    ) {
        let change = |choice: &Self, w: usize| match size {
            1 => choice.changes[w],
            _ => hash_change(choice.degrees[w], size),
        };
        let hash =
            points(start).fold(partial.degrees_hash, |sum, w| sum.wrapping_add(change(self, w)));
        // The line has `size` + 2 points, and so the factor (1 - u) u^(its pairs - 1).
        let shift = partial.shift + pair_count(size as usize + 2) as u8 - 1;
        let chosen = start & partial.undecided;
        while let Some((w, later, ways)) = self.twins.choose(&mut candidates, chosen, partial.ways)
        {
            let line = start | 1 << w;
            self.lines[usize::from(partial.lines)] = line;
            let undecided = partial.undecided & !line;
            let degrees_hash = hash.wrapping_add(change(self, w));
            self.go_on(Partial { undecided, lines: partial.lines + 1, shift, ways, degrees_hash });
            if later & self.rest[w] != 0 {
                let partial = Partial { ways, ..partial };
                self.try_long_lines(partial, line, size + 1, later & self.rest[w]);
            }
        }
    }

    #[inline(always)]
    fn go_on(&mut self, partial: Partial) {
        // Most calls are for the last two neighbours, so those are decided here: they are on no long
        // line, or on one together. `later` is all but the first, so it has one point at most.
        let later = partial.undecided & partial.undecided.wrapping_sub(1);
        if later & later.wrapping_sub(1) == 0 {
            let is_above = self.v > self.peeler.divided_size();
            if takes(self.pass, partial.degrees_hash) | is_above {
                self.step(Partial { undecided: 0, ..partial });
            }
            // With fewer than two neighbours `later` is empty, and `u` and `w` do not matter.
            let [u, w] =
                [partial.undecided, later].map(|set| set.trailing_zeros() as usize % MAX_COATOMS);
            let change = self.changes[u].wrapping_add(self.changes[w]);
            let degrees_hash = partial.degrees_hash.wrapping_add(change);
            if (self.rest[u] & later != 0) & (takes(self.pass, degrees_hash) | is_above) {
                self.lines[usize::from(partial.lines)] = partial.undecided;
                let lines = partial.lines + 1;
                let shift = partial.shift + 2;
                self.step(Partial { undecided: 0, lines, shift, degrees_hash, ..partial });
            }
        } else if self.whole || size(partial.undecided) as u32 <= HALF_PEELED {
            self.decide_next_line(partial);
        } else {
            self.step(partial);
        }
    }

    /// Adds the term of these lines, if it is of this pass.
    #[inline(never)]
    fn step(&mut self, Partial { undecided, lines, shift, ways, degrees_hash }: Partial) {
        let taken = &self.lines[..usize::from(lines)];
        let mut rest = taken.iter().fold(self.rest, |rest, &line| difference(&rest, &clique(line)));
        if undecided != 0 {
            rest[self.v] = undecided;
            points(undecided).for_each(|u| rest[u] |= 1 << self.v);
        }
        // Every pass takes the steps that do not cross down to the divided size.
        let in_triangle = |v: &usize| points(rest[*v]).any(|u| rest[u] & rest[*v] != 0);
        if takes(self.pass, degrees_hash)
            || (0..=self.v).filter(in_triangle).count() > self.peeler.divided_size()
        {
            self.steps.graphs.push(rest);
            self.steps.factors.push(Factor { lines, shift, ways });
        }
    }
}
