//! The lattices of rank 5 and more in which no level has one element, by size and rank.
//!
//! The *shallow* upper parts are few, and are gathered by their frontiers. A *task* is such a frontier
//! with a size for the next level. It finds what can come below once, for all those upper parts, and
//! remembers it for each frontier that it meets. Tasks are independent, and are dealt to parts.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rank3_core::{Cancellation, Part};
use rustc_hash::FxHashMap;

use crate::descent::{Descent, Memory};
use crate::error::Error;
use crate::frontier::Frontier;
use crate::orderly::Orderly;
use crate::tally::{Tally, Weight};
use crate::watch::{Watch, steps_of_item};

/// Fewer levels are ranks 3 and 4, which have better methods.
pub const LEAST_LEVELS: usize = 4;
/// The most elements besides top and bottom. With more, a level could have 17 and not be the last.
pub const MOST_INNER: usize = 22;

/// A shallow frontier, and the upper parts that have it.
struct Start {
    coatoms: usize,
    frontier: Frontier,
    weights: Vec<Weight>,
}

/// A count that is ready to be done in parts.
pub struct Totals {
    inner: usize,
    starts: Vec<Start>,
    /// What finished parts remembered, for the next to use.
    memories: Mutex<Vec<Memory>>,
}

impl Totals {
    /// For up to `inner` elements besides top and bottom.
    pub fn new(inner: usize, cancellation: &Cancellation) -> Result<Self, Error> {
        if inner > MOST_INNER {
            return Err(Error::OutOfReach("the totals go up to 24 elements"));
        }
        let mut totals = Self { inner, starts: Vec::new(), memories: Mutex::default() };
        (2..=inner.saturating_sub(4) / 2)
            .try_for_each(|coatoms| totals.gather(coatoms, cancellation))?;
        Ok(totals)
    }

    /// Whether these upper parts are gathered. Stored parts of runs rest on this rule.
    fn is_shallow(&self, coatoms: usize, weight: Weight) -> bool {
        match weight.levels {
            ..=2 => weight.size + 2 + coatoms <= self.inner,
            _ => weight.size + coatoms + 4 <= self.inner,
        }
    }

    fn gather(&mut self, coatoms: usize, cancellation: &Cancellation) -> Result<(), Error> {
        // By size and levels, so that all ways to a frontier are known before it is followed.
        let mut open = BTreeMap::<(usize, usize), FxHashMap<Frontier, Weight>>::new();
        let mut starts = BTreeMap::<Frontier, Vec<Weight>>::new();
        open.entry((coatoms, 1))
            .or_default()
            .insert(Frontier::first(coatoms), Weight::EMPTY.with_level(coatoms));
        let mut orderly = Orderly::default();
        let mut below = Frontier::default();
        while let Some((_, frontiers)) = open.pop_first() {
            for (frontier, weight) in frontiers {
                for size in
                    (2..).take_while(|&size| self.is_shallow(coatoms, weight.with_level(size)))
                {
                    let next = weight.with_level(size);
                    let known = open.entry((next.size, next.levels)).or_default();
                    orderly.each_level(&frontier, size, cancellation, |level| {
                        level.frontier(&mut below)?;
                        below.normalise();
                        let sum = known.entry(below.clone()).or_insert(Weight {
                            count: 0,
                            moment: 0,
                            ..next
                        });
                        sum.count = sum.count + next.count;
                        sum.moment = sum.moment + next.moment;
                        Ok::<_, Error>(())
                    })?;
                }
                if weight.levels > 1 {
                    starts.entry(frontier).or_default().push(weight);
                }
            }
        }
        self.starts.extend(starts.into_iter().map(|(frontier, weights)| Start {
            coatoms,
            frontier,
            weights,
        }));
        Ok(())
    }

    /// What the tasks of `part` add.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<Tally, Error> {
        let mut tally = Tally::new(self.inner);
        let mut turn = 0;
        let mut descent = Descent::new(
            self.memories.lock().expect("no part panics").pop().unwrap_or_default(),
            watch.cancellation(),
        );
        let mut is_ours = || {
            turn += 1;
            turn % part.modulus() == part.residue()
        };
        for (position, Start { coatoms, frontier, weights }) in self.starts.iter().enumerate() {
            descent.coatoms = *coatoms;
            // The size 1 stands for the task in which the next level is the last.
            for size in 1..=self.inner {
                let is_deep = |next: &Weight| !self.is_shallow(*coatoms, *next);
                let above: Vec<Weight> = match size {
                    1 => weights
                        .iter()
                        .copied()
                        .filter(|weight| weight.levels + 1 >= LEAST_LEVELS)
                        .collect(),
                    _ => weights
                        .iter()
                        .map(|weight| weight.with_level(size))
                        .filter(is_deep)
                        .collect(),
                };
                let room = above.iter().map(|weight| self.inner.saturating_sub(weight.size)).max();
                let Some(room) = room.filter(|room| room >= coatoms && is_ours()) else { continue };
                let mut below = Tally::new(room);
                match size {
                    1 => descent.last_levels(frontier, room, &mut below)?,
                    _ => descent.through_level(frontier, size, room, Weight::EMPTY, &mut below)?,
                }
                below
                    .entries()
                    .for_each(|entry| above.iter().for_each(|&weight| tally.add(weight, entry)));
            }
            watch.advance(steps_of_item(position, self.starts.len()));
        }
        self.memories.lock().expect("no part panics").push(descent.memory);
        Ok(tally)
    }
}
