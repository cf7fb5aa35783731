//! Twins, among which a choice is made once and counted as often as it could be made.

use rank3_core::{Adjacency, Chance, Permutation, PointSet, has_several, points, size};

/// Classes of points that can be permuted freely.
#[derive(Clone, Copy, Default)]
pub(crate) struct Twins {
    /// For each point, the others of its class.
    others: Adjacency,
    /// The points that have a twin.
    pub(crate) all: PointSet,
}

impl Twins {
    /// The twins of `graph` within `among`.
    #[inline(always)]
    pub(crate) fn new(graph: &Adjacency, among: PointSet) -> Self {
        let mut twins = Self::default();
        for v in points(among) {
            let mut class = 0;
            for (u, &row) in graph.iter().enumerate() {
                class |= if (row ^ graph[v]) & !(1 << u) & !(1 << v) == 0 { 1 << u } else { 0 };
            }
            twins.others[v] = class & among & !(1 << v);
            twins.all |= twins.others[v];
        }
        twins
    }

    /// Those whose swaps commute with the automorphism `g`: the twins among some of its `fixed` points, and among some
    /// `moved` points each cycle of two twins.
    #[inline(always)]
    pub(crate) fn commuting(
        graph: &Adjacency,
        g: &Permutation,
        fixed: PointSet,
        moved: PointSet,
    ) -> Self {
        let mut twins = Self::new(graph, if has_several(fixed) { fixed } else { 0 });
        for v in points(moved) {
            let u = g.image(v);
            let are_twins = (graph[u] ^ graph[v]) & !(1 << u) & !(1 << v) == 0;
            twins.others[v] = PointSet::from(are_twins & (g.image(u) == v)) << u & moved;
            twins.all |= twins.others[v];
        }
        twins
    }

    /// Lets the first of `candidates` stand for its class, and takes that class out of them. Gives
    /// the point, the candidates that may follow it, and the number of choices that `line` with
    /// it stands for, if `line` stands for `ways`. Of `line`, only the chosen points are given.
    #[inline(always)]
    pub(crate) fn choose(
        &self,
        candidates: &mut PointSet,
        line: PointSet,
        ways: u32,
    ) -> Option<(usize, PointSet, u32)> {
        let w = points(*candidates).next()?;
        let later = *candidates & (*candidates - 1);
        let others = self.others[w];
        *candidates = later & !others;
        if others == 0 {
            return Some((w, later, ways));
        }
        // Of the k twins that were candidates, `line` has j, and k - j are left with `w`. So this goes
        // from C(k, j) to C(k, j + 1), and the division is exact.
        // Bound: between two look-ups, one line takes some of 14 points and the others share at most 4, or
        // else all share at most 8. That makes fewer than 2^18 ways.
        let left = size(others & later) as u32 + 1;
        let taken = size(others & line) as u32 + 1;
        debug_assert!((ways * left).is_multiple_of(taken));
        Some((w, later, ways * left / taken))
    }

    /// A uniform draw from the sets that differ from `line` only in which twins they take.
    pub(crate) fn shuffled(&self, line: PointSet, chance: &mut Chance) -> PointSet {
        points(line & self.all).fold(line & !self.all, |taken, v| {
            let free = (self.others[v] | 1 << v) & !taken;
            taken | 1 << chance.one_of(&Vec::from_iter(points(free)))
        })
    }
}
