//! The storeys of a class by elements and levels, from two levels on, by descent. A storey has no level of one element.
//!
//! To gather all upper parts by their frontiers would take too much memory, and could not be split over
//! machines. So only the *shallow* ones are gathered: the coatoms, and of the longer
//! ones those that leave some elements to spare. The others are *deep*. Which of the two an upper part is
//! depends on its numbers of coatoms and of elements, and not on its frontier.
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

use rank3_core::{Part, Watch};

use crate::class::{ClassRule, MOST_POINTS};
use crate::count_table::{CountTable, UpperCount};
use crate::descent::{Bounds, Descent};
use crate::error::{Error, Result};
use crate::flow::WithFlow;
use crate::frontier::{ByFrontier, Words, points_of};
use crate::memory::Memory;
use crate::rule::Rule;
use crate::search::{LEAST_SIZE, Room, Search};
use crate::watch::each_dealt;

/// The version of the parts of a descent. Parts of different versions do not add up.
///
/// They rest on what is shallow, on the order of the tasks, on `dealt_to`, and on all that decides which frontiers a rule
/// makes: what it leaves to spare, its search, its renumbering, and even a better bound. `tests/graded/pieces.rs` pins them.
pub const DESCENT_PIECES: u32 = 1;

/// A frontier, and the shallow upper parts that have it and need this many atoms.
struct Start {
    fewest_atoms: usize,
    frontier: Box<Words>,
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
pub struct ByDescent {
    rule: Rule,
    inner: usize,
    /// The elements that a shallow upper part leaves, beyond the fewest atoms.
    spare: usize,
    most_bytes: u64,
    starts: Vec<Start>,
    /// What finished parts remembered, for the next to use.
    memories: Mutex<Vec<Memory>>,
}

impl ByDescent {
    /// For up to `inner` elements besides top and bottom. Each thread remembers what lies below frontiers within
    /// about `most_bytes`.
    pub fn new(rule: ClassRule, inner: usize, most_bytes: u64, watch: &dyn Watch) -> Result<Self> {
        if inner > MOST_POINTS {
            return Err(Error::OutOfReach("the totals do not go so far"));
        }
        let spare = rule.spare(inner);
        let rule = Rule::InClass(rule);
        let mut totals =
            Self { rule, inner, spare, most_bytes, starts: Vec::new(), memories: Mutex::default() };
        let search = &mut *rule.audited_search(watch);
        if rule.has_no_fewer_atoms() {
            for coatoms in LEAST_SIZE..=inner / 2 {
                totals.gather(search, coatoms..=coatoms, coatoms)?;
            }
        } else {
            totals.gather(search, LEAST_SIZE..=inner.saturating_sub(LEAST_SIZE), LEAST_SIZE)?;
        }
        WithFlow::balanced(vec![rule.with_flow((), search.take_flow())])?;
        Ok(totals)
    }

    /// Whether these upper parts, of two or more levels, are gathered. A shallow one stays so with a smaller last
    /// level, or without it, so gathering a level at a time finds them all.
    fn is_shallow(&self, fewest_atoms: usize, upper: UpperCount) -> bool {
        upper.elements + self.spare + fewest_atoms <= self.inner
    }

    /// Adds the starts that have these numbers of `coatoms`, in the order of their frontiers.
    fn gather(
        &mut self,
        search: &mut dyn Search,
        coatoms: RangeInclusive<usize>,
        fewest_atoms: usize,
    ) -> Result<()> {
        // By elements and levels. The fewest elements are taken first, so all ways to a frontier are
        // known before it is followed.
        let mut waiting = BTreeMap::<(usize, usize), ByFrontier<UpperCount>>::new();
        for coatoms in coatoms {
            let first = UpperCount::EMPTY.with_level(coatoms);
            waiting.entry((coatoms, 1)).or_default().insert(self.rule.first(coatoms), first);
        }

        let mut starts = ByFrontier::<Vec<UpperCount>>::default();
        while let Some((_, frontiers)) = waiting.pop_first() {
            for (frontier, upper) in frontiers {
                let is_shallow =
                    |&size: &usize| self.is_shallow(fewest_atoms, upper.with_level(size));
                if let Some(most) = (LEAST_SIZE..).take_while(is_shallow).last() {
                    let all = self.inner - upper.elements;
                    let room = Room::Elements { least: LEAST_SIZE, most, all };
                    search.each_frontier(&frontier, room, |below| {
                        let longer = upper.with_level(points_of(below));
                        let gathered = waiting.entry((longer.elements, longer.levels)).or_default();
                        let none = UpperCount { count: 0, moment: 0, ..longer };
                        gathered.entry(below.into()).or_insert(none).add(longer);
                        Ok(())
                    })?;
                }
                starts.entry(frontier).or_default().push(upper);
            }
        }
        for (frontier, uppers) in self.rule.sorted(starts) {
            self.starts.push(Start { fewest_atoms, frontier, uppers });
        }
        Ok(())
    }

    /// What the tasks of `part` add.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<WithFlow<CountTable>> {
        let memory = self.memories.lock().expect("no part panics").pop();
        let mut memory =
            memory.unwrap_or_else(|| Memory::new(self.most_bytes, watch.cancellation()));
        let mut descent = Descent::new(self.rule, &mut memory, watch).audited();
        let mut lattices = CountTable::new(self.inner);
        let mut tasks = 0;
        each_dealt(&self.starts, Part::WHOLE, watch, |start| {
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
                let elements = self.inner - smallest.elements;
                let bounds =
                    Bounds { elements, levels: usize::MAX, fewest_atoms: start.fewest_atoms };
                let mut lowers = CountTable::new(elements);
                match next {
                    Next::Atoms => {
                        let share = if is_shared { part } else { Part::WHOLE };
                        descent.add_last_levels(&start.frontier, bounds, share, &mut lowers)?
                    }
                    Next::Deep(size) => {
                        descent.add_longer(&start.frontier, bounds, size..=size, &mut lowers)?
                    }
                }
                for lower in lowers.entries() {
                    uppers().for_each(|&upper| lattices.add(upper, lower));
                }
            }
            Ok(())
        })?;
        let flow = descent.flow();
        self.memories.lock().expect("no part panics").push(memory);
        Ok(self.rule.with_flow(lattices.exact()?, flow))
    }

    /// Whether these upper parts of `start` can go on with `next`, and leave room for the atoms.
    fn goes_on(&self, start: &Start, upper: UpperCount, next: Next) -> bool {
        let has_room = |upper: UpperCount| upper.elements + start.fewest_atoms <= self.inner;
        match next {
            Next::Atoms => has_room(upper),
            Next::Deep(size) => {
                let longer = upper.with_level(size);
                has_room(longer) && !self.is_shallow(start.fewest_atoms, longer)
            }
        }
    }
}
