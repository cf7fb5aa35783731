//! What a search looks up about the shadows of one frontier: the siblings, and the two conditions of the
//! lemma of one more level.

use std::cmp::Ordering;

use rank3_core::{first_points, lowest, members};

use super::frontier::{Frontier, MOST_SHADOWS};
use super::rule::Demands;
use super::twins::{MOST_POINTS, first_of};

/// A set of points, with the numbers of the shadows that it touches.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Connector {
    pub(super) points: u64,
    pub(super) touched: u64,
}

pub(super) struct Shadows {
    pub(super) all: u64,
    /// By their numbers: the proper shadows, or the whole if there is none, since it is then a brood.
    pub(super) sets: [u64; MOST_SHADOWS],
    /// The numbers of the broods.
    pub(super) broods: u64,
    /// For each point, the numbers of the shadows that have it.
    pub(super) having: [u64; MOST_POINTS],
    /// For each point, the others with which it must share a connector.
    pub(super) must_meet: [u64; MOST_POINTS],
    /// For each point, the others with which it may.
    pub(super) may_meet: [u64; MOST_POINTS],
}

impl Default for Shadows {
    fn default() -> Self {
        let none = [0; MOST_POINTS];
        Self { all: 0, sets: none, broods: 0, having: none, must_meet: none, may_meet: none }
    }
}

impl Shadows {
    pub(super) fn assign(&mut self, demands: Demands, frontier: &Frontier) {
        let count = frontier.points;
        self.all = first_points(count);
        self.broods = 0;
        self.having[..count].fill(0);
        let siblings = &mut self.must_meet;
        siblings[..count].fill(0);
        let whole = [self.all];
        let sets = if frontier.shadows.is_empty() { &whole[..] } else { &frontier.shadows };
        for (i, &shadow) in sets.iter().enumerate() {
            // Any other shadow comes after the broods in it, and they connect it.
            let is_brood = siblings[first_of(shadow)] & shadow == 0;
            self.sets[i] = shadow;
            self.broods |= u64::from(is_brood) << i;
            for v in members(shadow) {
                self.having[v] |= 1 << i;
                siblings[v] |= if is_brood { shadow ^ 1 << v } else { 0 };
            }
        }
        for (v, may_meet) in self.may_meet[..count].iter_mut().enumerate() {
            *may_meet = if demands.only_siblings_meet { siblings[v] } else { self.all ^ 1 << v };
        }
        if !demands.siblings_meet {
            self.must_meet[..count].fill(0);
        }
    }

    /// Those of these `numbers` whose shadows pass `test`.
    pub(super) fn those_of(&self, numbers: u64, test: impl Fn(u64) -> bool) -> u64 {
        members(numbers).fold(0, |passed, i| passed | u64::from(test(self.sets[i])) << i)
    }

    /// The intersection of two shadows that `connector` touches, if that has points and it has none of
    /// them; or else nothing, and it is admissible.
    pub(super) fn lack(&self, connector: Connector) -> u64 {
        let mut later = connector.touched;
        while later != 0 {
            let one = self.sets[first_of(later)];
            later ^= lowest(later);
            for other in members(later) {
                let both = one & self.sets[other];
                if both != 0 && both & connector.points == 0 {
                    return both;
                }
            }
        }
        0
    }

    /// For two sets with at most one point in common: whether all shadows that both touch have a point
    /// in common, the single points among them.
    ///
    /// If not, that stays so as they grow. For admissible sets it says that they are compatible, since
    /// those touch the intersection of any two such shadows, if it is not empty.
    #[inline(always)]
    pub(super) fn may_be_compatible(&self, one: Connector, other: Connector) -> bool {
        let common = one.touched & other.touched;
        match one.points & other.points {
            0 => members(common).fold(self.all, |all, i| all & self.sets[i]) != 0,
            point => common & !self.having[first_of(point)] == 0,
        }
    }

    /// The order in which connectors are written. First come those with two points that must meet, by the
    /// first such pair. Then, of two sets, that comes first which has the first point in which they differ.
    ///
    /// Packing a set moves no point to a later one, so it gives the first of the images under the twins.
    pub(super) fn compare(&self, one: u64, other: u64) -> Ordering {
        if one == other {
            return Ordering::Equal;
        }
        let differing = lowest(one ^ other);
        let by_points = (other & differing).cmp(&(one & differing));
        self.first_pair(one).cmp(&self.first_pair(other)).then(by_points)
    }

    fn first_pair(&self, set: u64) -> (usize, u64) {
        let pair = |u: usize| (u, lowest(self.must_meet[u] & set));
        members(set).map(pair).find(|pair| pair.1 != 0).unwrap_or((MOST_POINTS, 0))
    }
}
