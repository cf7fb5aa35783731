//! The two conditions of the lemma of one more level, as quick tests on bit masks.
//!
//! Two sets *touch* if they have a point in common.
//!
//! A connector is *admissible* if, whenever it touches two shadows that have points in common, it touches
//! their intersection. Two are *compatible* unless they both touch two disjoint shadows.

use std::cmp::Reverse;

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, members, points, size};
use rank3_levels::{Connector, Elements};

use super::frontier::Frontier;

/// Which shadows contain which. Number v stands for the shadow that is just the point v, and number
/// 16 + i for the proper shadow i. So a shadow has a lower number than any other that contains it.
/// The whole has no number: it contains all and is touched by all, so it decides nothing.
///
/// Entry k is the set of the shadows that contain number k, which is one of them.
pub(crate) struct Containment([Elements; 64]);

impl Default for Containment {
    fn default() -> Self {
        Self([0; 64])
    }
}

impl Containment {
    /// Becomes that of `frontier`. The entries of numbers that it does not use mean nothing.
    pub(crate) fn assign(&mut self, frontier: &Frontier) {
        debug_assert!(frontier.shadows.is_sorted());
        let containing = &mut self.0;
        (0..MAX_COATOMS).for_each(|v| containing[v] = 1 << v);
        for (i, &shadow) in frontier.shadows.iter().enumerate() {
            let bit = 1 << (MAX_COATOMS + i);
            containing[MAX_COATOMS + i] = bit;
            points(shadow).for_each(|v| containing[v] |= bit);
            for (j, &smaller) in frontier.shadows[..i].iter().enumerate() {
                if smaller & !shadow == 0 {
                    containing[MAX_COATOMS + j] |= bit;
                }
            }
        }
    }

    /// The connector on the points of `set`. Its `up` is the set of the shadows that it touches.
    #[inline(always)]
    fn connector(&self, set: PointSet) -> Connector {
        Connector { points: set, up: points(set).fold(0, |up, v| up | self.0[v]) }
    }

    /// For two admissible connectors. If both touch two shadows that are not disjoint, then both touch
    /// the intersection. So they are compatible exactly if, of the shadows that both touch, one lies in
    /// all others; and that can only be the one with the lowest number.
    #[inline(always)]
    pub(crate) fn are_compatible(&self, one: &Connector, other: &Connector) -> bool {
        let common = one.up & other.up;
        // With no shadow in common this is 0, and the answer is yes.
        let first = common.trailing_zeros() as usize % 64;
        common & !self.0[first] == 0
    }
}

/// We test 64 sets of points at a time, one bit a set. They differ only in this many first points, and
/// bit k stands for the one whose first points are the set k.
const LOW_POINTS: usize = 6;

/// For each set of the first points, the sets of first points that touch it.
static TOUCHING: [u64; 64] = {
    let mut touching = [0; 64];
    let mut pair = 0;
    while pair < 64 * 64 {
        let set = pair / 64;
        let other = pair % 64;
        touching[set] |= ((set & other != 0) as u64) << other;
        pair += 1;
    }
    touching
};

/// Makes `connectors` all that are admissible, in the order in which a set is written: the largest
/// first, and those of one size by their bit masks.
///
/// [`rank3_levels::Upper::connectors`] finds the same sets, but needs an `Upper` to be built, and has
/// an order that suits counting. Orderly listing needs this one.
#[inline(never)]
pub(crate) fn admissible_connectors(
    frontier: &Frontier,
    containment: &Containment,
    connectors: &mut Vec<Connector>,
) {
    connectors.clear();
    for high in (0..=all_points(frontier.points)).step_by(1 << LOW_POINTS) {
        for low in members(admissible_with(frontier, high)) {
            let set = high | low as PointSet;
            if has_several(set) {
                connectors.push(containment.connector(set));
            }
        }
    }
    // They came by their masks, and this sort is stable.
    connectors.sort_by_key(|connector| Reverse(size(connector.points)));
}

/// Of the sets that have just `high` beyond the first points, those that are admissible.
#[inline]
fn admissible_with(frontier: &Frontier, high: PointSet) -> u64 {
    let touching = |shadow: PointSet| match shadow & high {
        0 => TOUCHING[usize::from(shadow) % 64],
        _ => u64::MAX,
    };
    let sets = 1 << frontier.points.min(LOW_POINTS);
    let mut admissible = u64::MAX >> (64 - sets);
    // A shadow that is not proper lies in, or contains, each one that it touches. So it forbids
    // nothing here.
    for (i, &one) in frontier.shadows.iter().enumerate() {
        for &other in &frontier.shadows[..i] {
            if one & other != 0 {
                let forbidden = touching(one) & touching(other) & !touching(one & other);
                admissible &= !forbidden;
            }
        }
    }
    admissible
}
