//! Relabelling a subproblem among twins, so that the table finds it again in another guise.
//!
//! Without this, the table for 10 points with nothing above them has tens of millions of entries.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, factorial, lanes, points, size};

use crate::bits::Bits;
use crate::orbits::Orbits;

/// Sorting twins pays from this many connectors, and from this many permutations of the twins.
const CONNECTORS_TO_SORT: usize = 64;
const PERMUTATIONS_TO_SORT: u64 = 24;

/// Of each class of `twins`, the points that `g` fixes. Only permutations of those are sure to commute with it.
pub(crate) fn fixed_by(twins: &[PointSet], g: &Permutation) -> impl Iterator<Item = PointSet> {
    twins
        .iter()
        .map(|&class| points(class).filter(|&v| g.image(v) == v).fold(0, |set, v| set | 1 << v))
}

/// The classes by which the subproblems of `g` are to be sorted, among so many `connectors`.
#[inline]
pub(crate) fn worth_sorting(
    connectors: usize,
    twins: &[PointSet],
    g: &Permutation,
) -> Vec<PointSet> {
    if connectors < CONNECTORS_TO_SORT {
        return Vec::new();
    }
    let classes = Vec::from_iter(fixed_by(twins, g));
    let permutations: u64 =
        classes.iter().map(|class| factorial(class.count_ones() as usize)).product();
    if permutations < PERMUTATIONS_TO_SORT { Vec::new() } else { classes }
}

/// An equivalent subproblem, in which twins come by the number of their live orbits. Any permutation
/// within the `classes` must be an automorphism, and commute with the one whose orbits these are.
pub(crate) fn sorted<const W: usize>(
    orbits: &Orbits<W>,
    classes: &[PointSet],
    live: Bits<W>,
    bare: PointSet,
) -> (Bits<W>, PointSet) {
    let mut degrees = [0u16; MAX_COATOMS];
    live.for_each(|i| {
        let covered = lanes(orbits.covers[i]);
        // Bound: there are at most 1024 orbits.
        degrees = std::array::from_fn(|v| degrees[v].wrapping_add(covered[v] & 1));
    });
    let mut g = Permutation::IDENTITY;
    for &class in classes {
        // The degree, then whether it is bare, then the point.
        let mut keys = [0; MAX_COATOMS];
        for (key, v) in keys.iter_mut().zip(points(class)) {
            *key = usize::from(2 * degrees[v] + (bare >> v & 1)) * MAX_COATOMS + v;
        }
        keys[..size(class)].sort_unstable();
        for (key, image) in keys.into_iter().zip(points(class)) {
            g.set_image(key % MAX_COATOMS, image);
        }
    }
    match g {
        Permutation::IDENTITY => (live, bare),
        g => (live.map(|i| orbits.image_of_orbit(i, &g)).collect(), g.image_of_set(bare)),
    }
}
