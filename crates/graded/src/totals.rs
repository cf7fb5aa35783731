//! The lattices of rank 5 and more in which no level has one element, by elements and rank.
//!
//! Only those with at least as many atoms as coatoms are found; see `count_table.rs`.
//!
//! To gather all upper parts by their frontiers would take too much memory, and could not be split over
//! machines. So only the *shallow* ones are gathered: all of two levels, and of the longer ones those
//! that leave some elements to spare. The others are *deep*. Which of the two an upper part is depends on
//! its numbers of coatoms, elements and levels, and not on its frontier.
//!
//! Going down a lattice, there is a last shallow upper part above the atoms. The next level is the atoms,
//! or else makes a deep upper part. A *task* is a number of coatoms, a frontier, and either "the atoms"
//! or a size for that deep level. So each lattice belongs to exactly one task. A task finds what can come
//! below once, and puts that under each shallow upper part with this frontier that may go on in this way.
//! Tasks are independent, and are dealt in turn to the parts of a run.
//!
//! Stored parts of runs rest on what is shallow, and on the order of the tasks.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rank3_core::{Cancellation, Part};
use rustc_hash::FxHashMap;

use crate::count_table::{CountTable, UpperCount};
use crate::descent::{Descent, Memory};
use crate::error::Error;
use crate::frontier::Frontier;
use crate::orderly::Orderly;
use crate::watch::{Watch, steps_of_item};

/// Fewer levels are ranks 3 and 4, which have better methods.
pub const LEAST_LEVELS: usize = 4;
/// The most elements besides top and bottom. With more, the sizes 2 17 2 2 would have a level that is
/// too wide for a frontier.
pub const MOST_INNER: usize = 22;
/// A level of one element cuts a lattice into storeys, which are counted apart.
const LEAST_SIZE: usize = 2;
/// An upper part of three or more levels is shallow if it leaves this many elements to spare, beyond as
/// many atoms as there are coatoms. Any number would give the right counts. A larger one gathers fewer
/// upper parts, and leaves more frontiers to be met again in different tasks.
const SPARE_OF_SHALLOW: usize = 4;

/// A frontier, and the shallow upper parts with this many coatoms that have it.
struct Start {
    coatoms: usize,
    frontier: Frontier,
    uppers: Vec<UpperCount>,
}

/// What comes right below the frontier of a task.
#[derive(Clone, Copy)]
enum Next {
    /// The last level, of any size.
    Atoms,
    /// A level of this size that makes the upper part deep, and is not the last.
    Deep(usize),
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
        // There are as many atoms again, and two levels between.
        let most_coatoms = inner.saturating_sub(2 * LEAST_SIZE) / 2;
        for coatoms in LEAST_SIZE..=most_coatoms {
            totals.gather(coatoms, cancellation)?;
        }
        Ok(totals)
    }

    /// Whether these upper parts, of two or more levels, are gathered.
    ///
    /// The atoms are still to come, and are at least as many as the `coatoms`. Below two levels a third
    /// must come first, so there the rule only says that the upper part belongs to some lattice. Every
    /// lattice thus begins with two shallow levels. And a shallow upper part stays so with a smaller last
    /// level, or without it, so gathering a level at a time finds them all.
    fn is_shallow(&self, coatoms: usize, upper: UpperCount) -> bool {
        debug_assert!(upper.levels >= 2);
        let between = if upper.levels == 2 { LEAST_SIZE } else { SPARE_OF_SHALLOW };
        upper.elements + between + coatoms <= self.inner
    }

    /// Adds the starts that have this many `coatoms`, in the order of their frontiers.
    fn gather(&mut self, coatoms: usize, cancellation: &Cancellation) -> Result<(), Error> {
        // By elements and levels. The fewest elements are taken first, so all ways to a frontier are
        // known before it is followed.
        let mut waiting = BTreeMap::<(usize, usize), FxHashMap<Frontier, UpperCount>>::new();
        let first = UpperCount::EMPTY.with_level(coatoms);
        waiting.entry((coatoms, 1)).or_default().insert(Frontier::first(coatoms), first);

        let mut starts = BTreeMap::<Frontier, Vec<UpperCount>>::new();
        let mut orderly = Orderly::default();
        let mut below = Frontier::default();
        while let Some((_, frontiers)) = waiting.pop_first() {
            for (frontier, upper) in frontiers {
                for size in LEAST_SIZE.. {
                    let longer = upper.with_level(size);
                    if !self.is_shallow(coatoms, longer) {
                        break;
                    }
                    let gathered = waiting.entry((longer.elements, longer.levels)).or_default();
                    orderly.each_level(&frontier, size, cancellation, |level| {
                        level.frontier(&mut below)?;
                        below.normalise();
                        let entry = gathered.entry(below.clone());
                        entry.and_modify(|sum| sum.add(longer)).or_insert(longer);
                        Ok::<_, Error>(())
                    })?;
                }
                // The coatoms alone are never the last shallow upper part.
                if upper.levels > 1 {
                    starts.entry(frontier).or_default().push(upper);
                }
            }
        }
        for (frontier, uppers) in starts {
            self.starts.push(Start { coatoms, frontier, uppers });
        }
        Ok(())
    }

    /// What the tasks of `part` add.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<CountTable, Error> {
        let memory = self.memories.lock().expect("no part panics").pop().unwrap_or_default();
        let mut descent = Descent::new(memory, watch.cancellation());
        let mut lattices = CountTable::new(self.inner);
        let mut tasks = 0;
        for (position, start) in self.starts.iter().enumerate() {
            descent.coatoms = start.coatoms;
            for next in [Next::Atoms].into_iter().chain((LEAST_SIZE..=self.inner).map(Next::Deep)) {
                let uppers = self.uppers_of_task(start, next);
                // The smallest of them leaves the most room for a lower part.
                let Some(fewest) = uppers.iter().map(|upper| upper.elements).min() else {
                    continue;
                };
                let room = self.inner - fewest;
                tasks += 1;
                if tasks % part.modulus() != part.residue() {
                    continue;
                }
                let mut lowers = CountTable::new(room);
                match next {
                    Next::Atoms => descent.last_levels(&start.frontier, room, &mut lowers)?,
                    // `uppers` have this level already, so it must not be counted again.
                    Next::Deep(size) => {
                        let nothing = UpperCount::EMPTY;
                        descent.through_level(&start.frontier, size, room, nothing, &mut lowers)?
                    }
                }
                for lower in lowers.entries() {
                    uppers.iter().for_each(|&upper| lattices.add(upper, lower));
                }
            }
            watch.advance(steps_of_item(position, self.starts.len()));
        }
        self.memories.lock().expect("no part panics").push(descent.memory);
        Ok(lattices)
    }

    /// The upper parts of `start` that can go on with `next`, and leave room for the atoms. A deep level
    /// is counted with them. If there are none, this is no task.
    fn uppers_of_task(&self, start: &Start, next: Next) -> Vec<UpperCount> {
        let of_task = |&upper: &UpperCount| match next {
            Next::Atoms => (upper.levels + 1 >= LEAST_LEVELS).then_some(upper),
            Next::Deep(size) => {
                let longer = upper.with_level(size);
                (!self.is_shallow(start.coatoms, longer)).then_some(longer)
            }
        };
        let has_room = |upper: &UpperCount| upper.elements + start.coatoms <= self.inner;
        start.uppers.iter().filter_map(of_task).filter(has_room).collect()
    }
}
