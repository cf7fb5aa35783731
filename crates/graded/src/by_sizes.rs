//! The number of lattices with given level sizes.
//!
//! The upper parts are gathered by their frontiers, a level at a time, down to the last two levels.
//! The last but one is listed below each frontier, since its own frontiers may be too many to hold,
//! and the last is counted. Each of these rounds can be done in parts.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use num_bigint::BigUint;
use rank3_core::{Cancellation, Part};

use crate::branches::{Branch, cut};
use crate::error::Error;
use crate::known::{Known, MOST_BYTES_KNOWN};
use crate::rule::{Frontier, LastLevels, Level, Room, Rule, dealt_to};
use crate::upper_parts::UpperParts;
use crate::watch::{STEPS_OF_PART, Watch, steps_of_item};

/// The version of the parts of a count by levels. Parts of different versions do not add up.
///
/// They rest on the cut in `branches.rs`, on `dealt_to`, and on all that decides which frontiers a rule makes, in which
/// order and in which words: its search, its bounds and its renumbering. `tests/graded/pieces.rs` pins them.
pub const LEVELS_PIECES: u32 = 1;

/// What it takes to remember the number of last levels below one frontier.
pub(crate) const BYTES_OF_COUNT: u64 = 16;

/// A count whose first levels are gathered.
pub struct BySizes<R: Rule> {
    rule: R,
    sizes: Vec<usize>,
    /// The number of levels that are gathered. The coatoms always are, and else the last two are not.
    depth: usize,
    /// With their numbers of upper parts.
    frontiers: Vec<(R::Frontier, BigUint)>,
    /// What the parts of the next level have gathered so far, and may.
    bytes: AtomicU64,
    pub(crate) most_bytes: u64,
    /// The branches of the next level, by the number of parts. The first part to start cuts them.
    branches: Mutex<BTreeMap<u64, Arc<[Branch]>>>,
    /// Of the last level.
    counts: Known<u128>,
}

impl<R: Rule> BySizes<R> {
    /// Gathers at once as many levels as take at most `most_steps` new levels in all.
    pub fn new(
        rule: R,
        sizes: &[usize],
        mut most_steps: u64,
        cancellation: &Cancellation,
    ) -> Result<Self, Error> {
        rule.check_countable(sizes)?;
        let mut count = Self {
            rule,
            sizes: sizes.to_vec(),
            depth: 1,
            frontiers: vec![(Frontier::first(sizes[0]), BigUint::from(1u8))],
            bytes: 0.into(),
            most_bytes: u64::MAX,
            branches: Mutex::default(),
            counts: Known::new(BYTES_OF_COUNT, MOST_BYTES_KNOWN),
        };
        while !count.is_gathered() {
            let step = || {
                most_steps = most_steps.checked_sub(1).ok_or(Error::ENOUGH)?;
                Ok(())
            };
            match count.gather_with(Part::WHOLE, cancellation, step) {
                Err(Error::ENOUGH) => break,
                gathered => count.descend(vec![gathered?]),
            }
        }
        Ok(count)
    }

    /// Holds no more than this for frontiers. If those of a gathered level need more, it fails.
    pub fn within(self, most_bytes: u64) -> Self {
        let counts = Known::new(BYTES_OF_COUNT, most_bytes.min(MOST_BYTES_KNOWN));
        Self { most_bytes, counts, ..self }
    }

    /// The number of levels that are gathered.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether at most two levels are left, so that [`Self::part`] comes next.
    pub fn is_gathered(&self) -> bool {
        self.depth + 2 >= self.sizes.len()
    }

    /// Gathers the upper parts that have one more level, from the branches that fall to `part`.
    pub fn gather(&self, part: Part, watch: &dyn Watch) -> Result<UpperParts<R::Frontier>, Error> {
        self.gather_with(part, watch, || Ok(()))
    }

    fn gather_with(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut step: impl FnMut() -> Result<(), Error>,
    ) -> Result<UpperParts<R::Frontier>, Error> {
        let mut gathered = UpperParts::default();
        self.each_branch(part, watch, |walk, count| {
            walk.each_frontier(|below| {
                let is_new = gathered.add(below, count);
                if is_new && self.bytes.fetch_add(below.bytes(), Relaxed) > self.most_bytes {
                    return Err(Error::OutOfReach(
                        "the frontiers of one level do not fit the memory",
                    ));
                }
                step()
            })
        })?;
        Ok(gathered)
    }

    /// Goes one level down, with what all `parts` have gathered.
    pub fn descend(&mut self, parts: Vec<UpperParts<R::Frontier>>) {
        assert!(!self.is_gathered(), "the last two levels are not gathered");
        self.depth += 1;
        self.frontiers = UpperParts::sorted(parts);
        self.bytes = 0.into();
        self.branches = Mutex::default();
    }

    /// The lattices that one part of the last two levels adds.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<BigUint, Error> {
        assert!(self.is_gathered(), "all other levels come first");
        let atoms = self.sizes[self.sizes.len() - 1];
        let mut last_levels = self.rule.last_levels(watch.cancellation());
        if self.sizes.len() == 2 {
            let counts = last_levels.searched(&self.frontiers[0].0, atoms, dealt_to(part))?;
            return Ok(counts[atoms].into());
        }
        let mut key = Vec::new();
        let mut total = BigUint::ZERO;
        self.each_branch(part, watch, |walk, count| {
            let mut lower_parts = BigUint::ZERO;
            walk.each_frontier(|below| {
                lower_parts +=
                    self.counts.get_or(below, &mut key, || last_levels.count(below, atoms))?;
                Ok(())
            })?;
            total += lower_parts * count;
            Ok(())
        })?;
        Ok(total)
    }

    /// Hands `visit` the branches of `part` in the next level, each with its number of upper parts.
    pub(crate) fn each_branch(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut visit: impl FnMut(Walk<'_, R>, &BigUint) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cancellation = watch.cancellation();
        let branches = self.branches(part.modulus(), cancellation)?;
        let ours = branches.iter().skip(part.residue() as usize).step_by(part.modulus() as usize);
        let all = ours.len();
        if all == 0 {
            watch.advance(STEPS_OF_PART);
        }
        let memory = &mut Default::default();
        for (position, branch) in ours.enumerate() {
            let count = &self.frontiers[branch.frontier].1;
            visit(Walk { of: self, branch, memory, cancellation }, count)?;
            watch.advance(steps_of_item(position, all));
        }
        Ok(())
    }

    fn room(&self) -> Room<'_> {
        Room::Sizes(&self.sizes[self.depth..])
    }

    fn branches(&self, parts: u64, cancellation: &Cancellation) -> Result<Arc<[Branch]>, Error> {
        let mut known = self.branches.lock().expect("no part panics");
        if let Some(branches) = known.get(&parts) {
            return Ok(branches.clone());
        }
        let frontiers = Vec::from_iter(self.frontiers.iter().map(|(frontier, _)| frontier));
        let branches = cut(self.rule, &frontiers, self.room(), parts, cancellation)?;
        Ok(known.entry(parts).or_insert(branches.into()).clone())
    }
}

/// A branch that is ready to be walked.
pub(crate) struct Walk<'a, R: Rule> {
    of: &'a BySizes<R>,
    branch: &'a Branch,
    memory: &'a mut (R::Search, R::Frontier),
    cancellation: &'a Cancellation,
}

impl<R: Rule> Walk<'_, R> {
    /// Hands `visit` the normalised frontier of each of its levels.
    pub(crate) fn each_frontier(
        self,
        mut visit: impl FnMut(&R::Frontier) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { of, branch, memory: (search, below), cancellation } = self;
        let above = &of.frontiers[branch.frontier].0;
        branch.each_level(of.rule, search, above, of.room(), cancellation, |mut level| {
            level.frontier(below)?;
            of.rule.normalise(below);
            visit(below)
        })
    }
}
