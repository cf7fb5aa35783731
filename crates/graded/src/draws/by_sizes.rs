//! The weights for given level sizes.
//!
//! The count by sizes goes down and keeps the numbers of upper parts. A draw needs those of the lower parts, so
//! this is the same sum the other way round: a recursion that remembers its results.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, GradedLattice};

use super::Draws;
use super::walk::{Weights, walk};
use crate::error::Error;
use crate::known::Known;
use crate::rule::{Frontier, LastLevels, Level, Room, Rule};
use crate::watch::Watch;

/// What it takes to remember one number.
const BYTES_OF_NUMBER: u64 = 50;

/// The storeys with some level sizes.
pub struct DrawsBySizes<R: Rule> {
    rule: R,
    sizes: Vec<usize>,
    /// The numbers of lower parts, by their number of levels less one.
    known: Vec<Known<BigUint>>,
    most_bytes: u64,
    /// How many second levels [`Self::prepare`] has handed to threads.
    handed_out: AtomicU64,
}

/// What one thread needs to find weights.
struct Recursion<'a, R: Rule> {
    of: &'a DrawsBySizes<R>,
    last_levels: R::LastLevels,
    /// Each depth needs one of each, and leaves them here for the next.
    searches: Vec<(R::Search, R::Frontier)>,
    keys: Vec<Vec<u16>>,
    cancellation: &'a Cancellation,
}

impl<R: Rule> DrawsBySizes<R> {
    /// For `sizes` from the end at which the `rule` begins. It holds about `most_bytes` at most.
    ///
    /// The numbers of last levels may take half of that, and those that do not fit are worked out again. For the other
    /// levels that would take exponential time, so it fails instead.
    pub fn new(rule: R, sizes: &[usize], most_bytes: u64) -> Result<Self, Error> {
        rule.check_countable(sizes)?;
        let room = |levels| if levels == 1 { most_bytes / 2 } else { u64::MAX };
        let known =
            (1..sizes.len()).map(|levels| Known::new(BYTES_OF_NUMBER, room(levels))).collect();
        Ok(Self { rule, sizes: sizes.to_vec(), known, most_bytes, handed_out: 0.into() })
    }

    /// About what it holds.
    pub fn bytes(&self) -> u64 {
        self.known.iter().map(Known::bytes).sum()
    }

    fn recursion<'a>(&'a self, cancellation: &'a Cancellation) -> Recursion<'a, R> {
        let last_levels = self.rule.last_levels(cancellation);
        Recursion { of: self, last_levels, searches: Vec::new(), keys: Vec::new(), cancellation }
    }

    /// Hands `visit` each second level, unless that is the last.
    fn each_second_level(
        &self,
        cancellation: &Cancellation,
        visit: impl FnMut(R::Level<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let &[coatoms, _, _, ..] = &self.sizes[..] else { return Ok(()) };
        let room = Room::Sizes(&self.sizes[1..]);
        let search = &mut R::Search::default();
        self.rule.each_level(search, &Frontier::first(coatoms), room, cancellation, visit)
    }

    /// The progress that [`Self::prepare`] makes in all.
    pub fn steps(&self, cancellation: &Cancellation) -> Result<u64, Error> {
        let mut levels = 0;
        self.each_second_level(cancellation, |_| {
            levels += 1;
            Ok(())
        })?;
        Ok(levels)
    }

    /// Finds the weights below second levels, for as long as there is one that no other thread has taken.
    /// Gives their sum.
    pub fn prepare(&self, watch: &dyn Watch) -> Result<BigUint, Error> {
        let mut recursion = self.recursion(watch.cancellation());
        let mut below = R::Frontier::default();
        let mut positions = 0..;
        let mut ours = self.handed_out.fetch_add(1, Relaxed);
        let mut sum = BigUint::ZERO;
        self.each_second_level(watch.cancellation(), |mut level| {
            if positions.next() == Some(ours) {
                level.frontier(&mut below)?;
                self.rule.normalise(&mut below);
                sum += recursion.count(&below, self.sizes.len() - 2)?;
                watch.advance(1);
                ours = self.handed_out.fetch_add(1, Relaxed);
            }
            Ok(())
        })?;
        Ok(sum)
    }

    /// The number of the storeys, from the `sum` of all that [`Self::prepare`] gave.
    pub fn count(&self, sum: BigUint, cancellation: &Cancellation) -> Result<BigUint, Error> {
        let first = &R::Frontier::first(self.sizes[0]);
        match self.sizes.len() - 1 {
            1 => self.recursion(cancellation).count(first, 1),
            levels => self.known[levels - 1].get_or(first, &mut Vec::new(), || Ok(sum)),
        }
    }
}

impl<R: Rule> Draws<()> for DrawsBySizes<R> {
    fn draw(
        &mut self,
        wanted: Vec<((), Chance)>,
        cancellation: &Cancellation,
    ) -> Result<Vec<GradedLattice>, Error> {
        let start = |((), chance)| (self.sizes[0], self.sizes.len() - 1, chance);
        let weights = &mut self.recursion(cancellation);
        walk(self.rule, weights, wanted.into_iter().map(start), cancellation)
    }
}

impl<'a, R: Rule> Weights<'a, R> for Recursion<'a, R> {
    /// The number of levels.
    type Rest = usize;

    fn atoms(&self, levels: usize) -> Option<usize> {
        self.of.sizes.last().copied().filter(|_| levels == 1)
    }

    fn room(&self, levels: usize) -> Room<'a> {
        Room::Sizes(&self.of.sizes[self.of.sizes.len() - levels..])
    }

    fn after(&self, levels: usize, _size: usize) -> usize {
        levels - 1
    }

    fn count(&mut self, frontier: &R::Frontier, levels: usize) -> Result<BigUint, Error> {
        let of = self.of;
        let mut key = self.keys.pop().unwrap_or_default();
        let count = of.known[levels - 1].get_or(frontier, &mut key, || {
            if let Some(atoms) = self.atoms(levels) {
                return self.last_levels.big_count(frontier, atoms);
            }
            if of.bytes() > of.most_bytes {
                return Err(Error::OutOfReach("their frontiers do not fit the memory"));
            }
            let (mut search, mut below) = self.searches.pop().unwrap_or_default();
            let mut sum = BigUint::ZERO;
            let room = self.room(levels);
            of.rule.each_level(&mut search, frontier, room, self.cancellation, |mut level| {
                level.frontier(&mut below)?;
                of.rule.normalise(&mut below);
                sum += self.count(&below, levels - 1)?;
                Ok::<_, Error>(())
            })?;
            self.searches.push((search, below));
            Ok(sum)
        });
        self.keys.push(key);
        count
    }
}
