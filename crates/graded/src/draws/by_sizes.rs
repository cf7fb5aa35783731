//! The weights for given level sizes.
//!
//! The count by sizes goes down and keeps the numbers of upper parts. A draw needs those of the lower parts, so
//! this is the same sum the other way round: a recursion that remembers its results.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, Claim, GradedLattice, Watch};

use super::walk::{Rest, Weights, walk};
use crate::descent::Bounds;
use crate::error::{Error, Result};
use crate::frontier::Words;
use crate::known::{ALL, Known};
use crate::rule::Rule;
use crate::scope::Scope;
use crate::search::{Guide, Room, Search};

/// What it takes to remember one number.
const BYTES_OF_NUMBER: u64 = 50;

/// The storeys with some level sizes.
pub struct DrawsBySizes {
    rule: Rule,
    sizes: Vec<usize>,
    /// The numbers of lower parts, by their number of levels less one.
    known: Vec<Known<BigUint>>,
    most_bytes: u64,
    /// How many second levels [`Self::prepare`] has handed to threads.
    handed_out: AtomicU64,
}

/// What one thread needs to find weights.
struct Recursion<'a> {
    of: &'a DrawsBySizes,
    /// Each depth takes one, and leaves it here for the next.
    idle: Vec<Box<dyn Search + 'a>>,
    watch: &'a dyn Watch,
}

impl DrawsBySizes {
    /// For `sizes` from the end at which the `rule` begins. It holds about `most_bytes` at most.
    ///
    /// The numbers of last levels may take half of that, and those that do not fit are worked out again. For the other
    /// levels that would take exponential time, so it fails instead.
    pub fn new(rule: Rule, sizes: &[usize], most_bytes: u64, memory: Claim) -> Result<Self> {
        rule.check_countable(sizes)?;
        let room = |levels| if levels == 1 { most_bytes / 2 } else { ALL };
        let known = (1..sizes.len())
            .map(|levels| Known::new(BYTES_OF_NUMBER, room(levels), memory.another()))
            .collect();
        Ok(Self { rule, sizes: sizes.to_vec(), known, most_bytes, handed_out: 0.into() })
    }

    fn bytes(&self) -> u64 {
        self.known.iter().map(Known::bytes).sum()
    }

    fn recursion<'a>(&'a self, watch: &'a dyn Watch) -> Recursion<'a> {
        Recursion { of: self, idle: Vec::new(), watch }
    }

    /// What the last so many `levels` take.
    fn room(&self, levels: usize) -> Room<'_> {
        Room::Sizes(&self.sizes[self.sizes.len() - levels..])
    }

    /// Finds the weights below second levels, for as long as there is one that no other thread has taken.
    /// Gives their sum.
    pub fn prepare(&self, watch: &dyn Watch) -> Result<BigUint> {
        let mut sum = BigUint::ZERO;
        let &[coatoms, _, _, ..] = &self.sizes[..] else { return Ok(sum) };
        let mut recursion = self.recursion(watch);
        let mut ours = self.handed_out.fetch_add(1, Relaxed);
        let mut position = 0;
        let (first, room) = (self.rule.first(coatoms), Room::Sizes(&self.sizes[1..]));
        self.rule.search(watch).levels(&first, room, Guide::everywhere(), &mut |level| {
            if position == ours {
                sum += recursion.lower_parts(level.normal_frontier()?, self.sizes.len() - 2)?;
                ours = self.handed_out.fetch_add(1, Relaxed);
            }
            position += 1;
            Ok(())
        })?;
        Ok(sum)
    }

    /// The number of the storeys, from the `sum` of all that [`Self::prepare`] gave.
    pub fn count(&self, sum: BigUint, watch: &dyn Watch) -> Result<BigUint> {
        let first = &self.rule.first(self.sizes[0]);
        match self.sizes.len() - 1 {
            1 => self.recursion(watch).lower_parts(first, 1),
            levels => self.known[levels - 1].get_or(first, || Ok(sum)),
        }
    }

    /// One for each of `chances`. There must be some.
    pub fn draw(
        &self,
        chances: Vec<Chance>,
        cancellation: &Cancellation,
    ) -> Result<Vec<GradedLattice>> {
        let levels = self.sizes.len() - 1;
        let scope = Scope::up_to(self.room(levels).all());
        let rest = Rest { bounds: Bounds { scope, fewest_atoms: self.sizes[levels] }, levels };
        let starts = chances.into_iter().map(|chance| (self.sizes[0], rest, chance));
        walk(self.rule, &mut self.recursion(cancellation), starts.collect(), cancellation)
    }
}

impl Recursion<'_> {
    /// The number of ways to get the last so many `levels` below `above`.
    fn lower_parts(&mut self, above: &Words, levels: usize) -> Result<BigUint> {
        let of = self.of;
        of.known[levels - 1].get_or(above, || {
            let mut search = self.idle.pop().unwrap_or_else(|| of.rule.search(self.watch));
            let mut sum = BigUint::ZERO;
            if levels == 1 {
                sum = search.big_count(above, of.sizes[of.sizes.len() - 1])?;
            } else if of.bytes() > of.most_bytes {
                return Err(Error::TOO_LITTLE_MEMORY);
            } else {
                search.each_frontier(above, of.room(levels), |below| {
                    sum += self.lower_parts(below, levels - 1)?;
                    Ok(())
                })?;
            }
            self.idle.push(search);
            Ok(sum)
        })
    }
}

impl<'a> Weights<'a> for Recursion<'a> {
    fn room(&self, rest: Rest) -> Room<'a> {
        self.of.room(rest.levels)
    }

    fn count(&mut self, frontier: &Words, rest: Rest) -> Result<BigUint> {
        self.lower_parts(frontier, rest.levels)
    }
}
