//! How much lies below some frontiers, from a sample. No count depends on it, so it may use floats,
//! chance and the clock.
//!
//! The tree of connectors is searched one depth at a time. Where a depth has more branches than there
//! is time for, some are drawn, and each stands for the others too. That gives an unbiased estimate
//! of any sum over the tree (D. E. Knuth, Math. Comp. 29, 1975, with many paths at once).

use std::time::{Duration, Instant};

use rank3_core::Cancellation;

use crate::branches::Branch;
use crate::error::Error;
use crate::frontier::Frontier;
use crate::level::Level;
use crate::orderly::Orderly;

/// So many are looked at even when the time is up.
const FEWEST: usize = 4;
/// The most levels of one stem whose frontiers are kept.
const KEPT_OF_STEM: usize = 32;

/// Some frontiers that stand for more.
pub(crate) struct Sample {
    /// Each with its *multiplicity*: the number that it stands for.
    pub(crate) frontiers: Vec<(Frontier, f64)>,
}

impl Sample {
    pub(crate) fn first(coatoms: usize) -> Self {
        Self { frontiers: vec![(Frontier::first(coatoms), 1.0)] }
    }

    fn multiplicities(&self) -> Vec<f64> {
        self.frontiers.iter().map(|&(_, multiplicity)| multiplicity).collect()
    }

    /// The number that all stand for.
    pub(crate) fn number(&self) -> f64 {
        self.frontiers.iter().map(|(_, multiplicity)| multiplicity).sum()
    }
}

pub(crate) struct Sampler<'a> {
    pub(crate) cancellation: &'a Cancellation,
    pub(crate) orderly: Orderly,
    scratch: Frontier,
    /// That of the random numbers.
    state: u64,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(cancellation: &'a Cancellation) -> Self {
        Self { cancellation, orderly: Orderly::default(), scratch: Frontier::default(), state: 1 }
    }

    /// The levels of this `size` below `above`, and the seconds that it takes to list them all.
    /// Looks for about `patience`, and stops early once the seconds pass `most`.
    pub(crate) fn levels(
        &mut self,
        above: &Sample,
        size: usize,
        patience: Duration,
        most: f64,
    ) -> Result<(Sample, f64), Error> {
        let mut below = Sample { frontiers: Vec::new() };
        let seconds =
            self.search(above, size, KEPT_OF_STEM, patience, most, |found, multiplicity| {
                let each = multiplicity * found.levels as f64 / found.kept.len() as f64;
                below.frontiers.extend(found.kept.drain(..).map(|frontier| (frontier, each)));
            })?;
        if below.frontiers.is_empty() {
            below.frontiers.push((self.any_below(&above.frontiers[0].0, size)?, above.number()));
        }
        Ok((below, seconds))
    }

    /// For a search that met no level. There always is one: an element under all points, and loners.
    fn any_below(&mut self, above: &Frontier, size: usize) -> Result<Frontier, Error> {
        let mut below = Frontier::default();
        let first = |level: Level<'_>| level.frontier(&mut below).and(Err(Error::ENOUGH));
        match self.orderly.each_level(above, size, self.cancellation, first) {
            Err(Error::ENOUGH) => Ok(below),
            other => other.and(Err(Error::Inconsistent("a frontier has no level below it"))),
        }
    }

    /// The same for levels that have no frontier, and so only a number.
    pub(crate) fn last_levels(
        &mut self,
        above: &Sample,
        size: usize,
        patience: Duration,
        most: f64,
    ) -> Result<(f64, f64), Error> {
        let mut number = 0.0;
        let add = |found: &mut Found, multiplicity| number += multiplicity * found.levels as f64;
        let seconds = self.search(above, size, 0, patience, most, add)?;
        Ok((number, seconds))
    }

    /// Hands `visit` what some stems have, each with the number of stems that it stands for.
    fn search(
        &mut self,
        above: &Sample,
        size: usize,
        most_kept: usize,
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
            let start = Instant::now();
            let mut looked_at = Vec::new();
            let mut alive = 0;
            for &(position, _) in &order {
                let branch = &branches[position];
                let frontier = &above.frontiers[branch.frontier].0;
                looked_at.push(self.look_at(branch, frontier, size, most_kept)?);
                // Most branches are empty or soon end, and a search that met no other would die out.
                alive += usize::from(looked_at.last().is_some_and(|found| !found.grown.is_empty()));
                let slices = if alive < FEWEST { 8 } else { 1 };
                if looked_at.len() >= FEWEST && start.elapsed() > slices * patience / size as u32 {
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

    fn look_at(
        &mut self,
        branch: &Branch,
        above: &Frontier,
        size: usize,
        most_kept: usize,
    ) -> Result<Found, Error> {
        let mut kept = Vec::new();
        let mut levels = 0;
        let mut start = Instant::now();
        let keep = |level: Level<'_>| {
            levels += 1;
            if most_kept == 0 {
                return Ok(());
            }
            level.frontier(&mut self.scratch)?;
            // Each level so far is among those kept with the same chance.
            if kept.len() < most_kept {
                kept.push(self.scratch.clone());
            } else if let Some(other) =
                kept.get_mut((chance(&mut self.state) * levels as f64) as usize)
            {
                other.clone_from(&self.scratch);
            }
            Ok(())
        };
        let arrive = || start = Instant::now();
        let grown =
            branch.split(above, size, &mut self.orderly, self.cancellation, arrive, keep)?;
        Ok(Found { time: start.elapsed(), levels, kept, grown })
    }

    /// The mean of what `measure` gives for the frontiers of `sample`, times their number.
    pub(crate) fn sum(
        &mut self,
        sample: &Sample,
        patience: Duration,
        mut measure: impl FnMut(&Frontier) -> Result<f64, Error>,
    ) -> Result<f64, Error> {
        let order = self.shuffled(&sample.multiplicities());
        let start = Instant::now();
        let mut values = Vec::new();
        for &(position, _) in &order {
            values.push(measure(&sample.frontiers[position].0)?);
            // A single one can take a second.
            if start.elapsed() > patience * if values.len() < FEWEST { 8 } else { 1 } {
                break;
            }
        }
        let multiplicities = multiplicities_of_first(&order, values.len());
        Ok(values
            .iter()
            .zip(multiplicities)
            .map(|(value, multiplicity)| value * multiplicity)
            .sum())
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
                .map(|multiplicity| -chance(&mut self.state).ln() / multiplicity)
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
    levels: u64,
    /// The frontiers of some of those levels.
    kept: Vec<Frontier>,
    grown: Vec<Branch>,
}
