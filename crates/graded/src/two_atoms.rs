//! The last levels of two elements, which most frontiers of a count end in.
//!
//! Each point is above the one atom, the other, or both. The shadows above both atoms must all hold the
//! least of them, the atoms' *join*. Every other shadow goes wholly to one atom, and so does each
//! connected component of those shadows. No more is needed, so we choose the join and colour components.

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, points};

use crate::frontier::Frontier;
use crate::symmetry::{Symmetry, lowest};

pub(crate) fn count(frontier: &Frontier) -> u64 {
    let all = all_points(frontier.points);
    let Symmetry { twins, cosets } = &frontier.symmetry;
    let larger = frontier.shadows.iter().copied().chain(has_several(all).then_some(all));
    let count_for = |join: PointSet| {
        let shared = if has_several(join) { 0 } else { join };
        let mut components = [0; MAX_COATOMS];
        let mut count = 0;
        let mut alone = all & !shared;
        for &shadow in frontier.shadows.iter().filter(|&&shadow| join & !shadow != 0) {
            let mut merged = shadow;
            let mut kept = 0;
            for i in 0..count {
                let other = components[i];
                let meets = other & shadow != 0;
                merged = merged | if meets { other } else { 0 };
                components[kept] = other;
                kept += usize::from(!meets);
            }
            components[kept] = merged;
            count = kept + 1;
            alone = alone & !shadow;
        }
        if shared == 0 && components[..count].iter().any(|&component| join & !component == 0) {
            return 0;
        }
        for v in points(alone) {
            components[count] = 1 << v;
            count += 1;
        }
        let components = &components[..count];
        if cosets.len() == 1 && twins.sets().is_empty() {
            let within = components.iter().filter(|&&component| component & join != 0).count();
            let one_sided = if shared == 0 { 2 << (count - within) } else { 0 };
            return ((1u64 << count) - one_sided).div_ceil(2);
        }
        Colouring { symmetry: &frontier.symmetry, join }.count(components, shared, shared)
    };
    points(all).map(|v| 1 << v).chain(larger).map(count_for).sum()
}

struct Colouring<'a> {
    symmetry: &'a Symmetry,
    join: PointSet,
}

impl Colouring<'_> {
    /// The ways to give the components `left` to the atoms that are least under the group.
    fn count(&self, left: &[PointSet], one: PointSet, other: PointSet) -> u64 {
        let Symmetry { twins, cosets } = self.symmetry;
        // Among twins come first those of one atom alone, then that of both, then the rest.
        let is_before = |early: PointSet, late: PointSet| {
            twins.sets().iter().all(|&class| early & class <= lowest(late & class).wrapping_sub(1))
        };
        if !is_before(one, other & !one) || !is_before(one & !other, other) {
            return 0;
        }
        if let Some((next, left)) = left.split_first() {
            return self.count(left, one | next, other) + self.count(left, one, other | next);
        }
        let form = |one: PointSet, other: PointSet| (twins.packed(one), twins.packed(one & !other));
        let is_least = cosets.iter().all(|g| {
            let first = g.image_of_set(one);
            let second = g.image_of_set(other);
            form(first, second).min(form(second, first)) >= (one, one & !other)
        });
        u64::from(is_least && one & self.join != 0 && other & self.join != 0)
    }
}
