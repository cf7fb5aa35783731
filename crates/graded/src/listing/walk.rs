//! The walk of a list: each level below the frontier in hand, and then all that can come below it.
//!
//! In a class most searches find few levels, or none, and small frontiers come again and again. So there the
//! lower parts below a frontier are remembered, unless they are many. That changes neither the lattices nor
//! their order.

use std::ops::ControlFlow;
use std::rc::Rc;

use rank3_core::{Cancellation, Claim, GradedLattice, Part};

use crate::error::{Error, Result, was_broken_off};
use crate::frontier::{ByFrontier, Words, bytes_of};
use crate::rule::Rule;
use crate::search::{Guide, Place, Room, Search};

/// The most levels that are remembered below one frontier.
const MOST_REMEMBERED: usize = 5000;
/// With more in memory than this, all is forgotten.
const MOST_BYTES: u64 = 100_000_000;

/// Takes one lattice after another. It is no generic, so that the searches are compiled once.
pub type VisitLattice<'a> = &'a mut dyn FnMut(&GradedLattice) -> ControlFlow<()>;

/// The building of one level, next to one that is known.
pub(super) struct Step {
    /// Its size, and those of the later levels of its storey.
    pub(super) sizes: Vec<usize>,
    pub(super) place: Place,
    /// The size of the known level, if the storey begins with that.
    pub(super) start: Option<usize>,
}

/// All lower parts below one frontier: the levels that lead to any.
#[derive(Default)]
struct Lowers {
    /// Those of one level after another.
    covers: Vec<(usize, usize)>,
    /// For each level the number of its covers, and what comes below it unless it is that of the last step.
    levels: Vec<(usize, Option<Rc<Lowers>>)>,
}

/// Which lattices a walk makes.
#[derive(Clone, Copy)]
pub(super) struct Passage<'a> {
    pub(super) rule: Rule,
    pub(super) steps: &'a [Step],
    /// The parts take turns at what the first `dealt` steps make.
    pub(super) dealt: usize,
    pub(super) part: Part,
    pub(super) cancellation: &'a Cancellation,
}

impl Passage<'_> {
    /// Hands `visit` each way to add the levels of the steps to `skeleton`, and says whether that broke.
    pub(super) fn walk(self, skeleton: &GradedLattice, visit: VisitLattice<'_>) -> Result<bool> {
        let stage = |step: &Step| Stage {
            search: self.rule.search(self.cancellation),
            above: step.start.map_or(Vec::new(), |size| self.rule.first(size).into()),
        };
        let mut stages = Vec::from_iter(self.steps.iter().map(stage));
        let known = vec![ByFrontier::default(); stages.len()];
        let lattice = skeleton.clone();
        let claim = self.cancellation.claim();
        let mut walk = Walk { passage: self, turn: 0, lattice, known, bytes: 0, claim, visit };
        let outcome = match self.steps {
            // With no step there is one lattice, and it goes to the first part.
            [] if !walk.is_our_turn() => Ok(()),
            [] => walk.hand_out(),
            _ => walk.take_step(0, &mut stages).map(drop),
        };
        was_broken_off(outcome)
    }
}

/// What one step works with: the frontier of the known level, and the search below it.
struct Stage<'a> {
    above: Vec<u16>,
    search: Box<dyn Search + 'a>,
}

struct Walk<'a> {
    passage: Passage<'a>,
    turn: u64,
    lattice: GradedLattice,
    /// For each step, and what that takes.
    known: Vec<ByFrontier<Rc<Lowers>>>,
    bytes: u64,
    claim: Claim,
    visit: VisitLattice<'a>,
}

impl Walk<'_> {
    fn is_our_turn(&mut self) -> bool {
        let is_ours = self.turn % self.passage.part.modulus() == self.passage.part.residue();
        self.turn += 1;
        is_ours
    }

    fn hand_out(&mut self) -> Result<()> {
        self.passage.cancellation.check()?;
        (self.visit)(&self.lattice).continue_value().ok_or(Error::ENOUGH)
    }

    /// Hands out all lattices that begin as the one in hand does, and gives their lower parts if those are
    /// remembered. `stages` are those of the steps from this `position` on.
    fn take_step(
        &mut self,
        position: usize,
        stages: &mut [Stage<'_>],
    ) -> Result<Option<Rc<Lowers>>> {
        let Passage { rule, steps, dealt, .. } = self.passage;
        let (Stage { above, search }, later) = stages.split_first_mut().expect("a step is left");
        let mut lowers = (rule != Rule::Plain && position >= dealt).then(Lowers::default);
        if lowers.is_some()
            && let Some(known) = self.known[position].get(&above[..]).cloned()
        {
            self.repeat(&known)?;
            return Ok(Some(known));
        }

        let Step { ref sizes, place, .. } = steps[position];
        let storey_goes_on = steps.get(position + 1).is_some_and(|next| next.start.is_none());
        let known_covers = self.lattice.inner_covers.len();
        search.levels(above, Room::Sizes(sizes), Guide::everywhere(), &mut |level| {
            if position + 1 == dealt && !self.is_our_turn() {
                return Ok(());
            }
            if storey_goes_on {
                level.frontier()?.clone_into(&mut later[0].above);
            }
            let covers = &mut self.lattice.inner_covers;
            covers.truncate(known_covers);
            level.add_covers(place, covers);
            if later.is_empty() {
                note(&mut lowers, &covers[known_covers..], None);
                return self.hand_out();
            }
            let ours = known_covers..covers.len();
            match self.take_step(position + 1, later)? {
                None => lowers = None,
                Some(lower) if lower.levels.is_empty() => {}
                lower => note(&mut lowers, &self.lattice.inner_covers[ours], lower),
            }
            Ok(())
        })?;
        Ok(lowers.and_then(|lowers| self.remember(position, above, lowers)))
    }

    fn remember(&mut self, position: usize, above: &Words, lowers: Lowers) -> Option<Rc<Lowers>> {
        if self.bytes > MOST_BYTES || self.claim.cover(self.bytes as usize).is_err() {
            self.known.fill_with(ByFrontier::default);
            self.bytes = 0;
            // So the steps above let go of what they have noted, too.
            return None;
        }
        self.bytes +=
            bytes_of(above) + 16 * (lowers.covers.capacity() + lowers.levels.capacity()) as u64;
        let lowers = Rc::new(lowers);
        self.known[position].insert(above.into(), lowers.clone());
        Some(lowers)
    }

    /// Hands out the lattice in hand with each of `lowers`.
    fn repeat(&mut self, lowers: &Lowers) -> Result<()> {
        let known_covers = self.lattice.inner_covers.len();
        let mut later = &lowers.covers[..];
        for (covers, below) in &lowers.levels {
            self.lattice.inner_covers.truncate(known_covers);
            self.lattice.inner_covers.extend_from_slice(&later[..*covers]);
            later = &later[*covers..];
            match below {
                Some(below) => self.repeat(below)?,
                None => self.hand_out()?,
            }
        }
        Ok(())
    }
}

/// Adds to `lowers` a level with these `covers` and what is `below` it, or gives them up as too many.
#[inline(always)]
fn note(lowers: &mut Option<Lowers>, covers: &[(usize, usize)], below: Option<Rc<Lowers>>) {
    match lowers {
        None => {}
        Some(some) if some.levels.len() == MOST_REMEMBERED => *lowers = None,
        Some(some) => {
            some.covers.extend_from_slice(covers);
            some.levels.push((covers.len(), below));
        }
    }
}
