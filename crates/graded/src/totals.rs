//! The storeys of a class by elements and levels, from two levels on, by descent. A storey has no level of one element.
//!
//! To gather all upper parts by their frontiers would take too much memory, and could not be split over
//! machines. So only the *shallow* ones are gathered: the coatoms, and of the longer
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

use rank3_core::{Part, Watch};

use crate::class::{ClassRule, MOST_POINTS};
use crate::count_table::{CountTable, UpperCount};
use crate::descent::{Bounds, Descent};
use crate::error::{Error, Result};
use crate::flow::WithFlow;
use crate::frontier::{ByFrontier, Words, points_of};
use crate::memory::Memory;
use crate::rule::Rule;
use crate::scope::Scope;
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
    /// By their elements, so the coatoms alone are first if they are there.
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
    scope: Scope,
    /// The elements that a shallow upper part leaves, beyond the fewest atoms.
    spare: usize,
    most_bytes: u64,
    starts: Vec<Start>,
    /// What finished parts remembered, for the next to use.
    memories: Mutex<Vec<Memory>>,
}

impl ByDescent {
    /// For the storeys within `scope`. Each thread remembers what lies below frontiers within
    /// about `most_bytes`.
    pub fn new(rule: ClassRule, scope: Scope, most_bytes: u64, watch: &dyn Watch) -> Result<Self> {
        if scope.elements() > MOST_POINTS {
            return Err(Error::OutOfReach("the totals do not go so far"));
        }
        let spare = rule.spare(scope.widest());
        let rule = Rule::InClass(rule);
        let mut totals =
            Self { rule, scope, spare, most_bytes, starts: Vec::new(), memories: Mutex::default() };
        let search = &mut *rule.audited_search(watch);
        if rule.has_no_fewer_atoms() {
            for coatoms in LEAST_SIZE..=scope.widest() {
                totals.gather(search, coatoms..=coatoms, coatoms)?;
            }
        } else {
            totals.gather(search, LEAST_SIZE..=scope.widest(), LEAST_SIZE)?;
        }
        WithFlow::balanced(vec![rule.with_flow((), search.take_flow())])?;
        Ok(totals)
    }

    /// What is wanted below these upper parts.
    fn below(&self, fewest_atoms: usize, upper: UpperCount) -> Bounds {
        Bounds { scope: self.scope.below(upper.elements, upper.levels), fewest_atoms }
    }

    /// Whether these upper parts, of two or more levels, are gathered. A shallow one stays so with a smaller last
    /// level, or without it, so gathering a level at a time finds them all.
    fn is_shallow(&self, fewest_atoms: usize, upper: UpperCount) -> bool {
        self.below(fewest_atoms + self.spare, upper).have_room()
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
            if self.below(fewest_atoms, first).have_room() {
                waiting.entry((coatoms, 1)).or_default().insert(self.rule.first(coatoms), first);
            }
        }

        let mut starts = ByFrontier::<Vec<UpperCount>>::default();
        while let Some((_, frontiers)) = waiting.pop_first() {
            for (frontier, upper) in frontiers {
                let is_shallow =
                    |&size: &usize| self.is_shallow(fewest_atoms, upper.with_level(size));
                if let Some(most) = (LEAST_SIZE..).take_while(is_shallow).last() {
                    let all = self.below(fewest_atoms, upper).elements();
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
        let mut lattices = CountTable::new(self.scope.elements());
        let mut tasks = 0;
        each_dealt(&self.starts, Part::WHOLE, watch, |start| {
            let sizes = LEAST_SIZE..=self.scope.widest();
            for next in [Next::Atoms].into_iter().chain(sizes.map(Next::Deep)) {
                let uppers =
                    || start.uppers.iter().filter(|&&upper| self.goes_on(start, upper, next));
                let scopes = uppers().map(|upper| self.scope.below(upper.elements, upper.levels));
                // Without an upper part, this is no task.
                let Some(scope) = scopes.reduce(Scope::or) else { continue };
                tasks += 1;
                let is_shared = start.uppers[0].levels == 1 && matches!(next, Next::Atoms);
                if !is_shared && tasks % part.modulus() != part.residue() {
                    continue;
                }
                let bounds = Bounds { scope, fewest_atoms: start.fewest_atoms };
                let mut lowers = CountTable::new(bounds.elements());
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
        Ok(self.rule.with_flow(lattices.within(self.scope).exact()?, flow))
    }

    /// Whether these upper parts of `start` can go on with `next`, and leave room for the atoms.
    fn goes_on(&self, start: &Start, upper: UpperCount, next: Next) -> bool {
        let has_room = |upper: UpperCount| self.below(start.fewest_atoms, upper).have_room();
        match next {
            Next::Atoms => has_room(upper),
            Next::Deep(size) => {
                let longer = upper.with_level(size);
                has_room(longer) && !self.is_shallow(start.fewest_atoms, longer)
            }
        }
    }
}
