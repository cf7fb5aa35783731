//! The connectors that the lemma of one more level allows, by a quick test on bit masks.
//!
//! Two sets *touch* if they have a point in common.
//!
//! A connector is *admissible* if, whenever it touches two shadows that have points in common, it touches
//! their intersection. Two are *compatible* unless they both touch two disjoint shadows.
//!
//! If two admissible connectors both touch two shadows that are not disjoint, then both touch the intersection. So
//! they are compatible exactly if, of the shadows that both touch, one lies in all others, which is what
//! [`Upper::has_least_or_none`] tells. It leaves out the whole, which contains all and is touched by all.

use std::cmp::Reverse;

use rank3_core::{PointSet, all_points, has_several, members, size};
use rank3_levels::{Connector, Upper};

use super::frontier::Frontier;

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
/// `upper` is the poset of the shadows. [`Upper::connectors`] finds the same sets, but in an order that suits counting,
/// and by a test that suits many shadows.
#[inline(never)]
pub(crate) fn admissible_connectors(
    frontier: &Frontier,
    upper: &Upper,
    connectors: &mut Vec<Connector>,
) {
    connectors.clear();
    for high in (0..=all_points(frontier.points)).step_by(1 << LOW_POINTS) {
        for low in members(admissible_with(frontier, high)) {
            let set = high | low as PointSet;
            if has_several(set) {
                connectors.push(upper.connector(set));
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
