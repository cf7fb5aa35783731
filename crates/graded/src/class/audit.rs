//! The check that a search has lost no level and repeated none, where a class has no duality to tell.
//!
//! Under a group G, the orbit of a thing has |G| / |its stabiliser| members. So if the search has one thing from each
//! orbit, those numbers add up to that of the *labelled* things, which is found without any group. That is tried on a
//! sample of the sets of connectors below a frontier, and of the placements of loners under one set. The samples are
//! chosen by hashes, so a count that is repeated makes the same checks. `moves.rs` has a check that needs no sample.

use num_bigint::BigInt;
use rank3_core::{Cancellation, members};

use super::frontier::Frontier;
use super::level::Below;
use super::moves::flow;
use super::orderly::{ConnectorSet, Orderly, VisitSet};
use super::outlook::Outlook;
use super::placements::{Placements, may_be_atoms};
use super::placing::some_levels;
use super::rule::Demands;
use super::twins::{MOST_POINTS, Permutation, size};
use crate::error::{Error, Result};
use crate::frontier::{Words, points_of};
use crate::search::{Guide, LEAST_SIZE, Level, Place, Room, Turn};
use crate::work::Work;

/// A search whose labelled sets are r times as many as its orbits is in the sample with a chance of 1 in r times this.
/// So the sample costs the same share of the time, whatever the groups.
const ONE_SEARCH_IN: u32 = 6;
const MOST_RATIO: u32 = 1024;
/// The labelled search has no bounds, so it may take so many times more steps than that ratio says.
const SLACK: u64 = 2;
/// With more points and more room than this, it could find too many connectors at one go.
const MOST_WIDTH: usize = 18;
const ONE_SET_IN: u32 = 16;
const MOST_PLACEMENTS: u32 = 100;

const WRONG_SETS: Error = Error::Inconsistent(
    "a level is lost or repeated: the orbits of its connectors do not add up to the labelled ones",
);
const WRONG_PLACEMENTS: Error = Error::Inconsistent(
    "a level is lost or repeated: the orbits of its loners do not add up to the labelled ones",
);

/// For a class that has no duals, and so no bounds on the loners.
pub(super) struct Audit {
    demands: Demands,
    /// Out of the linear spaces that it has seen.
    pub(super) flow: BigInt,
    /// Of the search in hand: its hash, and the largest r with which it is in the sample, or 0.
    hash: u32,
    ratio: u32,
    /// The sets that it has met, and by the number of connectors the members of their orbits.
    orbits: u64,
    in_orbits: Vec<u128>,
    labelled: Orderly<'static>,
    outlook: Outlook,
    below: Below,
    placements: Placements,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    frontier: Frontier,
    covers: Vec<(usize, usize)>,
}

impl Audit {
    pub(super) fn new(demands: Demands, cancellation: &Cancellation) -> Self {
        debug_assert!(!demands.is_modular());
        Self {
            demands,
            flow: BigInt::ZERO,
            hash: 0,
            ratio: 0,
            orbits: 0,
            in_orbits: Vec::new(),
            labelled: Orderly::new(
                Demands { is_pruned: false, ..demands },
                Work::default(),
                cancellation,
            ),
            outlook: Outlook::default(),
            below: Below::new(false, cancellation.claim()),
            placements: Placements::default(),
            scratch: Scratch::default(),
        }
    }

    /// [`Orderly::some_sets`], with the checks.
    pub(super) fn some_sets(
        &mut self,
        orderly: &mut Orderly,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        self.begin(above, room, guide.leads_everywhere());
        let work_before = orderly.work.done();
        orderly.some_sets(above, room, guide, &mut |set, guide| {
            // One with fewer connectors is only on the way, and belongs to another part.
            if set.connectors.len() >= guide.fewest_steps {
                self.see(set, room)?;
            }
            visit(set, guide)
        })?;
        self.end(above, room, orderly.work.done() - work_before)
    }

    /// Only a search that `is_whole` can be in the sample.
    fn begin(&mut self, above: &Words, room: Room<'_>, is_whole: bool) {
        let most = *room.sizes().end();
        self.hash = hash_of(most as u32, above.iter().map(|&word| word.into()));
        let ratio = (u32::MAX / ONE_SEARCH_IN / self.hash.max(1)).min(MOST_RATIO);
        self.ratio = if is_whole && most.min(points_of(above)) <= MOST_WIDTH { ratio } else { 0 };
        self.orbits = 0;
        self.in_orbits.clear();
    }

    fn see(&mut self, set: &ConnectorSet<'_>, room: Room<'_>) -> Result<()> {
        if self.demands.siblings_meet && set.above.shadows.is_empty() {
            self.flow += flow(set, *room.sizes().end());
        }
        if self.ratio > 0 && self.add_orbit(set).is_none() {
            self.ratio = 0;
        }
        self.orbits += 1;
        self.check_loners(set, room, hash_of(self.hash, [self.orbits as u32]))
    }

    /// After a search that took this much `work`.
    fn end(&mut self, above: &Words, room: Room<'_>, work: u64) -> Result<()> {
        let labelled = self.in_orbits.iter().fold(0, |sum, &sets| sets.saturating_add(sum));
        if self.ratio == 0 || labelled > u128::from(self.orbits.max(1)) * u128::from(self.ratio) {
            return Ok(());
        }
        self.check_sets(above, room, work.saturating_mul(SLACK * u64::from(self.ratio)))
    }

    /// Gives up if a number passes 128 bits.
    fn add_orbit(&mut self, set: &ConnectorSet<'_>) -> Option<()> {
        let sum = at(&mut self.in_orbits, set);
        *sum =
            sum.checked_add(product(set.above.factors())? / product(set.stabiliser.factors())?)?;
        Some(())
    }

    /// Finds the labelled sets, with the points in reverse order. Gives up after the `most_work`.
    fn check_sets(&mut self, above: &Words, room: Room<'_>, most_work: u64) -> Result<()> {
        let mut bare = Frontier::default();
        bare.assign(above);
        bare.cosets.clear();
        let points = bare.points;
        let reversal = Permutation::from_fn(|v| if v < points { points - 1 - v } else { v });
        bare.renumber(&reversal, std::iter::empty());

        let work = self.labelled.work.clone();
        let end = work.done().saturating_add(most_work);
        let guide = Guide::new(0, |_, _| if work.done() < end { Turn::Take } else { Turn::Skip });
        let mut labelled = Vec::new();
        let outcome =
            self.labelled.some_sets(bare.write(&mut Vec::new()), room, guide, &mut |set, _| {
                *at(&mut labelled, set) += 1;
                Ok(())
            });
        verdict(outcome, work.done() >= end || labelled == self.in_orbits, WRONG_SETS)
    }

    /// If the `hash` says so, lists the placements of some number of loners under `set`. Those of a last level must be
    /// as many as are counted. The orbits of any other must add up, by the groups of their own frontiers.
    fn check_loners(&mut self, set: &ConnectorSet<'_>, room: Room<'_>, hash: u32) -> Result<()> {
        let is_last = matches!(room, Room::Sizes([_]));
        if hash > u32::MAX / ONE_SET_IN || set.demands.two_under_each {
            return Ok(());
        }
        let connectors = set.connectors.len();
        let free = if set.demands.no_loners {
            0
        } else {
            MOST_POINTS.min(*room.sizes().end()) - connectors
        };
        let loners = hash as usize % (free + 1);
        let sizes = [connectors + loners, LEAST_SIZE];
        if sizes[0] < LEAST_SIZE || (is_last && !may_be_atoms(set)) {
            return Ok(());
        }
        let (room, expected) = match is_last {
            true => (
                Room::Sizes(&sizes[..1]),
                self.placements.counts(set, loners)?.get(loners).copied(),
            ),
            false => (Room::Sizes(&sizes), labelled_placements(set.under.len(), loners)),
        };
        let Some(expected) = expected else { return Ok(()) };
        let (mut listed, mut sum) = (0, 0u128);
        let Self { outlook, below, scratch, .. } = self;
        let outcome =
            some_levels(set, room, outlook, below, &mut Guide::everywhere(), &mut |level| {
                listed += 1;
                let members = if is_last { Some(1) } else { orbit_of(level, set, scratch)? };
                let longer = members.and_then(|members| sum.checked_add(members));
                sum = longer.filter(|_| listed <= MOST_PLACEMENTS).ok_or(Error::ENOUGH)?;
                Ok(())
            });
        verdict(outcome, sum == expected, WRONG_PLACEMENTS)
    }
}

/// The place of `set` among numbers that go by the number of connectors.
fn at<'a>(numbers: &'a mut Vec<u128>, set: &ConnectorSet<'_>) -> &'a mut u128 {
    numbers.resize(numbers.len().max(set.connectors.len() + 1), 0);
    &mut numbers[set.connectors.len()]
}

/// A second search that has run into a limit says nothing against the first.
fn verdict(outcome: Result<()>, agrees: bool, fault: Error) -> Result<()> {
    match outcome {
        Ok(()) if !agrees => Err(fault),
        Err(Error::OutOfReach(_)) => Ok(()),
        other => other,
    }
}

fn hash_of(first: u32, words: impl IntoIterator<Item = u32>) -> u32 {
    let step = |hash: u64, word: u32| (hash ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let hash = words.into_iter().fold(step(1, first), step);
    (step(hash >> 29 ^ hash, 0) >> 32) as u32
}

/// The ways to put so many `loners` under so many `points`, unless a step passes 128 bits.
fn labelled_placements(points: usize, loners: usize) -> Option<u128> {
    let step = |ways: u128, i: u128| Some(ways.checked_mul(points as u128 - 1 + i)? / i);
    (1..=loners as u128).try_fold(1, step)
}

fn product(mut factors: impl Iterator<Item = u64>) -> Option<u128> {
    factors.try_fold(1u128, |product, factor| product.checked_mul(factor.into()))
}

/// The members of the orbit of `level` under the stabiliser of its `set`, unless a number passes 128 bits.
///
/// The group of the new frontier is made of the symmetries that keep the level, and of the permutations of the loners
/// of each point. Only those symmetries are lost in it that fix each new element. So this checks that group too.
fn orbit_of(
    level: &mut dyn Level,
    set: &ConnectorSet<'_>,
    scratch: &mut Scratch,
) -> Result<Option<u128>> {
    let Scratch { frontier, covers } = scratch;
    let points = set.under.len();
    covers.clear();
    level.add_covers(Place { first_point: 0, first_new: MOST_POINTS }, covers);
    frontier.assign(level.frontier()?);
    let mut under = [0u64; MOST_POINTS];
    covers.iter().for_each(|&(element, v)| under[v] |= 1 << (element - MOST_POINTS));
    let loners = (0..points).flat_map(|v| 1..=(size(under[v]) - size(set.under[v])) as u64);

    // The twins of w that have the same elements under them as v has.
    let classes = &set.stabiliser.classes;
    let alike = |v: usize, w: usize| {
        let class = classes.iter().copied().find(|class| class >> w & 1 == 1);
        members(class.unwrap_or(1 << w)).filter(move |&u| under[u] == under[v])
    };
    let may_fix_all =
        |g: &&Permutation| (0..points).all(|v| alike(v, g.image(v)).count() == alike(v, v).count());
    let cosets = 1 + set.stabiliser.cosets.iter().filter(may_fix_all).count() as u64;
    let twins = (0..points).map(|v| alike(v, v).filter(|&u| u <= v).count() as u64);

    let all = product(set.stabiliser.factors().chain(loners));
    let keeping = product(frontier.factors().chain(twins).chain([cosets]));
    Ok(all.zip(keeping).map(|(all, keeping)| all / keeping))
}

#[cfg(test)]
mod tests {
    use rank3_core::LatticeClass;
    use rank3_core::LatticeClass::{Geometric, Semimodular};

    use super::*;
    use crate::class::ClassRule;
    use crate::rule::Rule;

    /// Shows the audit the sets below `above`, that at position `odd` so many `times`. Gives their number, the
    /// verdict of the labelled search, and the flow.
    fn planted(
        class: LatticeClass,
        (above, most): (&Words, usize),
        (odd, times): (usize, usize),
        ratio: u32,
    ) -> (usize, Result<()>, BigInt) {
        let demands = ClassRule::best(class).demands();
        let cancellation = &Cancellation::new();
        let mut audit = Audit::new(demands, cancellation);
        let room = Room::Sizes(&[most]);
        audit.begin(above, room, true);
        audit.ratio = ratio;
        let mut sets = 0;
        let show: &mut VisitSet = &mut |set, _| {
            sets += 1;
            (0..if sets - 1 == odd { times } else { 1 }).try_for_each(|_| audit.see(set, room))
        };
        let mut orderly = Orderly::new(demands, Work::default(), cancellation);
        orderly.some_sets(above, room, Guide::everywhere(), show).unwrap();
        (sets, audit.end(above, room, 1 << 30), audit.flow)
    }

    #[test]
    fn the_labelled_sets_show_each_set_that_is_lost_or_repeated() {
        let rule = Rule::InClass(ClassRule::best(Semimodular));
        let mut frontiers = Vec::<Box<Words>>::new();
        let cancellation = Cancellation::new();
        let mut search = rule.search(&cancellation);
        let keep = |below: &Words| {
            frontiers.push(below.into());
            Ok(())
        };
        search.each_frontier(&rule.first(4), Room::Sizes(&[6, 8]), keep).unwrap();
        let mut faults = 0;
        for above in &frontiers {
            let run = |odd, times| planted(Semimodular, (above, 8), (odd, times), MOST_RATIO);
            let (sets, sound, _) = run(0, 1);
            assert_eq!(sound, Ok(()));
            for odd in 0..sets {
                assert_eq!((run(odd, 0).1, run(odd, 2).1), (Err(WRONG_SETS), Err(WRONG_SETS)));
                faults += 1;
            }
        }
        assert!(faults > 50, "{faults}");
    }

    /// There are 24 linear spaces on 7 points (OEIS A001200).
    #[test]
    fn the_flow_shows_each_linear_space_that_is_lost_or_repeated() {
        let above = Rule::InClass(ClassRule::best(Geometric)).first(7);
        let flow = |odd, times| planted(Geometric, (&above, 21), (odd, times), 0).2;
        assert_eq!(planted(Geometric, (&above, 21), (0, 1), 0), (24, Ok(()), BigInt::ZERO));
        for odd in 0..24 {
            assert!(flow(odd, 0) != BigInt::ZERO && flow(odd, 2) != BigInt::ZERO, "{odd}");
        }
    }

    /// With little room some spaces have no move at all. `docs/proofs/classes.md` has these numbers.
    #[test]
    fn nearly_each_linear_space_has_a_flow() {
        let rule = ClassRule::best(Geometric);
        let (mut all, mut with_flow) = (0, 0);
        let count: &mut VisitSet = &mut |set, _| {
            all += 1;
            with_flow += usize::from(flow(set, 20) != BigInt::ZERO);
            Ok(())
        };
        let mut orderly = Orderly::new(rule.demands(), Work::default(), &Cancellation::new());
        let above = Rule::InClass(rule).first(10);
        orderly.some_sets(&above, Room::Sizes(&[20]), Guide::everywhere(), count).unwrap();
        assert_eq!((with_flow, all), (257, 261));
    }
}
