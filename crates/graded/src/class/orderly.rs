//! Each set of connectors that a class allows below a frontier, once up to its group: orderly generation.
//!
//! As in `plain/orderly.rs`, a least set stays least without its last connector, so the least sets form a
//! tree. But connectors are written by the first pair of points that must meet on them. So in a set that
//! leaves no such pair out, each connector has the first pair that the earlier ones lack, as long as there is
//! one. Only those are tried. The connectors that have no such pair come last.

use rank3_core::{Cancellation, has_several, members};

use super::connectors::{Chosen, Followers};
use super::demands::Demands;
use super::frontier::Frontier;
use super::group::{Group, TOO_MANY_SYMMETRIES};
use super::least::{Least, Written};
use super::lines::{is_projective, may_be_finished, may_be_in_a_plane, must_be_a_plane};
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Twins, first_of, lowest, reached, size};
use crate::error::Error;
use crate::rule::{Follow, Guide, Turn};

/// How long the test that a set is least may take: some seconds for a level, and milliseconds on the way to one.
const MOST_CHOICES: u64 = 1 << 28;
const MOST_CHOICES_TO_SAVE: u64 = 1 << 17;

/// The connectors of a level. They leave no point bare.
pub(super) struct ConnectorSet<'a> {
    pub(super) demands: Demands,
    pub(super) above: &'a Frontier,
    pub(super) connectors: &'a [Connector],
    /// For each point, the positions of those that it lies on.
    pub(super) under: &'a [u64],
    /// The symmetries of the frontier that keep the set.
    pub(super) stabiliser: &'a Group,
}

/// Where a search stands. The next search uses the memory again.
#[derive(Default)]
pub struct Orderly {
    shadows: Box<Shadows>,
    chosen: Box<Chosen>,
    /// Entry m has the twins that fix each of the first m of `chosen`.
    twins: Vec<Twins>,
    /// A stack of lists: for each beginning of `chosen`, the connectors that may follow it.
    followers: Vec<Connector>,
    least: Least,
    stabiliser: Group,
}

/// What stays the same during one search.
struct Search<'a, F, V> {
    demands: Demands,
    frontier: &'a Frontier,
    /// The most elements of a level.
    most: usize,
    is_last: bool,
    cancellation: &'a Cancellation,
    guide: &'a mut Guide<F>,
    visit: V,
}

/// Some broods, by their numbers, in the words of `lines.rs`.
#[derive(Clone, Copy)]
struct Broods {
    without_line: u64,
    split: u64,
    /// Those that will be planes if they are split.
    planes: u64,
}

impl Orderly {
    /// Hands `visit` each least set that `guide` leads to, and also those on the way. Its level may have `most`
    /// elements, and `all` with the levels below.
    pub(super) fn some_sets<E: From<Error>, F: Follow>(
        &mut self,
        demands: Demands,
        frontier: &Frontier,
        [most, all]: [usize; 2],
        cancellation: &Cancellation,
        guide: &mut Guide<F>,
        visit: impl FnMut(&ConnectorSet<'_>, &mut Guide<F>) -> Result<(), E>,
    ) -> Result<(), E> {
        debug_assert!(most <= MOST_POINTS);
        self.shadows.assign(demands, frontier);
        self.chosen.connectors.clear();
        self.chosen.met[..frontier.points].fill(0);
        self.twins.clear();
        self.twins.push(frontier.twins);
        self.followers.clear();
        let mut broods = Broods { without_line: self.shadows.broods, split: 0, planes: 0 };
        if demands.is_modular() && demands.is_pruned {
            broods.planes =
                self.shadows.those_of(broods.without_line, |brood| must_be_a_plane(brood, all));
        }
        let is_last = most == all;
        let mut search = Search { demands, frontier, most, is_last, cancellation, guide, visit };
        self.grow(&mut search, broods, 0)
    }

    /// Visits the least sets that begin with `chosen`. Unless that fails, the stacks are then as they were.
    ///
    /// `first_before` is the first point that was unfinished without the last of `chosen`.
    fn grow<E: From<Error>, F: Follow>(
        &mut self,
        search: &mut Search<'_, F, impl FnMut(&ConnectorSet<'_>, &mut Guide<F>) -> Result<(), E>>,
        broods: Broods,
        first_before: u64,
    ) -> Result<(), E> {
        let depth = self.chosen.connectors.len();
        let room = search.most - depth;
        let unfinished = self.chosen.unfinished(&self.shadows);
        if unfinished != 0 && (room == 0 || !self.may_be_finished(search.demands, broods, room)) {
            return Ok(());
        }
        search.cancellation.check().map_err(Error::from)?;

        let start = self.followers.len();
        if room > 0 {
            self.push_followers(search.demands, broods, unfinished, room, search.is_last)?;
        }
        let followers = start..self.followers.len();
        let is_level =
            unfinished == 0 && (search.demands.siblings_meet || self.connects_each_brood());
        let goes_on = if is_level {
            self.is_least(search.frontier, MOST_CHOICES).ok_or(TOO_MANY_SYMMETRIES)?
        } else {
            // Here the test only saves work, and is dear. So it waits until the first unfinished point has all
            // its connectors, and is given up if it takes long.
            let is_put_off = depth == 0 || unfinished != 0 && lowest(unfinished) == first_before;
            !followers.is_empty()
                && (is_put_off
                    || self.is_least(search.frontier, MOST_CHOICES_TO_SAVE) != Some(false))
        };
        if goes_on {
            if is_level {
                self.visit(search)?;
            }
            for i in followers {
                let next = self.followers[i];
                let turn = (search.guide.follow)(depth, next.points);
                if turn == Turn::Skip {
                    continue;
                }
                self.chosen.push(next);
                self.twins.push(self.twins[depth].fixing(next.points));
                self.grow(search, self.with_lines_of(next, broods), lowest(unfinished))?;
                self.twins.pop();
                self.chosen.pop();
                if turn == Turn::TakeAlone {
                    break;
                }
            }
        }
        self.followers.truncate(start);
        Ok(())
    }

    fn is_least(&mut self, frontier: &Frontier, most_choices: u64) -> Option<bool> {
        let Self { shadows, chosen, twins, least, .. } = self;
        least.is_least(
            Written { shadows, connectors: &chosen.connectors, twins },
            &frontier.cosets,
            most_choices,
        )
    }

    /// For a set that has just proved least.
    fn visit<E: From<Error>, F: Follow>(
        &mut self,
        search: &mut Search<'_, F, impl FnMut(&ConnectorSet<'_>, &mut Guide<F>) -> Result<(), E>>,
    ) -> Result<(), E> {
        let points = search.frontier.points;
        let connectors = &self.chosen.connectors;
        self.stabiliser.generate(points, self.twins[connectors.len()], &self.least.generators)?;
        let mut under = [0; MOST_POINTS];
        for (i, connector) in connectors.iter().enumerate() {
            members(connector.points).for_each(|v| under[v] |= 1 << i);
        }
        let set = ConnectorSet {
            demands: search.demands,
            above: search.frontier,
            connectors,
            under: &under[..points],
            stabiliser: &self.stabiliser,
        };
        (search.visit)(&set, search.guide)
    }

    /// Puts a new list on the stack: the connectors that may be written next, if there is this `room`.
    fn push_followers(
        &mut self,
        demands: Demands,
        broods: Broods,
        unfinished: u64,
        room: usize,
        is_last: bool,
    ) -> Result<(), Error> {
        let shadows = &*self.shadows;
        let chosen = &*self.chosen;
        // A brood that is split needs as many lines as it has points.
        let is_too_large = |brood: u64| demands.siblings_meet && size(brood) > room;
        let whole_broods = shadows.those_of(broods.without_line, is_too_large);
        let start = self.followers.len();
        let twins = self.twins[chosen.connectors.len()];
        let mut followers = Followers {
            demands,
            shadows,
            chosen,
            twins,
            whole_broods,
            planes: broods.split & broods.planes,
            are_siblings: is_last && demands.only_siblings_meet,
            found: &mut self.followers,
        };
        if unfinished != 0 {
            let first_pair =
                lowest(unfinished) | lowest(chosen.unmet(shadows, first_of(unfinished)));
            return followers.through(if room == 1 { unfinished } else { first_pair });
        }
        if demands.is_modular() {
            return Ok(());
        }
        let last = chosen.connectors.last().map(|last| last.points);
        let last = last.filter(|&last| members(last).all(|v| shadows.must_meet[v] & last == 0));
        followers.not_before(last.map_or(0, first_of))?;
        if let Some(last) = last {
            let is_earlier = |other: &mut Connector| shadows.compare(other.points, last).is_lt();
            self.followers.extract_if(start.., is_earlier).for_each(drop);
        }
        Ok(())
    }

    fn with_lines_of(&self, connector: Connector, mut broods: Broods) -> Broods {
        for i in members(connector.touched & broods.without_line) {
            let brood = self.shadows.sets[i];
            let line = brood & connector.points;
            broods.without_line ^= u64::from(has_several(line)) << i;
            broods.split |= u64::from(has_several(line) && line != brood) << i;
        }
        broods
    }

    /// Whether `room` more connectors may be enough for the `broods` that are split.
    fn may_be_finished(&self, demands: Demands, broods: Broods, room: usize) -> bool {
        let Some(last) =
            self.chosen.connectors.last().filter(|_| broods.split != 0 && demands.is_pruned)
        else {
            return true;
        };
        let is_enough = |i: usize| {
            let brood = self.shadows.sets[i];
            let longest = match self.chosen.connectors[0].points {
                _ if demands.two_of_a_brood => 2,
                // Where all points are twins, the first connector of a least set is a largest.
                first if self.twins[0] == Twins::of_class(self.shadows.all) => size(first),
                _ => size(brood) - 1,
            };
            (broods.planes >> i & 1 == 0 || may_be_in_a_plane(last.points, brood))
                && may_be_finished(&self.chosen, brood, longest, room)
        };
        members(broods.split).all(is_enough)
            && (!demands.is_modular() || is_projective(&self.chosen))
    }

    /// Where not all siblings meet, enough of them must: in a semimodular lattice, the elements two levels
    /// under any element are connected by siblings.
    fn connects_each_brood(&self) -> bool {
        let mut broods = members(self.shadows.broods).map(|i| self.shadows.sets[i]);
        broods.all(|brood| reached(&self.chosen.met, first_of(brood), brood) == brood)
    }
}
