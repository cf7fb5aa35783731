//! The number of lattices with given level sizes.
//!
//! The upper parts are gathered by their frontiers, a level at a time, down to the last two levels.
//! The last but one is listed below each frontier, since its own frontiers may be too many to hold,
//! and the last is counted. Each of these rounds can be done in parts.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Arc, Mutex};

use num_bigint::{BigInt, BigUint};
use rank3_core::{Claim, Part, Watch};

use crate::branches::{Branch, cut};
use crate::error::{Error, Result};
use crate::flow::WithFlow;
use crate::frontier::{Words, bytes_of};
use crate::known::{Known, MOST_BYTES_KNOWN, bytes_of_entry};
use crate::rule::Rule;
use crate::search::{Guide, Room};
use crate::upper_parts::UpperParts;
use crate::watch::each_dealt;

/// The version of the parts of a count by levels. Parts of different versions do not add up.
///
/// They rest on the cut in `branches.rs`, on `dealt_to`, and on all that decides which frontiers a rule makes, in which
/// order and in which words: its search, its bounds and its renumbering. `tests/graded/pieces.rs` pins them.
pub const LEVELS_PIECES: u32 = 1;

/// What it takes to remember the number of last levels below one frontier.
pub(crate) const BYTES_OF_COUNT: u64 = 16;

/// The branches of the next level, and the flow of the stems that were split for them.
type Cut = (Vec<Branch>, BigInt);

/// A count whose first levels are gathered.
pub struct BySizes {
    pub(crate) rule: Rule,
    sizes: Vec<usize>,
    /// The number of levels that are gathered. The coatoms always are, and else the last two are not.
    depth: usize,
    /// With their numbers of upper parts.
    frontiers: Vec<(Box<Words>, BigUint)>,
    held: Claim,
    /// What the parts of the next level have gathered so far, and may.
    gathering: Claim,
    most_bytes: u64,
    /// By the number of parts. The first part to start makes it.
    branches: Mutex<BTreeMap<u64, Arc<Cut>>>,
    /// Of the last level.
    counts: Known<u128>,
}

impl BySizes {
    /// Gathers at once as many levels as take at most `most_steps` new levels in all.
    pub fn new(
        rule: Rule,
        sizes: &[usize],
        mut most_steps: u64,
        watch: &dyn Watch,
    ) -> Result<Self> {
        rule.check_countable(sizes)?;
        let cancellation = watch.cancellation();
        let mut count = Self {
            rule,
            sizes: sizes.to_vec(),
            depth: 1,
            frontiers: vec![(rule.first(sizes[0]), BigUint::from(1u8))],
            held: cancellation.claim(),
            gathering: cancellation.claim(),
            most_bytes: u64::MAX,
            branches: Mutex::default(),
            counts: Known::new(BYTES_OF_COUNT, MOST_BYTES_KNOWN, cancellation.claim()),
        };
        while !count.is_gathered() {
            match count.gather_within(Part::WHOLE, watch, &mut most_steps) {
                Err(Error::ENOUGH) => break,
                gathered => count.descend(vec![gathered?])?,
            }
        }
        Ok(count)
    }

    /// Holds no more than this for frontiers. If those of a gathered level need more, it fails.
    pub fn within(mut self, most_bytes: u64) -> Self {
        self.most_bytes = most_bytes;
        Self { counts: self.known(BYTES_OF_COUNT), ..self }
    }

    /// A table for the last level.
    pub(crate) fn known<V: Clone>(&self, bytes_of_value: u64) -> Known<V> {
        Known::new(bytes_of_value, self.most_bytes.min(MOST_BYTES_KNOWN), self.held.another())
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether at most two levels are left, so that [`Self::part`] comes next.
    pub fn is_gathered(&self) -> bool {
        self.depth + 2 >= self.sizes.len()
    }

    /// Gathers the upper parts that have one more level, from the branches that fall to `part`.
    pub fn gather(&self, part: Part, watch: &dyn Watch) -> Result<WithFlow<UpperParts>> {
        let mut most_steps = u64::MAX;
        self.gather_within(part, watch, &mut most_steps)
    }

    fn gather_within(
        &self,
        part: Part,
        watch: &dyn Watch,
        steps_left: &mut u64,
    ) -> Result<WithFlow<UpperParts>> {
        let mut gathered = UpperParts::new(self.rule);
        let gather = |below: &Words, count: &BigUint, (): &mut ()| {
            if gathered.add(below, count) {
                if self.gathering.bytes() > self.most_bytes {
                    return Err(Error::TOO_LITTLE_MEMORY);
                }
                self.gathering.add(bytes_of(below))?;
            }
            *steps_left = steps_left.checked_sub(1).ok_or(Error::ENOUGH)?;
            Ok(())
        };
        let flow = self.each_branch(part, watch, gather, |(), _| {})?;
        Ok(self.rule.with_flow(gathered, flow))
    }

    /// Goes one level down, with what all `parts` have gathered.
    pub fn descend(&mut self, parts: Vec<WithFlow<UpperParts>>) -> Result<()> {
        assert!(!self.is_gathered(), "the last two levels are not gathered");
        let mut parts = WithFlow::balanced(parts)?.into_iter().map(|part| part.counts);
        self.depth += 1;
        let mut all = parts.next().unwrap_or_default();
        for (frontier, count) in parts.flatten() {
            *all.entry(frontier).or_default() += count;
        }
        self.frontiers = self.rule.sorted(all);
        (self.held, self.gathering) = (self.held.another(), self.held.another());
        // Less than was claimed for them, unless they were stored under another limit. Then they are here anyway.
        _ = self.held.add(self.frontiers.iter().map(|(words, _)| bytes_of_entry(words, 32)).sum());
        self.branches = Mutex::default();
        Ok(())
    }

    /// The lattices that one part of the last two levels adds.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<WithFlow<BigUint>> {
        assert!(self.is_gathered(), "all other levels come first");
        let atoms = self.sizes[self.sizes.len() - 1];
        let mut search = self.rule.audited_search(watch);
        if self.sizes.len() == 2 {
            let counts = search.last_levels(&self.frontiers[0].0, atoms, Guide::dealt_to(part))?;
            let total = counts[atoms].into();
            return Ok(self.rule.with_flow(total, search.take_flow()));
        }
        let mut total = BigUint::ZERO;
        let add = |below: &Words, _: &BigUint, lower_parts: &mut BigUint| {
            *lower_parts += self.counts.get_or(below, || search.count(below, atoms))?;
            Ok(())
        };
        let finish = |lower_parts, count: &BigUint| total += lower_parts * count;
        let flow = self.each_branch(part, watch, add, finish)?;
        Ok(self.rule.with_flow(total, flow + search.take_flow()))
    }

    /// Goes through the branches of `part` in the next level. Each has a number of upper parts, and a sum of its own.
    /// `add` gets those two with the normalised frontier of each level of the branch, and `finish` once after all.
    /// Gives their flow.
    pub(crate) fn each_branch<Sum: Default>(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut add: impl FnMut(&Words, &BigUint, &mut Sum) -> Result<()>,
        mut finish: impl FnMut(Sum, &BigUint),
    ) -> Result<BigInt> {
        let search = &mut *self.rule.audited_search(watch);
        let room = Room::Sizes(&self.sizes[self.depth..]);
        let all = match self.branches.lock().expect("no part panics").entry(part.modulus()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                let branches = cut(search, &self.frontiers, room, part.modulus())?;
                new.insert((branches, search.take_flow()).into()).clone()
            }
        };
        let (branches, of_stems) = &*all;
        let mut flow = if part.residue() == 0 { of_stems.clone() } else { BigInt::ZERO };
        each_dealt(branches, part, watch, |branch| {
            let (above, count) = &self.frontiers[branch.frontier];
            let mut sum = Sum::default();
            branch.each_frontier(search, above, room, |below| add(below, count, &mut sum))?;
            finish(sum, count);
            let own = search.take_flow();
            if branch.is_whole() {
                flow += own;
            }
            Ok(())
        })?;
        Ok(flow)
    }
}
