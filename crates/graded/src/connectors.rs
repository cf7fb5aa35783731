//! The two conditions of the lemma of one more level, as quick tests on bit masks.
//!
//! A connector is *admissible* if, whenever it meets two shadows that have points in common, it meets
//! their intersection. Two are *compatible* unless they both meet two disjoint shadows.

use std::cmp::Reverse;

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, members, points, size};
use rank3_levels::{Connector, Elements};

use crate::frontier::Frontier;

/// Which shadows hold which. Number v stands for the shadow that is just the point v, and number
/// 16 + i for the listed shadow i. So a shadow has a lower number than any other that holds it.
///
/// Entry k is the set of the shadows that hold number k, which is one of them.
pub(crate) struct Containment([Elements; 64]);

impl Containment {
    pub(crate) fn of(frontier: &Frontier) -> Self {
        debug_assert!(frontier.shadows.is_sorted());
        let mut holding: [Elements; 64] = std::array::from_fn(|k| 1 << k);
        for (i, &shadow) in frontier.shadows.iter().enumerate() {
            let bit = 1 << (MAX_COATOMS + i);
            points(shadow).for_each(|v| holding[v] |= bit);
            for (j, &smaller) in frontier.shadows[..i].iter().enumerate() {
                if smaller & !shadow == 0 {
                    holding[MAX_COATOMS + j] |= bit;
                }
            }
        }
        Self(holding)
    }

    /// The connector on the points of `set`. Its `up` is the set of the shadows that it meets.
    #[inline(always)]
    fn connector(&self, set: PointSet) -> Connector {
        Connector { points: set, up: points(set).fold(0, |up, v| up | self.0[v]) }
    }

    /// For two admissible connectors. If both meet two shadows that are not disjoint, then both meet
    /// the intersection. So they are compatible exactly if, of the shadows that both meet, one lies in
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

/// For each set of the first points, the sets of first points that meet it.
static MEETING: [u64; 64] = {
    let mut meeting = [0; 64];
    let mut pair = 0;
    while pair < 64 * 64 {
        let set = pair / 64;
        let other = pair % 64;
        meeting[set] |= ((set & other != 0) as u64) << other;
        pair += 1;
    }
    meeting
};

/// Makes `connectors` all that are admissible, in the order in which a set is written: the largest
/// first, and those of one size by their bit masks.
///
/// [`rank3_levels::Upper::connectors`] finds the same sets, but needs an `Upper` to be built, and has
/// an order that suits counting. Orderly listing needs this one.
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
    let meeting = |shadow: PointSet| match shadow & high {
        0 => MEETING[usize::from(shadow) % 64],
        _ => u64::MAX,
    };
    let sets = 1 << frontier.points.min(LOW_POINTS);
    let mut admissible = u64::MAX >> (64 - sets);
    // A shadow that is not listed lies in, or holds, each one that it meets. So it forbids nothing here.
    for (i, &one) in frontier.shadows.iter().enumerate() {
        for &other in &frontier.shadows[..i] {
            if one & other != 0 {
                let forbidden = meeting(one) & meeting(other) & !meeting(one & other);
                admissible &= !forbidden;
            }
        }
    }
    admissible
}
