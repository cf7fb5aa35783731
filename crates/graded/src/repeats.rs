//! How many different frontiers some levels have, from a sample. No count depends on it.
//!
//! While the number n of levels grows a little, that of their frontiers grows like a power of n. The
//! exponent is 1 at first, when all are new, and sinks to 0 as more and more of them come again. We
//! measure it at the end of the sample, and let it sink on at the pace that whole counts show.

use rank3_core::Claim;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result, was_broken_off};
use crate::frontier::Words;
use crate::known::bytes_of_entry;
use crate::rule::Rule;
use crate::sample::{Sample, Sampler};
use crate::search::{Guide, Room, Turn, Visit};

/// Each time that the levels double, the odds that the exponent stands for fall by this factor.
const PACE: f64 = 0.72;
/// Where next to none came again, the sample says nothing, and we take this exponent.
const STEEPEST: f64 = 0.97;

#[derive(Default)]
pub(crate) struct Repeats {
    /// Each with whether it came only once.
    frontiers: FxHashMap<Box<Words>, bool>,
    /// The levels that were seen, and those that they are a sample of.
    seen: u64,
    all: f64,
}

impl Repeats {
    /// `levels` is a sample of those below `above`, with these `sizes` still to come. All would take
    /// these `seconds`.
    pub(crate) fn among(
        sampler: &mut Sampler,
        above: &Sample,
        sizes: &[usize],
        levels: &Sample,
        seconds: f64,
    ) -> Result<Self> {
        let mut repeats = Self { all: levels.number(), ..Self::default() };
        // To list whole trees meets more levels in the same time, if there is time for enough trees.
        if seconds / above.number() * above.number().min(30.0) <= sampler.patience.as_secs_f64() {
            repeats.add_trees(sampler, above, sizes)?;
        }
        if repeats.seen == 0 {
            repeats.all = levels.number();
            for position in sampler.evenly(levels) {
                let frontier = sampler.search.normalised(&levels.frontiers[position].0);
                repeats.add(frontier, &sampler.claim)?;
            }
        }
        Ok(repeats)
    }

    /// Adds all levels below some frontiers of `above`.
    fn add_trees(&mut self, sampler: &mut Sampler, above: &Sample, sizes: &[usize]) -> Result<()> {
        let clock = sampler.clock.clone();
        let patience = sampler.patience;
        let start = clock.now();
        let mut trees = 0.0;
        for position in sampler.drawn(above) {
            // The tree may be far larger than it looked, and may have few levels for all that.
            let is_late = || clock.now() - start > 3 * patience;
            let guide = Guide::new(0, |_, _| if is_late() { Turn::Skip } else { Turn::Take });
            let frontier = &above.frontiers[position].0;
            let visit: &mut Visit = &mut |level| {
                self.add(level.normal_frontier()?, &sampler.claim)?;
                if is_late() { Err(Error::ENOUGH) } else { Ok(()) }
            };
            was_broken_off(sampler.search.levels(frontier, Room::Sizes(sizes), guide, visit))?;
            trees += f64::from(!is_late());
            if clock.now() - start > patience {
                break;
            }
        }
        // If every tree was listed, the number is known.
        if trees >= above.number() {
            self.all = self.seen as f64;
        }
        Ok(())
    }

    fn add(&mut self, frontier: &Words, claim: &Claim) -> Result<()> {
        match self.frontiers.get_mut(frontier) {
            Some(is_single) => *is_single = false,
            None => {
                claim.add(bytes_of_entry(frontier, 0))?;
                self.frontiers.insert(frontier.into(), true);
            }
        }
        self.seen += 1;
        Ok(())
    }

    pub(crate) fn mean(&self, bytes: impl Fn(&Words) -> u64) -> f64 {
        let sum: u64 = self.frontiers.keys().map(|frontier| bytes(frontier)).sum();
        sum as f64 / self.frontiers.len().max(1) as f64
    }

    /// The frontiers that must be worked out, if only the first `most_known` are remembered.
    pub(crate) fn worked_out(self, rule: Rule, most_known: f64) -> Sample {
        let mut levels = self.seen as f64;
        let mut frontiers = self.frontiers.len() as f64;
        // The next level is new with the chance that one of those seen came only once (Good and Turing).
        let singles = self.frontiers.values().filter(|&&is_single| is_single).count();
        let mut exponent = (singles as f64 / frontiers).min(STEEPEST);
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
        let frontiers = self.frontiers.into_keys().map(|frontier| (frontier, multiplicity));
        Sample { frontiers: rule.sorted(frontiers) }
    }
}
