//! Each set of connectors that a class allows below a frontier, once up to its group: orderly generation.
//! `docs/proofs/classes.md` has the words, and the order in which a set is least; `Shadows::compare` is that order.
//!
//! Call a set of admissible, compatible connectors *whole* if it is that of a level of the class: under the lower rule
//! each two siblings lie on one of them, and under the upper rule alone they connect each brood. `connectors.rs` makes
//! no connector that the class forbids by itself.
//!
//! **Claim.** The search visits the least set of each orbit of whole sets that fit the room, once, and no other set.
//! It leaves out only sets that are part of no lattice within the room: by `lines.rs`, or because they make a last
//! level whose atoms must be siblings and are not.
//!
//! 1. A least set stays least without its last connector, as in `plain/orderly.rs`. So the least sets form a tree, and
//!    a set that is not least has no least set below it.
//! 2. Connectors are written in the order of the first two siblings that must meet on them, and those without such a
//!    pair come last. So in a whole set, each connector has the first pair that the earlier ones leave unmet, as long
//!    as there is one. The *followers* of a set are the connectors that may be written next in this way, and that
//!    take the first points of each class of twins that it leaves. A least set has no others.
//! 3. Hence each least whole set is reached from the empty one, by followers, in just one way. Each whole set that is
//!    reached is tested, and is visited only if it is least. For any other set the test only saves work.
//!
//! **Cost.** Each set that is reached takes one search for its followers, and at most one test that it is least. That
//! test can take exponential time, so it has a limit. No set is stored, or compared with another that was found.

use rank3_core::{Cancellation, Claim, has_several, lowest, members, pair_count};

use super::connectors::{Chosen, Followers};
use super::frontier::Frontier;
use super::group::{Group, MOST_COSETS};
use super::least::Least;
use super::lines::Broods;
use super::rule::Demands;
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Permutation, first_of, reached};
use crate::error::{Error, Result};
use crate::frontier::{Words, points_of};
use crate::search::{Guide, Room, Turn};
use crate::work::Work;

/// How long the test that a set is least may take: some seconds for a whole set, and milliseconds on the way to one.
const MOST_CHOICES: u64 = 1 << 28;
const MOST_CHOICES_TO_SAVE: u64 = 1 << 17;

/// A least whole set. Its connectors leave no point bare.
pub(super) struct ConnectorSet<'a> {
    pub(super) demands: Demands,
    pub(super) above: &'a Frontier,
    pub(super) connectors: &'a [Connector],
    /// For each point, the positions of those that it lies on.
    pub(super) under: &'a [u64],
    /// The symmetries of the frontier that keep the set; or only some, where nothing but the bottom can follow.
    pub(super) stabiliser: &'a Group,
    pub(super) cancellation: &'a Cancellation,
    pub(super) work: &'a Work<'a>,
}

pub(super) type VisitSet<'a> = dyn FnMut(&ConnectorSet<'_>, &mut Guide<'_>) -> Result<()> + 'a;

/// Where a search stands. The next search uses the memory again.
#[derive(Default)]
pub(super) struct Orderly<'a> {
    demands: Demands,
    cancellation: Cancellation,
    pub(super) work: Work<'a>,
    above: Frontier,
    shadows: Shadows,
    /// The most elements of the level, and whether it is the last.
    most: usize,
    is_last: bool,
    /// The set in hand.
    chosen: Chosen,
    /// A stack of lists: the followers of each beginning of `chosen`.
    followers: Vec<Connector>,
    least: Least,
    stabiliser: Group,
    /// For the cosets of `above` with the symmetries that `least` finds in them, and for `followers`.
    claims: [Claim; 2],
}

impl<'a> Orderly<'a> {
    pub(super) fn new(demands: Demands, work: Work<'a>, cancellation: &Cancellation) -> Self {
        let claims = [cancellation.claim(), cancellation.claim()];
        let stabiliser = Group::new(cancellation.claim());
        let cancellation = cancellation.clone();
        Self { demands, work, cancellation, stabiliser, claims, ..Self::default() }
    }

    /// Hands `visit` the sets of the claim. A `guide` may keep it to some branches of the tree, for a part or a sample.
    /// A whole set need not be a leaf, and may have fewer connectors than there is room for, since loners may follow.
    pub(super) fn some_sets(
        &mut self,
        above: &Words,
        room: Room<'_>,
        mut guide: Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        self.most = *room.sizes().end();
        debug_assert!(self.most.min(pair_count(points_of(above))) <= MOST_POINTS);
        self.is_last = self.most == room.all();
        self.work.charge(500 + 40 * above.len());
        self.claims[0].cover(4 * size_of::<Permutation>() * above.len() / points_of(above))?;
        self.above.assign(above);
        self.shadows.assign(self.demands, &self.above);
        self.chosen.clear(&self.above);
        self.followers.clear();
        let broods = Broods::new(self.demands, &self.shadows, room.all());
        self.grow(broods, 0, &mut guide, visit)
    }

    /// Visits those that begin with `chosen`. Unless that fails, `chosen` and `followers` are then as they were.
    ///
    /// Invariant: each connector of `chosen` is a follower of those before it, and `broods` has their lines.
    /// `first_before` is the first point that was unfinished without the last of them.
    fn grow(
        &mut self,
        broods: Broods,
        first_before: u64,
        guide: &mut Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        let depth = self.chosen.connectors.len();
        let room = self.most - depth;
        self.work.charge((10 + self.above.points) * self.above.points);
        // The points that must still meet a sibling.
        let unfinished = self.chosen.unfinished(&self.shadows);
        if unfinished != 0
            && !broods.may_be_finished(self.demands, &self.shadows, &self.chosen, room)
        {
            return Ok(());
        }
        if unfinished != 0 && self.is_last && !self.may_meet_the_last(unfinished) {
            return Ok(());
        }
        self.cancellation.check()?;
        broods.check_planes(&self.shadows, &self.chosen)?;

        let start = self.followers.len();
        self.push_followers(broods, unfinished, room)?;
        let followers = start..self.followers.len();

        let is_whole =
            unfinished == 0 && (self.demands.siblings_meet || self.connects_each_brood());
        // The test is dear, so it waits until the first unfinished point has all its connectors.
        let is_worth_a_test = depth > 0 && (unfinished == 0 || lowest(unfinished) != first_before);
        let goes_on = if is_whole {
            self.is_least(MOST_CHOICES).ok_or(Error::TOO_MANY_SYMMETRIES)?
        } else if is_worth_a_test && !followers.is_empty() {
            self.is_least(MOST_CHOICES_TO_SAVE).unwrap_or(true)
        } else {
            true
        };
        if goes_on && is_whole {
            self.visit(guide, visit)?;
        }

        for i in followers.take_while(|_| goes_on) {
            let next = self.followers[i];
            let turn = guide.turn(depth, next.points);
            if turn == Turn::Skip {
                continue;
            }
            self.chosen.push(next);
            self.grow(broods.with_lines_of(next, &self.shadows), lowest(unfinished), guide, visit)?;
            self.chosen.pop();
            if turn == Turn::TakeAlone {
                break;
            }
        }
        self.followers.truncate(start);
        Ok(())
    }

    /// Puts a new list on the stack: the followers of `chosen`, if there is `room` for so many more connectors.
    fn push_followers(&mut self, broods: Broods, unfinished: u64, room: usize) -> Result<()> {
        let Self { demands, ref shadows, ref chosen, .. } = *self;
        // In a modular lattice each connector has two siblings, and all those have met.
        if room == 0 || (unfinished == 0 && demands.is_modular()) {
            return Ok(());
        }
        let mut followers = Followers {
            demands,
            shadows,
            chosen,
            twins: chosen.twins[chosen.connectors.len()],
            whole_broods: broods.too_large_to_split(demands, shadows, room),
            planes: broods.split_planes(),
            are_siblings: self.is_last && demands.only_siblings_meet,
            found: &mut self.followers,
            claim: &self.claims[1],
            work: &self.work,
        };
        if unfinished == 0 {
            return followers.after_the_last();
        }
        // The last connector that there is room for must finish all.
        if room == 1 {
            return followers.through(unfinished);
        }
        let first_unmet = lowest(chosen.unmet(shadows, first_of(unfinished)));
        followers.through(lowest(unfinished) | first_unmet)
    }

    /// In the last level of a modular lattice each two connectors meet. So each point that is `unfinished` needs one that
    /// meets the last of `chosen`. Within a single brood, `lines.rs` has better bounds.
    fn may_meet_the_last(&self, unfinished: u64) -> bool {
        let Self { demands, ref shadows, ref chosen, .. } = *self;
        let has_bound = demands.is_modular() && demands.is_pruned && has_several(shadows.broods);
        chosen.connectors.last().filter(|_| has_bound).is_none_or(|last| {
            members(unfinished & !last.points).all(|v| chosen.unmet(shadows, v) & last.points != 0)
        })
    }

    /// Where not all siblings meet, enough of them must: in a semimodular lattice, the elements two levels
    /// under any element are connected by siblings.
    fn connects_each_brood(&self) -> bool {
        let mut broods = members(self.shadows.broods).map(|i| self.shadows.sets[i]);
        broods.all(|brood| reached(&self.chosen.met, first_of(brood), brood) == brood)
    }

    /// Whether `chosen` is, unless it takes more than `most_choices` to tell.
    fn is_least(&mut self, most_choices: u64) -> Option<bool> {
        let verdict =
            self.least.is_least(&self.shadows, &self.chosen, &self.above.cosets, most_choices);
        self.work.charge(30 + 24 * self.least.choices as usize);
        verdict
    }

    /// For a whole set that has just proved least, so that `least` has the generators of its stabiliser.
    fn visit(&mut self, guide: &mut Guide<'_>, visit: &mut VisitSet<'_>) -> Result<()> {
        let points = self.above.points;
        let Chosen { connectors, twins, .. } = &self.chosen;
        let (twins, generators) = (twins[connectors.len()], &self.least.generators);
        let on_all = || connectors.iter().fold(u64::MAX, |on_all, one| on_all & one.points);
        // Only loners ask for the cosets of a last level. In a modular lattice their point is on all connectors.
        match self.is_last && self.demands.is_modular() && on_all() == 0 {
            true => self.stabiliser.find_twins(points, twins, generators),
            false => self.stabiliser.generate(points, twins, generators, MOST_COSETS)?,
        }
        self.work.charge(200 + 150 * self.stabiliser.cosets.len());
        let mut under = [0; MOST_POINTS];
        for (i, connector) in connectors.iter().enumerate() {
            members(connector.points).for_each(|v| under[v] |= 1 << i);
        }
        let set = ConnectorSet {
            demands: self.demands,
            above: &self.above,
            connectors,
            under: &under[..points],
            stabiliser: &self.stabiliser,
            cancellation: &self.cancellation,
            work: &self.work,
        };
        visit(&set, guide)
    }
}
