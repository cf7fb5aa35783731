//! Twins that a symmetry fixes. Permuting them changes no count, so a search takes them in a fixed order, and counts
//! each choice as often as it could have been made.
//!
//! A twin is *tied* to the one before it in its class, until the search has told the two apart.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, factorial, points, size};

use crate::twins::fixed_by;

pub(super) struct Ties {
    pub(super) before: [usize; MAX_COATOMS],
    /// Those that are tied before anything is chosen.
    pub(super) at_first: PointSet,
    permutations: u64,
}

impl Ties {
    pub(super) fn new(twins: &[PointSet], symmetry: &Permutation) -> Self {
        let mut ties = Self { before: [0; MAX_COATOMS], at_first: 0, permutations: 1 };
        for class in fixed_by(twins, symmetry) {
            ties.permutations *= factorial(size(class));
            for (u, v) in points(class).zip(points(class).skip(1)) {
                ties.before[v] = u;
                ties.at_first |= 1 << v;
            }
        }
        ties
    }

    /// Those of `tied` that `set` does not part from the twin before.
    #[inline]
    pub(super) fn after(&self, tied: PointSet, set: PointSet) -> PointSet {
        let is_parted = |v: usize| (set >> v ^ set >> self.before[v]) & 1;
        points(tied).fold(tied, |still_tied, v| still_tied ^ is_parted(v) << v)
    }

    /// For how many choices one stands that leaves these `tied`.
    #[inline]
    pub(super) fn choices(&self, tied: PointSet) -> u64 {
        if tied == 0 {
            return self.permutations;
        }
        // A run of j tied twins has the places 1 to j, and j! permutations that change nothing.
        let mut places = [1u8; MAX_COATOMS];
        let mut idle = 1;
        for v in points(tied) {
            places[v] = places[self.before[v]] + 1;
            idle *= u64::from(places[v]);
        }
        self.permutations / idle
    }
}
