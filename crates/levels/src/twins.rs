//! Relabelling a subproblem among twins, so that the table finds it again in another guise.
//!
//! Without this, the table for 10 points with nothing above them has tens of millions of entries.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, lanes, points};

use crate::bits::Bits;
use crate::orbits::Orbits;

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
        // Bound: there are at most 4096 orbits.
        degrees = std::array::from_fn(|v| degrees[v].wrapping_add(covered[v] & 1));
    });
    let mut images: [u8; MAX_COATOMS] = std::array::from_fn(|v| v as u8);
    for &class in classes {
        let key = |v: usize| (degrees[v], bare >> v & 1, v);
        for v in points(class) {
            let place = points(class).filter(|&u| key(u) < key(v)).count();
            images[v] = points(class).nth(place).expect("a place in the class") as u8;
        }
    }
    match Permutation::from_images(&images).expect("the keys are distinct") {
        Permutation::IDENTITY => (live, bare),
        g => (live.map(|i| orbits.image_of_orbit(i, &g)).collect(), g.image_of_set(bare)),
    }
}
