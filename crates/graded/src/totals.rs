//! The storeys by elements and levels, by descent: the lattices in which no level has one element.
//!
//! The [`Scope`] of the rule says which of them are found; see also `count_table.rs`.
//!
//! To gather all upper parts by their frontiers would take too much memory, and could not be split over
//! machines. So only the *shallow* ones are gathered: all of the first level or two, and of the longer
//! ones those that leave some elements to spare. The others are *deep*. Which of the two an upper part is
//! depends on its numbers of coatoms, elements and levels, and not on its frontier.
//!
//! Going down a lattice, there is a last shallow upper part above the atoms. The next level is the atoms,
//! or else makes a deep upper part. A *task* is a least number of atoms, a frontier, and either "the
//! atoms" or a size for that deep level. So each lattice belongs to exactly one task. A task finds what can
//! come below once, and puts that under each shallow upper part with this frontier that may go on in this
//! way. Tasks are independent, and are dealt in turn to the parts of a run. Only the atoms right below the
//! coatoms can be most of the work in one task, so each part has a share of those.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Mutex;

use rank3_core::{Cancellation, Part};
use rustc_hash::FxHashMap;

use crate::count_table::{CountTable, UpperCount};
use crate::descent::Descent;
use crate::error::Error;
use crate::memory::Memory;
use crate::rule::{Frontier, LEAST_SIZE, Level, Room, Rule, Scope};
use crate::watch::{Watch, steps_of_item};

/// The version of the parts of a descent. Parts of different versions do not add up.
///
/// They rest on what is shallow, on the order of the tasks, on `dealt_to`, and on all that decides which frontiers a rule
/// makes: its [`Scope`], its search, its renumbering, and even a better bound. `tests/graded/pieces.rs` pins them.
pub const DESCENT_PIECES: u32 = 1;

/// A frontier, and the shallow upper parts that have it and need this many atoms.
struct Start<F> {
    fewest_atoms: usize,
    frontier: F,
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
pub struct Totals<R: Rule> {
    rule: R,
    scope: Scope,
    inner: usize,
    most_bytes: u64,
    starts: Vec<Start<R::Frontier>>,
    /// What finished parts remembered, for the next to use.
    memories: Mutex<Vec<Memory<R::Frontier>>>,
}

impl<R: Rule> Totals<R> {
    /// For up to `inner` elements besides top and bottom. Each thread remembers what lies below frontiers within
    /// about `most_bytes`.
    pub fn new(
        rule: R,
        inner: usize,
        most_bytes: u64,
        cancellation: &Cancellation,
    ) -> Result<Self, Error> {
        let scope = rule.scope(inner);
        if inner > rule.most_inner() {
            return Err(Error::OutOfReach("the totals do not go so far"));
        }
        let mut totals =
            Self { rule, scope, inner, most_bytes, starts: Vec::new(), memories: Mutex::default() };
        // For the coatoms and the atoms together.
        let room = inner.saturating_sub((scope.fewest_levels - 2) * LEAST_SIZE);
        if scope.has_no_fewer_atoms {
            for coatoms in LEAST_SIZE..=room / 2 {
                totals.gather(coatoms..=coatoms, coatoms, cancellation)?;
            }
        } else {
            totals.gather(
                LEAST_SIZE..=room.saturating_sub(LEAST_SIZE),
                LEAST_SIZE,
                cancellation,
            )?;
        }
        Ok(totals)
    }

    /// Whether these upper parts are gathered.
    ///
    /// For those of the first levels, the rule only says that they leave room for a lattice. Every lattice
    /// thus begins with so many shallow levels. And a shallow upper part stays so with a smaller last
    /// level, or without it, so gathering a level at a time finds them all.
    fn is_shallow(&self, fewest_atoms: usize, upper: UpperCount) -> bool {
        let between = match upper.levels <= self.scope.gathered_levels {
            true => (self.scope.fewest_levels - upper.levels - 1) * LEAST_SIZE,
            false => self.scope.spare,
        };
        upper.elements + between + fewest_atoms <= self.inner
    }

    /// Adds the starts that have these numbers of `coatoms`, in the order of their frontiers.
    fn gather(
        &mut self,
        coatoms: RangeInclusive<usize>,
        fewest_atoms: usize,
        cancellation: &Cancellation,
    ) -> Result<(), Error> {
        // By elements and levels. The fewest elements are taken first, so all ways to a frontier are
        // known before it is followed.
        let mut waiting = BTreeMap::<(usize, usize), FxHashMap<R::Frontier, UpperCount>>::new();
        for coatoms in coatoms {
            let first = UpperCount::EMPTY.with_level(coatoms);
            waiting.entry((coatoms, 1)).or_default().insert(Frontier::first(coatoms), first);
        }

        let mut starts = BTreeMap::<R::Frontier, Vec<UpperCount>>::new();
        let mut search = R::Search::default();
        let mut below = R::Frontier::default();
        while let Some((_, frontiers)) = waiting.pop_first() {
            for (frontier, upper) in frontiers {
                let is_shallow =
                    |&size: &usize| self.is_shallow(fewest_atoms, upper.with_level(size));
                if let Some(most) = (LEAST_SIZE..).take_while(is_shallow).last() {
                    let all = self.inner - upper.elements;
                    let room = Room::Elements { least: LEAST_SIZE, most, all };
                    self.rule.each_level(
                        &mut search,
                        &frontier,
                        room,
                        cancellation,
                        |mut level| {
                            let longer = upper.with_level(level.size());
                            level.frontier(&mut below)?;
                            self.rule.normalise(&mut below);
                            let gathered =
                                waiting.entry((longer.elements, longer.levels)).or_default();
                            let entry = gathered.entry(below.clone());
                            entry.and_modify(|sum| sum.add(longer)).or_insert(longer);
                            Ok::<_, Error>(())
                        },
                    )?;
                }
                // One of fewer levels is never the last shallow upper part.
                if upper.levels >= self.scope.gathered_levels {
                    starts.entry(frontier).or_default().push(upper);
                }
            }
        }
        for (frontier, uppers) in starts {
            self.starts.push(Start { fewest_atoms, frontier, uppers });
        }
        Ok(())
    }

    /// What the tasks of `part` add.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<CountTable, Error> {
        let memory = self.memories.lock().expect("no part panics").pop();
        let memory = memory.unwrap_or_else(|| Memory::new(self.most_bytes));
        let mut descent =
            Descent::new(self.rule, self.scope.stands_for_duals, memory, watch.cancellation());
        let mut lattices = CountTable::new(self.inner);
        let mut tasks = 0;
        for (position, start) in self.starts.iter().enumerate() {
            descent.fewest_atoms = start.fewest_atoms;
            for next in [Next::Atoms].into_iter().chain((LEAST_SIZE..=self.inner).map(Next::Deep)) {
                let uppers =
                    || start.uppers.iter().filter(|&&upper| self.goes_on(start, upper, next));
                // The smallest leaves the most room for a lower part. If there is none, this is no task.
                let Some(smallest) = uppers().min_by_key(|upper| upper.elements) else { continue };
                tasks += 1;
                let is_shared = smallest.levels == 1 && matches!(next, Next::Atoms);
                if !is_shared && tasks % part.modulus() != part.residue() {
                    continue;
                }
                let mut lowers = CountTable::new(self.inner - smallest.elements);
                match next {
                    Next::Atoms => {
                        let share = if is_shared { part } else { Part::WHOLE };
                        descent.last_levels(&start.frontier, share, &mut lowers)?
                    }
                    Next::Deep(size) => {
                        descent.through_level(&start.frontier, size..=size, &mut lowers)?
                    }
                }
                for lower in lowers.entries() {
                    uppers().for_each(|&upper| lattices.add(upper, lower));
                }
            }
            watch.advance(steps_of_item(position, self.starts.len()));
        }
        self.memories.lock().expect("no part panics").push(descent.memory);
        Ok(lattices)
    }

    /// Whether these upper parts of `start` can go on with `next`, and leave room for the atoms.
    fn goes_on(&self, start: &Start<R::Frontier>, upper: UpperCount, next: Next) -> bool {
        let has_room = |upper: UpperCount| upper.elements + start.fewest_atoms <= self.inner;
        match next {
            Next::Atoms => upper.levels + 1 >= self.scope.fewest_levels && has_room(upper),
            Next::Deep(size) => {
                let longer = upper.with_level(size);
                has_room(longer) && !self.is_shallow(start.fewest_atoms, longer)
            }
        }
    }
}
