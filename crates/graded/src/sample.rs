//! How much lies below some frontiers, from a sample. No count depends on it, so it may use floats,
//! chance and the clock.
//!
//! The tree of the levels is searched one depth at a time. Where a depth has more branches than there
//! is time for, some are drawn, and each stands for the others too. That gives an unbiased estimate
//! of any sum over the tree (D. E. Knuth, Math. Comp. 29, 1975, with many paths at once).

use std::time::Duration;

use rank3_core::Cancellation;

use crate::branches::Branch;
use crate::clock::{Clock, WORK_OF_LEVEL, WORK_OF_STEP};
use crate::error::{Error, was_broken_off};
use crate::frontier::{Words, points_of};
use crate::rule::Rule;
use crate::search::{Guide, Room, Search, Turn};

/// So many are looked at even when the time is up.
const FEWEST: usize = 4;
/// The most levels of one stem whose frontiers are kept.
const KEPT_OF_STEM: usize = 32;
/// The most steps in the search for any one level.
const STEPS_TO_ANY: usize = 10_000;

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

pub(crate) struct Sampler<'a> {
    pub(crate) rule: Rule,
    pub(crate) clock: &'a Clock,
    pub(crate) search: Box<dyn Search>,
    /// That of the random numbers.
    state: u64,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(rule: Rule, clock: &'a Clock, cancellation: &Cancellation) -> Self {
        Self { rule, clock, search: rule.search(cancellation), state: 1 }
    }

    /// The next levels below `above`, with these `sizes` still to come, and the seconds that it takes to
    /// list them all. Looks for about `patience`, and stops early once the seconds pass `most`.
    pub(crate) fn levels(
        &mut self,
        above: &Sample,
        sizes: &[usize],
        patience: Duration,
        most: f64,
    ) -> Result<(Sample, f64), Error> {
        let mut below = Sample { frontiers: Vec::new() };
        let seconds = self.search(above, sizes, patience, most, |found, multiplicity| {
            let each = multiplicity * found.levels / found.kept.len() as f64;
            below.frontiers.extend(found.kept.drain(..).map(|frontier| (frontier, each)));
        })?;
        if below.frontiers.is_empty()
            && let Some((first, _)) = above.frontiers.first()
        {
            below.frontiers.extend(self.any_below(first, sizes)?.map(|any| (any, above.number())));
        }
        Ok((below, seconds))
    }

    /// For a search that met no level. Without a class there always is one, and it comes first: an element
    /// under all points, and loners.
    fn any_below(&mut self, above: &Words, sizes: &[usize]) -> Result<Option<Box<Words>>, Error> {
        let mut below = None;
        let mut steps = 0..STEPS_TO_ANY;
        let guide = Guide::new(0, |_, _| steps.next().map_or(Turn::Skip, |_| Turn::Take));
        was_broken_off(self.search.levels(above, Room::Sizes(sizes), guide, &mut |level| {
            below = Some(level.frontier()?.into());
            Err(Error::ENOUGH)
        }))?;
        Ok(below)
    }

    /// The same for last levels, which have no frontier, and so only a number.
    pub(crate) fn last_levels(
        &mut self,
        above: &Sample,
        atoms: usize,
        patience: Duration,
        most: f64,
    ) -> Result<(f64, f64), Error> {
        let mut number = 0.0;
        let add = |found: &mut Found, multiplicity| number += multiplicity * found.levels;
        let seconds = self.search(above, &[atoms], patience, most, add)?;
        Ok((number, seconds))
    }

    /// Hands `visit` what some stems have, each with the number of stems that it stands for.
    fn search(
        &mut self,
        above: &Sample,
        sizes: &[usize],
        patience: Duration,
        most: f64,
        mut visit: impl FnMut(&mut Found, f64),
    ) -> Result<f64, Error> {
        let mut seconds = 0.0;
        let mut branches = Vec::from_iter((0..above.frontiers.len()).map(Branch::root));
        let mut multiplicities = above.multiplicities();
        // Each turn takes the branches of one depth, and leaves those of the next.
        while !branches.is_empty() && seconds <= most {
            let order = self.shuffled(&multiplicities);
            let start = self.clock.now();
            let mut looked_at = Vec::new();
            let mut alive = 0;
            for &(position, _) in &order {
                let branch = &branches[position];
                let frontier = &above.frontiers[branch.frontier].0;
                looked_at.push(self.look_at(branch, frontier, sizes)?);
                // Most branches are empty or soon end, and a search that met no other would die out.
                alive += usize::from(looked_at.last().is_some_and(|found| !found.grown.is_empty()));
                let slices = if alive < FEWEST { 8 } else { 1 };
                if looked_at.len() >= FEWEST
                    && self.clock.now() - start > slices * patience / sizes[0] as u32
                {
                    break;
                }
            }
            branches.clear();
            multiplicities.clear();
            for (multiplicity, mut found) in
                multiplicities_of_first(&order, looked_at.len()).zip(looked_at)
            {
                seconds += multiplicity * found.time.as_secs_f64();
                visit(&mut found, multiplicity);
                multiplicities.extend(std::iter::repeat_n(multiplicity, found.grown.len()));
                branches.extend(found.grown);
            }
        }
        Ok(seconds)
    }

    fn look_at(&mut self, branch: &Branch, above: &Words, sizes: &[usize]) -> Result<Found, Error> {
        let mut kept = Vec::new();
        let mut grown = Vec::new();
        let mut levels = 0.0;
        let clock = self.clock;
        let mut start = clock.now();
        let guide = branch.splitting(&mut grown, || start = clock.now());
        let made = if let &[atoms] = sizes {
            levels = self.search.last_levels(above, atoms, guide)?[atoms] as f64;
            // The loners of a last level take little time, or are counted.
            levels.min(10.0)
        } else {
            self.search.levels(above, Room::Sizes(sizes), guide, &mut |level| {
                levels += 1.0;
                let below = level.frontier()?;
                // Each level so far is among those kept with the same chance.
                if kept.len() < KEPT_OF_STEM {
                    kept.push(below.into());
                } else if let Some(other) =
                    kept.get_mut((chance(&mut self.state) * levels) as usize)
                {
                    *other = below.into();
                }
                Ok(())
            })?;
            levels
        };
        // A search goes through the sets of a few points, and the steps that can follow are among those.
        let steps = 1 + grown.len() as u64 + (1 << points_of(above).min(16)) / 32;
        clock.charge(WORK_OF_LEVEL * made as u64 + WORK_OF_STEP * steps);
        Ok(Found { time: clock.now() - start, levels, kept, grown })
    }

    /// The number of last levels of so many `atoms` below all that `sample` stands for, and the seconds that it
    /// takes to count them, where that needs no tree.
    pub(crate) fn counted(
        &mut self,
        sample: &Sample,
        atoms: usize,
        patience: Duration,
    ) -> Result<(f64, f64), Error> {
        let order = self.shuffled(&sample.multiplicities());
        let start = self.clock.now();
        let mut values = Vec::new();
        for &(position, _) in &order {
            let (begun, work) = (self.clock.now(), self.search.work());
            let count = self.search.count(&sample.frontiers[position].0, atoms)?;
            self.clock.charge(WORK_OF_STEP + self.search.work() - work);
            values.push((count as f64, (self.clock.now() - begun).as_secs_f64()));
            // A single one can take a second.
            if self.clock.now() - start > patience * if values.len() < FEWEST { 8 } else { 1 } {
                break;
            }
        }
        let multiplicities = multiplicities_of_first(&order, values.len());
        let add = |sums: (f64, f64), (&(count, seconds), multiplicity): (&(f64, f64), f64)| {
            (sums.0 + count * multiplicity, sums.1 + seconds * multiplicity)
        };
        Ok(values.iter().zip(multiplicities).fold((0.0, 0.0), add))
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
        let mut waits = Vec::from_iter(
            multiplicities
                .iter()
                .map(|multiplicity| -libm::log(chance(&mut self.state)) / multiplicity)
                .zip(0..),
        );
        waits.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        waits.into_iter().map(|(_, position)| (position, multiplicities[position])).collect()
    }
}

/// What the first `drawn` of `order` stand for: each for itself, and for an equal share of the rest.
fn multiplicities_of_first(order: &[(usize, f64)], drawn: usize) -> impl Iterator<Item = f64> {
    let rest: f64 = order[drawn..].iter().map(|(_, multiplicity)| multiplicity).sum();
    order[..drawn].iter().map(move |(_, multiplicity)| multiplicity + rest / drawn as f64)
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
