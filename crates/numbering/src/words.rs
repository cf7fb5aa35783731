//! Which points go into which tier of a pattern, up to a group.
//!
//! Choose the first tier, as the least set of its orbit, and pass to its stabiliser. Burnside's
//! lemma counts the ways to go on, so the orbits are ranked without being listed.

use rank3_core::{CycleIndex, CycleType, Permutation, PointSet, all_points, factorial};
use rustc_hash::FxHashMap;

use crate::heights::{Pattern, tier_sizes};

/// The ways to deal cycles of these lengths into tiers with this much room.
fn deals(lengths: &[usize], room: &mut [usize]) -> u64 {
    let Some((&length, rest)) = lengths.split_last() else { return 1 };
    if length == 1 {
        // Only fixed points are left: a multinomial coefficient.
        return factorial(lengths.len())
            / room.iter().map(|&size| factorial(size)).product::<u64>();
    }
    let mut ways = 0;
    for tier in 0..room.len() {
        if room[tier] >= length {
            room[tier] -= length;
            ways += deals(rest, room);
            room[tier] += length;
        }
    }
    ways
}

/// Remembers how many words of a pattern a permutation of each type fixes.
#[derive(Default)]
pub(crate) struct Words(FxHashMap<(CycleType, Pattern), u64>);

impl Words {
    fn fixed(&mut self, cycle_type: CycleType, pattern: Pattern) -> u64 {
        let count = || deals(&cycle_type.lengths().collect::<Vec<_>>(), &mut tier_sizes(pattern));
        *self.0.entry((cycle_type, pattern)).or_insert_with(count)
    }

    /// The number of orbits.
    pub(crate) fn count(&mut self, group: &CycleIndex, pattern: Pattern) -> u64 {
        let fixed = |&(cycle_type, elements): &(_, u64)| elements * self.fixed(cycle_type, pattern);
        group.terms().iter().map(fixed).sum::<u64>() / group.order()
    }

    /// Chooses the tiers in turn. `take` is offered each candidate, with the group so far and the
    /// number of orbits that begin with it, until it accepts one.
    fn walk(
        &mut self,
        mut group: Vec<Permutation>,
        mut pattern: Pattern,
        mut take: impl FnMut(PointSet, &[Permutation], u64) -> bool,
    ) -> Vec<PointSet> {
        let mut rest = all_points(pattern.ilog2() as usize + 1);
        let mut tiers = Vec::new();
        while pattern != 0 {
            let size = pattern.trailing_zeros() + 1;
            pattern >>= size;
            let subsets = std::iter::successors(Some(0), |&set: &u16| {
                Some(set.wrapping_sub(rest) & rest).filter(|&next| next != 0)
            });
            let mut candidates = subsets.filter(|set| set.count_ones() == size);
            let chosen = candidates.find_map(|tier| {
                if group.iter().any(|g| g.image_of_set(tier) < tier) {
                    return None;
                }
                let stabiliser: Vec<Permutation> =
                    group.iter().filter(|g| g.image_of_set(tier) == tier).copied().collect();
                let types = stabiliser.iter().map(|g| g.cycle_type_on(rest & !tier));
                let fixed: u64 = types.map(|cycle_type| self.fixed(cycle_type, pattern)).sum();
                take(tier, &group, fixed / stabiliser.len() as u64).then_some((tier, stabiliser))
            });
            let tier;
            (tier, group) = chosen.expect("the rank is below the number of orbits");
            tiers.push(tier);
            rest &= !tier;
        }
        tiers
    }

    /// The tiers of orbit number `rank`.
    pub(crate) fn unrank(
        &mut self,
        group: Vec<Permutation>,
        pattern: Pattern,
        mut rank: u64,
    ) -> Vec<PointSet> {
        self.walk(group, pattern, |_, _, orbits| {
            rank.checked_sub(orbits).map(|rest| rank = rest).is_none()
        })
    }

    /// The rank of the orbit of `tiers`.
    pub(crate) fn rank(
        &mut self,
        group: Vec<Permutation>,
        pattern: Pattern,
        mut tiers: Vec<PointSet>,
    ) -> u64 {
        let mut rank = 0;
        self.walk(group, pattern, |tier, group, orbits| {
            let Some(g) = group.iter().find(|g| g.image_of_set(tiers[0]) == tier) else {
                rank += orbits;
                return false;
            };
            tiers = tiers[1..].iter().map(|&later| g.image_of_set(later)).collect();
            true
        });
        rank
    }
}
