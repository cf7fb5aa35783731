//! How many different frontiers some levels have, from a sample. No count depends on it.
//!
//! While the number n of levels grows a little, that of their frontiers grows like a power of n. The
//! exponent is 1 at first, when all are new, and sinks to 0 as more and more of them come again. We
//! measure it at the end of the sample, and let it sink on at the pace that whole counts show.

use std::cell::Cell;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::clock::WORK_OF_LEVEL;
use crate::error::Error;
use crate::rule::{Frontier, Guide, Level, Room, Rule, Turn};
use crate::sample::{Sample, Sampler};

/// Each time that the levels double, the odds that the exponent stands for fall by this factor.
const PACE: f64 = 0.78;
/// Where next to none came again, the sample says nothing, and we take this exponent.
const STEEPEST: f64 = 0.97;

#[derive(Default)]
pub(crate) struct Repeats<F> {
    frontiers: FxHashSet<F>,
    /// The levels that were seen, and those that they are a sample of.
    seen: u64,
    all: f64,
    /// The numbers of frontiers after 1, 2, 4, ... levels.
    history: Vec<usize>,
}

impl<F: Frontier> Repeats<F> {
    /// `levels` is a sample of those below `above`, with these `sizes` still to come. All would take
    /// these `seconds`.
    pub(crate) fn among<R: Rule<Frontier = F>>(
        sampler: &mut Sampler<'_, R>,
        above: &Sample<F>,
        sizes: &[usize],
        levels: &Sample<F>,
        seconds: f64,
        patience: Duration,
    ) -> Result<Self, Error> {
        let mut repeats = Self { all: levels.number(), ..Self::default() };
        let mut below = F::default();
        let rule = sampler.rule;
        // To list whole trees meets more levels in the same time, if there is time for enough trees.
        if seconds / above.number() * above.number().min(30.0) > patience.as_secs_f64() {
            repeats.add_some(sampler, levels);
            return Ok(repeats);
        }
        let clock = sampler.clock;
        let start = clock.now();
        let mut trees = 0.0;
        for position in sampler.drawn(above) {
            let frontier = &above.frontiers[position].0;
            // The tree may be far larger than it looked, and may have few levels for all that.
            let is_late = Cell::new(false);
            let looks = Cell::new(0u64);
            let goes_on = || {
                looks.set(looks.get() + 1);
                clock.charge(WORK_OF_LEVEL);
                if looks.get().is_multiple_of(64) && clock.now() - start > 3 * patience {
                    is_late.set(true);
                }
                !is_late.get()
            };
            let follow = |_, _| if goes_on() { Turn::Take } else { Turn::Skip };
            let guide = Guide { fewest_steps: 0, follow };
            let add = |mut level: R::Level<'_>| {
                level.frontier(&mut below)?;
                rule.normalise(&mut below);
                repeats.add(&below);
                if goes_on() { Ok(()) } else { Err(Error::ENOUGH) }
            };
            let Sampler { search, cancellation, .. } = sampler;
            match rule.some_levels(search, frontier, Room::Sizes(sizes), cancellation, guide, add) {
                Ok(()) | Err(Error::ENOUGH) if is_late.get() => break,
                listed => listed?,
            }
            trees += 1.0;
            if clock.now() - start > patience {
                break;
            }
        }
        if repeats.seen == 0 {
            repeats.add_some(sampler, levels);
            return Ok(repeats);
        }
        // If every tree was listed, the number is known.
        Ok(if trees >= above.number() {
            Self { all: repeats.seen as f64, ..repeats }
        } else {
            repeats
        })
    }

    /// Adds some of the sample of the `levels`.
    fn add_some<R: Rule<Frontier = F>>(
        &mut self,
        sampler: &mut Sampler<'_, R>,
        levels: &Sample<F>,
    ) {
        for position in sampler.evenly(levels) {
            let mut frontier = levels.frontiers[position].0.clone();
            sampler.rule.normalise(&mut frontier);
            self.add(&frontier);
        }
    }

    fn add(&mut self, frontier: &F) {
        if !self.frontiers.contains(frontier) {
            self.frontiers.insert(frontier.clone());
        }
        self.seen += 1;
        if self.seen.is_power_of_two() {
            self.history.push(self.frontiers.len());
        }
    }

    /// The mean of `bytes` over the frontiers.
    pub(crate) fn mean(&self, bytes: impl FnMut(&F) -> u64) -> f64 {
        self.frontiers.iter().map(bytes).sum::<u64>() as f64 / self.frontiers.len().max(1) as f64
    }

    /// The frontiers that must be worked out, if only the first `most_known` are remembered.
    pub(crate) fn worked_out(self, most_known: f64) -> Sample<F> {
        let mut levels = self.seen as f64;
        let mut frontiers = self.frontiers.len() as f64;
        let earlier = self.history.len().saturating_sub(3);
        let growth = frontiers / self.history.get(earlier).map_or(1.0, |&then| then as f64);
        let span = (levels / (1u64 << earlier) as f64).max(2.0);
        let mut exponent = (libm::log(growth) / libm::log(span)).min(STEEPEST);
        while levels < self.all && frontiers < most_known {
            let odds = exponent / (1.0 - exponent) * PACE;
            let step = (self.all / levels).min(2.0);
            exponent = odds / (1.0 + odds);
            frontiers *= libm::pow(step, exponent);
            levels *= step;
        }
        // Once no more are remembered, the share of unknown ones stays as it is.
        let unknown = (self.all - levels).max(0.0) * exponent * frontiers / levels;
        let multiplicity = (frontiers + unknown) / self.frontiers.len() as f64;
        // The order of a hash table depends on the processor.
        let mut sorted = Vec::from_iter(self.frontiers);
        sorted.sort_unstable();
        Sample { frontiers: sorted.into_iter().map(|frontier| (frontier, multiplicity)).collect() }
    }
}
