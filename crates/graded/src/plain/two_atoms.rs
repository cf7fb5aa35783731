//! The last levels of two elements, which most frontiers of a count end in.
//!
//! Let A and B be the sets of points above the two atoms. Together they are all points. Count each
//! single point and the set of all points among the shadows. A set *touches* a shadow if it has a point
//! of it, and otherwise *misses* it.
//!
//! **A and B are a level exactly if some shadow J is touched by both, and lies in every shadow that both
//! touch.** In a lattice, J is the shadow of the atoms' *join*. Conversely, let there be such a J. The
//! shadows that both touch are not disjoint, so A and B are compatible. Let A touch two shadows that have
//! points in common. If both contain J, then A touches their intersection in J. If one does not, then B
//! misses it, so it lies wholly in A, and so does the intersection. Thus A is admissible, and B likewise.
//!
//! A level has only one J, so we add over all shadows J. A shadow that does not contain J goes wholly to one
//! atom and is missed by the other. Shadows that overlap must go to the same atom. So link two points if
//! such a shadow has both, and give each *component* to one of the atoms. Let there be k components.
//!
//! - If J is one point, that point is above both atoms, and in no component. All 2^k ways are levels.
//! - If J is larger, no point is above both, and both must touch J. Let w components touch J. Of the 2^k
//!   ways, 2 * 2^(k-w) give all of those to one atom, and the others are levels.
//!
//! The two atoms have no names, so each level has now been counted twice, as (A, B) and as (B, A). If the
//! frontier has no symmetry, the number of levels is therefore
//!
//! ```text
//! sum over the points J of 2^(k-1)  +  sum over the larger shadows J of (2^(k-1) - 2^(k-w)),
//! ```
//!
//! where k and w depend on J.
//!
//! The one exception is a frontier of just one point. There A = B and k = 0, and rounding up gives the
//! one level.
//!
//! If the frontier has symmetries, we go through the ways one by one, and count those that are the
//! least of their orbits.

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, points};
use rank3_symmetry::Group;

use super::frontier::Frontier;

/// The number of levels of two elements below `frontier`, up to its group. It is below 2^23: there are
/// at most 65 shadows, and 2^16 ways for each.
pub(crate) fn count(frontier: &Frontier) -> u64 {
    let all = all_points(frontier.points);
    let single_points = points(all).map(|v| 1 << v);
    let larger = frontier.shadows.iter().copied().chain(has_several(all).then_some(all));
    single_points.chain(larger).map(|join| count_with_join(frontier, join)).sum()
}

fn count_with_join(frontier: &Frontier, join: PointSet) -> u64 {
    let above_both = if has_several(join) { 0 } else { join };
    let mut components = Components::default();
    let mut unlinked = all_points(frontier.points) & !above_both;
    for &shadow in &frontier.shadows {
        if join & !shadow != 0 {
            components.link(shadow);
            unlinked &= !shadow;
        }
    }
    // A short cut for w = 1: J lies in one component, so only one atom could touch it.
    if above_both == 0 && components.sets().iter().any(|&component| join & !component == 0) {
        return 0;
    }
    points(unlinked).for_each(|v| components.push(1 << v));
    let components = components.sets();

    if !frontier.group.is_trivial() {
        let so_far = Atoms { one: above_both, other: above_both };
        return count_least(&frontier.group, join, components, so_far);
    }
    let k = components.len();
    let mut ways: u64 = 1 << k;
    if above_both == 0 {
        let w = components.iter().filter(|&&component| component & join != 0).count();
        ways -= 2 << (k - w);
    }
    ways.div_ceil(2)
}

/// Disjoint sets of points, none of them empty.
#[derive(Default)]
struct Components {
    sets: [PointSet; MAX_COATOMS],
    count: usize,
}

impl Components {
    fn sets(&self) -> &[PointSet] {
        &self.sets[..self.count]
    }

    fn push(&mut self, set: PointSet) {
        debug_assert!(self.sets().iter().all(|other| other & set == 0));
        self.sets[self.count] = set;
        self.count += 1;
    }

    /// Makes one component of `shadow` and all that it touches.
    #[inline(always)]
    fn link(&mut self, shadow: PointSet) {
        let mut merged = shadow;
        // The components so far that miss the shadow are the first `kept` sets.
        let mut kept = 0;
        for i in 0..self.count {
            let component = self.sets[i];
            let touches = component & shadow != 0;
            merged |= if touches { component } else { 0 };
            // A branch on `touches` would be mispredicted half the time. So each component is copied, and
            // one that is not kept is overwritten by the next.
            self.sets[kept] = component;
            kept += usize::from(!touches);
        }
        self.count = kept;
        self.push(merged);
    }
}

/// The points above each of the two atoms.
#[derive(Clone, Copy)]
struct Atoms {
    one: PointSet,
    other: PointSet,
}

/// The ways to give the components `left` to `atoms` such that both touch `join`, and the pair is least.
///
/// Pairs are compared by A, and then by A without B; these two fix the pair. The orbit of a pair has its
/// images under the group, in both orders, and exactly one of them is least. That one is counted with
/// its own join, so the group need not keep `join`.
fn count_least(group: &Group, join: PointSet, left: &[PointSet], atoms: Atoms) -> u64 {
    let Atoms { one, other } = atoms;
    let twins = &group.twins;
    // Under twins alone, the least pair has in each class first the points above only the one atom,
    // then that above both, and then the others. A fault in this stays, whatever is given later.
    if !twins.come_before(one, other & !one) || !twins.come_before(one & !other, other) {
        return 0;
    }
    if let Some((&next, left)) = left.split_first() {
        let to_one = count_least(group, join, left, Atoms { one: one | next, other });
        let to_other = count_least(group, join, left, Atoms { one, other: other | next });
        return to_one + to_other;
    }
    if one & join == 0 || other & join == 0 {
        return 0;
    }
    let ours = (one, one & !other);
    let least_by_twins = |a: PointSet, b: PointSet| (twins.packed(a), twins.packed(a & !b));
    let is_least = group.cosets.iter().all(|g| {
        let a = g.image_of_set(one);
        let b = g.image_of_set(other);
        ours <= least_by_twins(a, b) && ours <= least_by_twins(b, a)
    });
    u64::from(is_least)
}
