//! How much lies below some frontiers, from a sample. No count depends on it, so it may use floats and
//! chance. But it is the same on every machine: its times are counted work, and its logarithms are those of `libm`.
//!
//! The tree of the levels is searched one depth at a time. Where a depth has more branches than there
//! is time for, some are drawn, and each stands for the others too. That gives an unbiased estimate
//! of any sum over the tree (D. E. Knuth, Math. Comp. 29, 1975, with many paths at once).

use std::collections::BTreeMap;
use std::time::Duration;

use rank3_core::{Cancellation, Claim};

use crate::branches::Branch;
use crate::error::{Error, Result, was_broken_off};
use crate::frontier::{Words, points_of};
use crate::known::bytes_of_entry;
use crate::plain::FEW_ATOMS;
use crate::rule::Rule;
use crate::search::{Guide, Room, Search, Turn};
use crate::work::Work;

/// So many are looked at even when the time is up.
const FEWEST: usize = 4;
/// The most levels of one stem whose frontiers are kept.
const KEPT_OF_STEM: usize = 32;
/// The most steps in the search for any one level.
const STEPS_TO_ANY: usize = 10_000;
/// With its stem, and its places in the lists of one depth.
const BYTES_OF_BRANCH: u64 = 250;

/// Some frontiers that stand for more.
pub(crate) struct Sample {
    /// Each with its *multiplicity*: the number that it stands for.
    pub(crate) frontiers: Vec<(Box<Words>, f64)>,
}

impl Sample {
    pub(crate) fn first(rule: Rule, coatoms: usize) -> Self {
        Self { frontiers: vec![(rule.first(coatoms), 1.0)] }
    }

    fn multiplicities(&self) -> Vec<f64> {
        self.frontiers.iter().map(|&(_, multiplicity)| multiplicity).collect()
    }

    /// Those of each frontier, or 0 if there is none.
    pub(crate) fn points(&self) -> usize {
        self.frontiers.first().map_or(0, |(frontier, _)| points_of(frontier))
    }

    /// The number that all stand for.
    pub(crate) fn number(&self) -> f64 {
        self.frontiers.iter().map(|(_, multiplicity)| multiplicity).sum()
    }
}

/// A number of levels, and the seconds that it takes to list or count them.
#[derive(Default)]
pub(crate) struct Estimate {
    pub(crate) number: f64,
    pub(crate) seconds: f64,
}

impl Estimate {
    fn add(&mut self, multiplicity: f64, levels: f64, time: Duration) {
        self.number += multiplicity * levels;
        self.seconds += multiplicity * time.as_secs_f64();
    }
}

pub(crate) struct Sampler<'a> {
    pub(crate) rule: Rule,
    pub(crate) search: Box<dyn Search + 'a>,
    /// That of its search.
    pub(crate) clock: Work<'a>,
    /// About how long it may look at one level.
    pub(crate) patience: Duration,
    /// A search stops early once it knows that the work would take more seconds than these.
    pub(crate) most_seconds: f64,
    /// For all frontiers and branches that it has kept.
    pub(crate) claim: Claim,
    /// That of the random numbers.
    pub(crate) state: u64,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(rule: Rule, patience: Duration, cancellation: &Cancellation) -> Self {
        let clock = Work::default();
        let search = rule.search_with(clock.clone(), cancellation);
        let (claim, most_seconds) = (cancellation.claim(), f64::MAX);
        Self { rule, search, clock, claim, patience, most_seconds, state: 1 }
    }

    /// The next levels below `above`, with these `sizes` still to come, and the seconds that it takes to list them all.
    ///
    /// A search easily misses the few subtrees that hold most of the levels. So where Burnside's lemma soon
    /// gives their number, the search only says what each one costs.
    pub(crate) fn levels(&mut self, above: &Sample, sizes: &[usize]) -> Result<(Sample, f64)> {
        let Self { rule, patience, .. } = *self;
        let (mut levels, Estimate { seconds, .. }) = self.search(above, sizes, patience / 2)?;
        if levels.frontiers.is_empty()
            && let Some((first, _)) = above.frontiers.first()
        {
            levels.frontiers.extend(self.any_below(first, sizes)?.map(|any| (any, above.number())));
        }
        if seconds > self.most_seconds || levels.frontiers.is_empty() {
            return Ok((levels, seconds));
        }
        let points = above.points();
        let size = sizes[0];
        let are_coatoms =
            matches!(&above.frontiers[..], [(only, _)] if *only == rule.first(points));
        let number = if are_coatoms && points > size && rule.needs_no_tree(size, points) {
            // These are lattices of rank 3, and as many as their duals.
            self.counted(&Sample::first(rule, size), points, patience)?.number
        } else if rule.needs_no_tree(points + 1, size) && seconds > patience.as_secs_f64() {
            // On the most points that it takes, the lemma is too slow for a glance.
            self.counted(above, size, patience / 4)?.number
        } else {
            levels.number()
        };
        let factor = number / levels.number();
        levels.frontiers.iter_mut().for_each(|(_, multiplicity)| *multiplicity *= factor);
        Ok((levels, seconds * factor))
    }

    /// For a search that met no level. Without a class there always is one, and it comes first: an element
    /// under all points, and loners.
    fn any_below(&mut self, above: &Words, sizes: &[usize]) -> Result<Option<Box<Words>>> {
        let mut below = None;
        let mut steps = 0..STEPS_TO_ANY;
        let guide = Guide::new(0, |_, _| steps.next().map_or(Turn::Skip, |_| Turn::Take));
        was_broken_off(self.search.levels(above, Room::Sizes(sizes), guide, &mut |level| {
            below = Some(level.frontier()?.into());
            Err(Error::ENOUGH)
        }))?;
        Ok(below)
    }

    /// The last levels of so many `atoms` below `above`. Where they need no tree, more than [`FEW_ATOMS`] are taken
    /// for that many: the work is the same, since it finds the whole series.
    pub(crate) fn last_levels(&mut self, above: &Sample, atoms: usize) -> Result<Estimate> {
        if self.rule.needs_no_tree(above.points(), atoms) {
            return self.counted(above, atoms.min(FEW_ATOMS), self.patience);
        }
        // Even one whole search can take minutes.
        Ok(self.search(above, &[atoms], self.patience)?.1)
    }

    /// Looks at some stems, each of which stands for others. Last levels have no frontier, and so give no sample.
    fn search(
        &mut self,
        above: &Sample,
        sizes: &[usize],
        patience: Duration,
    ) -> Result<(Sample, Estimate)> {
        let mut each = patience;
        loop {
            let start = self.clock.now();
            let (sample, estimate, is_whole) = self.by_depths(above, sizes, each)?;
            // The tree may have far fewer depths than the level has elements, or the search may have died out.
            let spent = self.clock.now() - start;
            if is_whole || 3 * spent >= patience || estimate.seconds > self.most_seconds {
                return Ok((sample, estimate));
            }
            each *= (patience.as_nanos() / spent.as_nanos().max(1)).min(16) as u32;
        }
    }

    /// The same, where each element of the level has an equal share of the `patience`. Says too whether it has looked at all stems.
    fn by_depths(
        &mut self,
        above: &Sample,
        sizes: &[usize],
        patience: Duration,
    ) -> Result<(Sample, Estimate, bool)> {
        let mut is_whole = true;
        let mut frontiers = Vec::new();
        let mut estimate = Estimate::default();
        let mut branches = Vec::from_iter((0..above.frontiers.len()).map(Branch::root));
        let mut multiplicities = above.multiplicities();
        // Each turn takes the branches of one depth, and leaves those of the next.
        while !branches.is_empty() && estimate.seconds <= self.most_seconds {
            let favours = self.favours(above, &branches, &multiplicities);
            multiplicities.iter_mut().zip(&favours).for_each(|(chance, favour)| *chance *= favour);
            let order = self.shuffled(&multiplicities);
            let start = self.clock.now();
            let mut looked_at = Vec::new();
            let mut alive = 0;
            // One with a rare large group can take a thousand times as long as the others. It must not cut the sample
            // short, and it stands only for itself: the others take at most the `usual` time.
            let (mut slowest, mut usual) = (Duration::ZERO, Duration::ZERO);
            for &(position, _) in &order {
                let branch = &branches[position];
                let found = self.look_at(branch, &above.frontiers[branch.frontier].0, sizes)?;
                // Most branches are empty or soon end, and a search that met no other would die out.
                alive += usize::from(!found.grown.is_empty());
                (slowest, usual) = (slowest.max(found.time), usual.max(slowest.min(found.time)));
                if order.len() == 1 {
                    usual = slowest;
                }
                looked_at.push(found);
                let slices = if alive < FEWEST { 8 } else { 1 };
                let is_late = self.clock.now() - start - (slowest - usual)
                    > slices * patience / sizes[0] as u32;
                if is_late && looked_at.len() >= FEWEST {
                    break;
                }
            }
            is_whole &= looked_at.len() == order.len();
            branches.clear();
            multiplicities.clear();
            for ((found, favoured), &(position, _)) in
                standing_for_all(looked_at, &order).zip(&order)
            {
                let multiplicity = favoured / favours[position];
                estimate.add(multiplicity, found.levels, found.time.min(usual));
                estimate.seconds += found.time.saturating_sub(usual).as_secs_f64();
                let each = multiplicity * found.levels / found.kept.len() as f64;
                frontiers.extend(found.kept.into_iter().map(|frontier| (frontier, each)));
                multiplicities.extend(std::iter::repeat_n(multiplicity, found.grown.len()));
                branches.extend(found.grown);
            }
        }
        Ok((Sample { frontiers }, estimate, is_whole))
    }

    /// How much more often each of `branches` is drawn than its multiplicity says. In a class most end soon, and
    /// nearly all the work grows from a few rare kinds, so the rare are favoured.
    fn favours(&self, above: &Sample, branches: &[Branch], multiplicities: &[f64]) -> Vec<f64> {
        let kind = |branch: &Branch| (branch.kind(), above.frontiers[branch.frontier].0.len());
        let mut by_kind = BTreeMap::<_, f64>::new();
        for (branch, multiplicity) in branches.iter().zip(multiplicities) {
            *by_kind.entry(kind(branch)).or_default() += multiplicity;
        }
        by_kind.values_mut().for_each(|number| *number = libm::pow(*number, -0.4));
        branches.iter().map(|branch| by_kind[&kind(branch)]).collect()
    }

    fn look_at(&mut self, branch: &Branch, above: &Words, sizes: &[usize]) -> Result<Found> {
        let mut kept = Vec::<Box<Words>>::new();
        let mut grown = Vec::new();
        let mut levels = 0.0;
        let clock = &self.clock;
        let mut start = clock.now();
        let guide = branch.splitting(&mut grown, || start = clock.now());
        if let &[atoms] = sizes {
            levels = self.search.last_levels(above, atoms, guide)?[atoms] as f64;
        } else {
            self.search.levels(above, Room::Sizes(sizes), guide, &mut |level| {
                levels += 1.0;
                let below = level.frontier()?;
                // Each level so far is among those kept with the same chance.
                if kept.len() < KEPT_OF_STEM {
                    kept.push(below.into());
                } else if let place @ ..KEPT_OF_STEM = (chance(&mut self.state) * levels) as usize {
                    kept[place] = below.into();
                }
                Ok(())
            })?;
        }
        let of_kept: u64 = kept.iter().map(|frontier| bytes_of_entry(frontier, 0)).sum();
        self.claim.add(of_kept + BYTES_OF_BRANCH * (1 + grown.len() as u64))?;
        Ok(Found { time: clock.now() - start, levels, kept, grown })
    }

    /// The last levels of so many `atoms` below `above`, where they need no tree.
    fn counted(&mut self, above: &Sample, atoms: usize, patience: Duration) -> Result<Estimate> {
        let order = self.shuffled(&above.multiplicities());
        let start = self.clock.now();
        let mut values = Vec::new();
        for &(position, _) in &order {
            let begun = self.clock.now();
            let count = self.search.count(&above.frontiers[position].0, atoms)?;
            values.push((count as f64, self.clock.now() - begun));
            // A single one can take a second.
            if self.clock.now() - start > patience * if values.len() < FEWEST { 8 } else { 1 } {
                break;
            }
        }
        let mut estimate = Estimate::default();
        for ((count, time), multiplicity) in standing_for_all(values, &order) {
            estimate.add(multiplicity, count, time);
        }
        Ok(estimate)
    }

    /// The positions of some frontiers of `sample`, such that each stands for about as many.
    pub(crate) fn evenly(&mut self, sample: &Sample) -> Vec<usize> {
        let mean = sample.number() / sample.frontiers.len() as f64;
        let mut positions = Vec::from_iter(self.drawn(sample));
        positions
            .retain(|&position| sample.frontiers[position].1 >= mean * chance(&mut self.state));
        positions
    }

    /// The positions of the frontiers of `sample`, as they are drawn one by one with chances by multiplicity.
    pub(crate) fn drawn(&mut self, sample: &Sample) -> impl Iterator<Item = usize> + use<> {
        self.shuffled(&sample.multiplicities()).into_iter().map(|(position, _)| position)
    }

    /// The positions with their `multiplicities`, as they are drawn one by one with chances by multiplicity.
    fn shuffled(&mut self, multiplicities: &[f64]) -> Vec<(usize, f64)> {
        let wait = |multiplicity| -libm::log(chance(&mut self.state)) / multiplicity;
        let mut waits = Vec::from_iter(multiplicities.iter().map(wait).zip(0..));
        waits.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        waits.into_iter().map(|(_, position)| (position, multiplicities[position])).collect()
    }
}

/// The `values` of the first of `order`, with what each stands for: for itself, and for an equal share of the rest.
fn standing_for_all<T>(values: Vec<T>, order: &[(usize, f64)]) -> impl Iterator<Item = (T, f64)> {
    let rest: f64 = order[values.len()..].iter().map(|(_, multiplicity)| multiplicity).sum();
    let share = rest / values.len() as f64;
    values.into_iter().zip(order).map(move |(value, (_, own))| (value, own + share))
}

/// The next number between 0 and 1 from a linear congruential generator.
fn chance(state: &mut u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    ((*state >> 12) as f64 + 0.5) / (1u64 << 52) as f64
}

/// What the stem of one branch has.
struct Found {
    time: Duration,
    levels: f64,
    /// The frontiers of some of those levels.
    kept: Vec<Box<Words>>,
    grown: Vec<Branch>,
}
