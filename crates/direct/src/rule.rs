//! What is counted, and in which order points are peeled.
//!
//! The order decides the size of the tables but never a total.

use rank3_core::{Adjacency, MAX_COATOMS, PointSet, points, size};

/// How the identity's total divides among passes. It is in the name of every piece, since passes of two
/// versions do not add up. It rests on [`PeelingOrder`], on `peel.rs`, `peeler.rs` and `degrees.rs` in
/// `identity/`, and on the normal forms of `rank3-symmetry` with their hash constants. `tests/passes.rs` pins it.
pub const PASSES_VERSION: u32 = 1;

/// What is counted. It decides the *weight* of a set of lines: the term that the set adds to N(H).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// x for each line; a pair on no long line may be a line or not.
    ConnectionGraphs,
    /// 1 for each line; every pair on no long line is a line.
    LinearSpaces,
}

/// A way to choose the next point and the next pair. Both give the same polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PeelingOrder {
    /// The order with the smallest tables that we know.
    Fastest,
    /// Breaks ties the other way, so that it passes through other graphs: for a double check.
    Second,
}

impl PeelingOrder {
    /// Whether choices that differ only in twins are made once. The second order makes them all, and
    /// so checks that too.
    pub(crate) fn merges_twins(self) -> bool {
        self == Self::Fastest
    }

    /// The point to peel: of least degree, since that keeps the tables small. Ties are broken by the
    /// degrees `around` it, by its triangles, and by its number.
    #[inline(always)]
    pub(crate) fn point(self, graph: &Adjacency, candidates: PointSet) -> Option<usize> {
        let mut degrees = [0; MAX_COATOMS];
        degrees.iter_mut().zip(graph).for_each(|(degree, &row)| *degree = size(row) as u16);
        let mut least = u16::MAX;
        let mut tied = 0u16;
        for v in points(candidates) {
            let still_tied = if degrees[v] < least { 0 } else { tied };
            tied = still_tied | u16::from(degrees[v] <= least) << v;
            least = least.min(degrees[v]);
        }
        if tied.is_power_of_two() {
            return points(tied).next();
        }
        let mut best = None;
        for v in points(tied) {
            let mut triangles = 0;
            let mut around = 0;
            for u in points(graph[v]) {
                triangles += size(graph[u] & graph[v]) as i32;
                around += i32::from(degrees[u]);
            }
            // Three numbers in one, to be compared in turn. The sums are at most 225.
            let key = match self {
                Self::Fastest => (around << 8 | triangles) << 4 | v as i32,
                Self::Second => (triangles << 8 | (255 - around)) << 4 | (15 - v as i32),
            };
            best = Some(best.map_or((key, v), |best: (i32, usize)| best.min((key, v))));
        }
        best.map(|best| best.1)
    }

    /// Of the `undecided` neighbours of a point, the one of the `candidates` whose line is decided next.
    pub(crate) fn neighbour(
        self,
        graph: &Adjacency,
        undecided: PointSet,
        candidates: PointSet,
    ) -> Option<usize> {
        let common = |&u: &usize| size(graph[u] & undecided);
        match self {
            Self::Fastest => points(candidates).max_by_key(common),
            Self::Second => points(candidates).min_by_key(common),
        }
    }
}
