//! Whether a level that grows still leaves room for the rest of its lattice. Once it does not, no further loner
//! can mend that.

use rank3_core::members;

use super::links::Links;
use super::next_lines::NextLines;
use super::rule::Demands;
use super::twins::{MOST_POINTS, size};
use crate::search::{LEAST_SIZE, Room};

/// Whether a level may be the last, if `under` has its elements under each point above it.
pub(super) fn may_be_last(demands: Demands, under: &[u64]) -> bool {
    let all = under.iter().fold(0, |all, brood| all | brood);
    let has_all_as_siblings = |x: usize| {
        under.iter().filter(|&&brood| brood >> x & 1 == 1).fold(0, |set, brood| set | brood) == all
    };
    (!demands.only_siblings_meet || members(all).all(has_all_as_siblings))
        && (!demands.two_of_a_brood || under.iter().all(|&brood| size(brood) <= 2))
}

/// The fewest elements below a level. A bound of 1 says nothing, since that element may be the bottom.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// In the next level, and in the one after it.
    next: [usize; 2],
    /// In all later ones, without the bottom.
    later: usize,
}

impl Needs {
    /// Takes in a bound for the level of this `number`, where the next one is number 0.
    #[inline(always)]
    fn raise(&mut self, number: usize, fewest: usize) {
        let fewest = if fewest > 1 { fewest } else { 0 };
        match self.next.get_mut(number) {
            Some(known) => *known = fewest.max(*known),
            None => self.later += fewest,
        }
    }

    /// Whether `room` has them below a level of this `size`.
    #[inline(always)]
    pub(super) fn fit(self, size: usize, room: Room<'_>) -> bool {
        match room {
            Room::Sizes(sizes) => {
                (0..2).all(|i| self.next[i] <= sizes.get(i + 1).map_or(0, |&size| size))
            }
            Room::Elements { all, .. } => {
                size + self.next[0].max(LEAST_SIZE) + self.next[1] + self.later <= all
            }
        }
    }
}

pub(super) struct Growing<'a> {
    pub(super) demands: Demands,
    pub(super) room: Room<'a>,
    pub(super) size: usize,
    /// The number of points above it. For each of those, its elements under that point, numbered as they came, and how many
    /// of them are loners.
    pub(super) points: usize,
    pub(super) under: [u64; MOST_POINTS],
    pub(super) loners: [u8; MOST_POINTS],
}

impl Growing<'_> {
    pub(super) fn add_loner(&mut self, v: usize) {
        self.under[v] ^= 1 << self.size;
        self.loners[v] += 1;
        self.size += 1;
    }

    /// The reverse, for the last that was added.
    pub(super) fn remove_loner(&mut self, v: usize) {
        self.size -= 1;
        self.loners[v] -= 1;
        self.under[v] ^= 1 << self.size;
    }
}

#[derive(Default)]
pub(super) struct Outlook {
    /// Whether the bounds of modular lattices are in use.
    has_bounds: bool,
    lines: NextLines,
    links: Links,
}

impl Outlook {
    /// Begins with a `level` that has no loner but those that it must have. Gives what it needs, if that fits.
    pub(super) fn begin(&mut self, level: &Growing<'_>) -> Option<Needs> {
        let is_last = matches!(level.room, Room::Sizes([_]));
        self.has_bounds = level.demands.is_pruned && level.demands.is_modular() && !is_last;
        if self.has_bounds && !self.lines.assign(&level.under[..level.points]) {
            return None;
        }
        self.needs(level, Needs::default(), false)
    }

    /// What `level` needs, if that fits. Without its last loner it needed `before`.
    pub(super) fn needs(
        &mut self,
        level: &Growing<'_>,
        before: Needs,
        is_a_twin: bool,
    ) -> Option<Needs> {
        let Growing { demands, room, size, ref loners, .. } = *level;
        let under = &level.under[..level.points];
        // A further twin is a sibling of nothing new.
        let has_new_links = !is_a_twin || demands.two_of_a_brood;
        if matches!(room, Room::Sizes([_])) {
            return (!has_new_links || may_be_last(demands, under)).then_some(before);
        }
        let mut needs = before;
        if self.has_bounds {
            let [next, second] = self.lines.fewest(loners);
            needs.raise(0, next);
            needs.raise(1, second);
        }
        if !needs.fit(size, room) {
            return None;
        }
        if !(self.has_bounds && has_new_links) {
            return Some(needs);
        }
        needs.later = 0;
        let fits = |number: usize, fewest: usize| {
            needs.raise(number, fewest);
            needs.fit(size, room)
                && !matches!(room, Room::Sizes(sizes) if sizes.get(number + 1) < Some(&fewest))
        };
        self.links.all_fit(demands, under, fits).then_some(needs)
    }
}
