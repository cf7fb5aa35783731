//! N(H) for any permutation g: the recursion as it stands, with one table for each thread.
//!
//! An orbit of pairs {u, v} is on no long line, with the factor 1 + x^(its length), or on the
//! images of a clique K that share no pair, with the factor x^(their number). A cycle of length k
//! leaves about 1/k as many choices, so all the types together cost a fraction of the identity.

use std::sync::Arc;

use num_bigint::BigUint;
use rank3_core::{
    Adjacency, Cancellation, Error, MAX_COATOMS, Permutation, PointSet, clique, difference, points,
    size,
};
use rank3_symmetry::{Automorphism, InvariantForm, invariant_form, vectorised};
use rustc_hash::FxHashMap;

use super::coefficients::{Wide, add_product};
use crate::rule::{Counted, PeelingOrder};
use crate::twins::Twins;

/// With more neighbours left than this, go back through the table: it merges symmetric choices.
const FINISH_POINT: usize = 3;

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) counted: Counted,
    pub(super) order: PeelingOrder,
    pub(super) cancellation: Cancellation,
}

impl Rule {
    /// Why an engine gave `None`: a cancellation, or else this `fault`.
    pub(super) fn failure(&self, fault: &str) -> Error {
        self.cancellation.check().map_or_else(Error::from, |()| Error::self_check(fault))
    }
}

/// The points that have an edge.
#[inline(always)]
fn present(graph: &Adjacency) -> PointSet {
    graph.iter().fold(0, |all, row| all | row)
}

/// The edges of `graph` that lie in no triangle.
#[inline(always)]
pub(super) fn outside_triangles(graph: &Adjacency) -> Adjacency {
    // For each point, those that are two steps away.
    let mut second = [0; MAX_COATOMS];
    for (u, &neighbours) in graph.iter().enumerate() {
        for (second, &row) in second.iter_mut().zip(graph) {
            *second |= if row & 1 << u != 0 { neighbours } else { 0 };
        }
    }
    difference(graph, &second)
}

/// Appends the length of each orbit that `g` has on the edges of `graph`.
#[inline(always)]
fn push_orbit_lengths(mut graph: Adjacency, g: &Permutation, lengths: &mut Vec<usize>) {
    for first in points(present(&graph)) {
        while let Some(second) = points(graph[first]).next() {
            let mut u = first;
            let mut v = second;
            let mut length = 0;
            while graph[u] & 1 << v != 0 {
                graph[u] &= !(1 << v);
                graph[v] &= !(1 << u);
                u = g.image(u);
                v = g.image(v);
                length += 1;
            }
            lengths.push(length);
        }
    }
}

/// The factor that the choices since the last look-up have gathered.
struct Factor {
    ways: u32,
    /// The exponent of x.
    lines: usize,
    /// A factor 1 + x^k for each k.
    optional_orbits: Vec<usize>,
}

/// Its methods give `None` on overflow, and after a cancellation.
pub(super) struct Engine<const W: usize> {
    pub(super) rule: Rule,
    pub(super) room: u64,
    table: FxHashMap<InvariantForm, Place>,
    /// The values, one after another, in chunks that never move.
    chunks: Vec<Vec<Wide<W>>>,
    table_bytes: u64,
    /// Those of the forms so far, which are few.
    automorphisms: FxHashMap<Permutation, Arc<Automorphism>>,
    /// Those of finished frames, to be used again.
    spare: Vec<(Vec<Wide<W>>, Vec<usize>)>,
    product: Vec<Wide<W>>,
}

#[derive(Clone, Copy)]
struct Place {
    chunk: u32,
    start: u16,
    end: u16,
}

/// A line, and its image.
type Line = [PointSet; 2];

/// The sum for one entry of the table, in the making.
pub(super) struct Frame<const W: usize> {
    pub(super) automorphism: Arc<Automorphism>,
    factor: Factor,
    sum: Vec<Wide<W>>,
}

impl<const W: usize> Frame<W> {
    pub(super) fn new(automorphism: impl Into<Arc<Automorphism>>) -> Self {
        let factor = Factor { ways: 1, lines: 0, optional_orbits: Vec::new() };
        Self { automorphism: automorphism.into(), factor, sum: Vec::new() }
    }

    fn coefficients(&self) -> Vec<BigUint> {
        let big =
            |wide: &Wide<W>| wide.iter().rfold(BigUint::ZERO, |high, &word| (high << 64) + word);
        self.sum.iter().map(big).collect()
    }

    /// One that the automorphism moves, while any of those has an edge.
    #[inline(always)]
    pub(super) fn point_to_peel(&self, order: PeelingOrder, graph: &Adjacency) -> Option<usize> {
        let present = present(graph);
        let moved = present & !self.automorphism.fixed;
        order.point(graph, if moved != 0 { moved } else { present })
    }

    /// `graph` without the images of `line`, and their number; `None` if two share a pair.
    #[inline(always)]
    pub(super) fn remove_orbit(
        &self,
        graph: &Adjacency,
        [line, mut image]: Line,
    ) -> Option<(Adjacency, usize)> {
        // Comparing with the first is enough, since g carries any two images to such a pair.
        let clashes = |image: PointSet| image != line && size(image & line) > 1;
        if clashes(image) {
            return None;
        }
        let mut rest = difference(graph, &clique(line));
        let mut images = 1;
        while image != line {
            if clashes(image) {
                return None;
            }
            rest = difference(&rest, &clique(image));
            images += 1;
            image = self.automorphism.g.image_of_set(image);
        }
        Some((rest, images))
    }
}

impl Engine<2> {
    /// That of x^`lines` in N(`graph`), for the automorphism of `frame`, which serves as room to work in.
    pub(super) fn coefficient(
        &mut self,
        frame: &mut Frame<2>,
        graph: Adjacency,
        lines: usize,
    ) -> Option<u128> {
        frame.sum.clear();
        self.look_up(frame, graph)?;
        let [low, high] = frame.sum.get(lines).copied().unwrap_or_default();
        Some(u128::from(high) << 64 | u128::from(low))
    }
}

impl<const W: usize> Engine<W> {
    pub(super) fn new(rule: &Rule, room: u64) -> Self {
        Self {
            rule: rule.clone(),
            room,
            table: FxHashMap::default(),
            chunks: Vec::new(),
            table_bytes: 0,
            automorphisms: FxHashMap::default(),
            spare: Vec::new(),
            product: Vec::new(),
        }
    }

    /// N(`graph`) for its automorphism `g`.
    pub(super) fn count(&mut self, graph: &Adjacency, g: &Permutation) -> Option<Vec<BigUint>> {
        let mut frame = Frame::new(Automorphism::new(*g));
        self.look_up(&mut frame, *graph)?;
        Some(frame.coefficients())
    }

    /// Adds the frame's factor times N(`graph`) to its sum.
    fn look_up(&mut self, frame: &mut Frame<W>, graph: Adjacency) -> Option<()> {
        vectorised(
            #[inline(always)]
            || self.add_value(frame, graph),
        )
    }

    #[inline(always)]
    fn add_value(&mut self, frame: &mut Frame<W>, graph: Adjacency) -> Option<()> {
        let Frame { automorphism, factor, sum, .. } = frame;
        let gathered = factor.optional_orbits.len();
        // An edge in no triangle can only be a short line, whatever else is chosen.
        let lone = outside_triangles(&graph);
        let form = invariant_form(&difference(&graph, &lone), automorphism);
        let (shift, lengths) = match self.rule.counted {
            Counted::ConnectionGraphs => {
                push_orbit_lengths(lone, &automorphism.g, &mut factor.optional_orbits);
                (factor.lines, &factor.optional_orbits[..])
            }
            Counted::LinearSpaces => (0, &[][..]),
        };
        if let Some(&Place { chunk, start, end }) = self.table.get(&form) {
            let value = &self.chunks[chunk as usize][start.into()..end.into()];
            add_product(sum, value, factor.ways, shift, lengths, &mut self.product)?;
        } else {
            let Frame { sum: mut value, factor: used, .. } = self.peel(&form)?;
            add_product(sum, &value, factor.ways, shift, lengths, &mut self.product)?;
            self.remember(form, &value);
            value.clear();
            self.spare.push((value, used.optional_orbits));
        }
        factor.optional_orbits.truncate(gathered);
        Some(())
    }

    fn remember(&mut self, form: InvariantForm, value: &[Wide<W>]) {
        // A slot of the map, which is at times a quarter full.
        const BOOKKEEPING: u64 = 130;
        const CHUNK: usize = 1 << 13;
        if self.table_bytes > self.room {
            self.table = FxHashMap::default();
            self.chunks = Vec::new();
            self.table_bytes = 0;
        }
        self.table_bytes += size_of_val(value) as u64 + BOOKKEEPING;
        if self.chunks.last().is_none_or(|chunk| chunk.len() + value.len() > CHUNK) {
            self.chunks.push(Vec::with_capacity(CHUNK));
        }
        let chunk = self.chunks.len() - 1;
        let start = self.chunks[chunk].len() as u16;
        self.chunks[chunk].extend_from_slice(value);
        self.table
            .insert(form, Place { chunk: chunk as u32, start, end: start + value.len() as u16 });
    }

    /// A frame whose sum is N of `form`.
    fn peel(&mut self, form: &InvariantForm) -> Option<Frame<W>> {
        self.rule.cancellation.check().ok()?;
        let graph = form.adjacency();
        let g = form.automorphism();
        let known = self.automorphisms.entry(g).or_insert_with(|| Automorphism::new(g).into());
        let mut frame = Frame::new(known.clone());
        (frame.sum, frame.factor.optional_orbits) = self.spare.pop().unwrap_or_default();
        let Some(v) = frame.point_to_peel(self.rule.order, &graph) else {
            frame.sum.push(std::array::from_fn(|word| u64::from(word == 0)));
            return Some(frame);
        };
        self.decide_next_line(&mut frame, &graph, v)?;
        Some(frame)
    }

    fn decide_next_line(
        &mut self,
        frame: &mut Frame<W>,
        graph: &Adjacency,
        v: usize,
    ) -> Option<()> {
        let Automorphism { g, fixed, .. } = &*frame.automorphism;
        // Few lines fit a point with its image, or with a fixed point. So those are decided first.
        let first = [1 << g.image(v), *fixed, PointSet::MAX].map(|points| points & graph[v]);
        let u = first.into_iter().find_map(|some| self.rule.order.neighbour(graph, graph[v], some));
        let u = u.expect("v has a neighbour left");
        let candidates = graph[u] & graph[v];
        let twins = match self.rule.order.merges_twins() {
            true => Twins::commuting(graph, g, candidates & fixed, candidates & !fixed),
            false => Twins::default(),
        };
        let line = 1 << u | 1 << v;
        let image = g.image_of_set(line);
        self.try_lines(frame, graph, &twins, v, [line, image], candidates)
    }

    /// Takes `line`, and then each clique that extends it by points of `candidates`. The frame's factor is
    /// then as it was.
    fn try_lines(
        &mut self,
        frame: &mut Frame<W>,
        graph: &Adjacency,
        twins: &Twins,
        v: usize,
        [line, image]: Line,
        mut candidates: PointSet,
    ) -> Option<()> {
        if let Some((rest, images)) = frame.remove_orbit(graph, [line, image]) {
            let lines = frame.factor.lines;
            let gathered = frame.factor.optional_orbits.len();
            match size(line) {
                2 => frame.factor.optional_orbits.push(images),
                _ => frame.factor.lines += images,
            }
            match size(rest[v]) {
                1..=FINISH_POINT => self.decide_next_line(frame, &rest, v)?,
                _ => self.look_up(frame, rest)?,
            }
            frame.factor.lines = lines;
            frame.factor.optional_orbits.truncate(gathered);
        }
        let before = frame.factor.ways;
        while let Some((w, later, ways)) = twins.choose(&mut candidates, line, before) {
            frame.factor.ways = ways;
            let longer = [line | 1 << w, image | 1 << frame.automorphism.g.image(w)];
            let later = later & graph[w];
            // Once it shares a pair with its image, it must grow into a line that g fixes.
            if size(longer[0] & longer[1]) < 2 || longer[1] & !longer[0] & !later == 0 {
                self.try_lines(frame, graph, twins, v, longer, later)?;
            }
        }
        frame.factor.ways = before;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No cycle type that a test has time for passes 128 bits. But K_(8,8) has no triangle, so its
    /// N is (1+x)^64; and each factor 1 + x in the frame multiplies that once more.
    #[test]
    fn each_width_holds_what_fits_it_and_refuses_the_rest() {
        fn power_of_one_plus_x<const W: usize>(exponent: usize) -> Option<Vec<BigUint>> {
            let rule = Rule {
                counted: Counted::ConnectionGraphs,
                order: PeelingOrder::Fastest,
                cancellation: Cancellation::new(),
            };
            let mut frame = Frame::<W>::new(Automorphism::new(Permutation::IDENTITY));
            frame.factor.optional_orbits = vec![1; exponent - 64];
            let bipartite = std::array::from_fn(|v| if v < 8 { 0xff00 } else { 0x00ff });
            Engine::new(&rule, u64::MAX).look_up(&mut frame, bipartite)?;
            Some(frame.coefficients())
        }
        let row =
            |n: usize| Some((0..=n).map(|k| num_integer::binomial(n.into(), k.into())).collect());
        // The middle binomial coefficients of 67, 131 and 196 are the last to fit 1, 2 and 3 words.
        assert_eq!([67, 68].map(power_of_one_plus_x::<1>), [row(67), None]);
        assert_eq!([131, 132].map(power_of_one_plus_x::<2>), [row(131), None]);
        assert_eq!([196, 197].map(power_of_one_plus_x::<3>), [row(196), None]);
    }
}
