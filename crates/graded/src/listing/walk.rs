//! The walk of a list: each level below the frontier in hand, and then all that can come below it.
//!
//! In a class most searches find few levels, or none, and small frontiers come again and again. So there the
//! lower parts below a frontier are remembered, unless they are many. That changes neither the lattices nor
//! their order.

use std::ops::ControlFlow;
use std::rc::Rc;

use rank3_core::{Cancellation, GradedLattice, Part};
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::rule::{Frontier, Level, Room, Rule};

/// The most levels that are remembered below one frontier.
const MOST_REMEMBERED: usize = 5000;
/// With more in memory than this, all is forgotten.
const MOST_BYTES: u64 = 100_000_000;

enum Stop<B> {
    Break(B),
    Error(Error),
}

impl<B> From<Error> for Stop<B> {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// The building of one level, next to one that is known.
pub(super) struct Step {
    /// Its size, and those of the later levels of its storey.
    pub(super) sizes: Vec<usize>,
    /// The numbers of the first elements of the known level and of the new one.
    pub(super) first_known: usize,
    pub(super) first_new: usize,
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
    pub(super) steps: &'a [Step],
    /// The parts take turns at what the first `dealt` steps make.
    pub(super) dealt: usize,
    pub(super) part: Part,
    pub(super) remembers: bool,
    pub(super) cancellation: &'a Cancellation,
}

impl Passage<'_> {
    /// Hands `visit` each way to add the levels of the steps to `skeleton`, until that breaks.
    pub(super) fn walk<B>(
        self,
        rule: impl Rule,
        skeleton: &GradedLattice,
        visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let mut walk = Walk {
            rule,
            passage: self,
            turn: 0,
            lattice: skeleton.clone(),
            spare: Vec::new(),
            known: self.steps.iter().map(|_| FxHashMap::default()).collect(),
            bytes: 0,
            visit,
        };
        let outcome = match self.steps {
            // With no step there is one lattice, and it goes to the first part.
            [] if !walk.is_our_turn() => Ok(()),
            [] => walk.hand_out(),
            _ => walk.take_step(0, &Default::default()).map(drop),
        };
        match outcome {
            Ok(()) => Ok(None),
            Err(Stop::Break(value)) => Ok(Some(value)),
            Err(Stop::Error(error)) => Err(error),
        }
    }
}

struct Walk<'a, R: Rule, V> {
    rule: R,
    passage: Passage<'a>,
    turn: u64,
    lattice: GradedLattice,
    spare: Vec<(R::Search, R::Frontier)>,
    /// For each step, and what that takes.
    known: Vec<FxHashMap<R::Frontier, Rc<Lowers>>>,
    bytes: u64,
    visit: V,
}

impl<R: Rule, B, V: FnMut(&GradedLattice) -> ControlFlow<B>> Walk<'_, R, V> {
    fn is_our_turn(&mut self) -> bool {
        let is_ours = self.turn % self.passage.part.modulus() == self.passage.part.residue();
        self.turn += 1;
        is_ours
    }

    #[inline]
    fn hand_out(&mut self) -> Result<(), Stop<B>> {
        self.passage.cancellation.check().map_err(Error::from)?;
        (self.visit)(&self.lattice).break_value().map_or(Ok(()), |value| Err(Stop::Break(value)))
    }

    /// Puts the `level` of `step` after the first `known_covers`.
    #[inline(always)]
    fn put(&mut self, step: &Step, known_covers: usize, level: &R::Level<'_>) {
        let covers = &mut self.lattice.inner_covers;
        covers.truncate(known_covers);
        let Step { first_known, first_new, .. } = *step;
        level.each_cover(|element, point| {
            // Bound: both are elements of the lattice.
            let new = first_new.wrapping_add(element);
            let known = first_known.wrapping_add(point);
            // The storey may be built upwards. Of two elements, the lower has the higher number.
            covers.push((new.max(known), new.min(known)));
        });
    }

    /// Hands out all lattices that begin as the one in hand does, and gives their lower parts if those are
    /// remembered. `frontier` is that of the step before, which a step that begins a storey does not need.
    fn take_step(
        &mut self,
        position: usize,
        frontier: &R::Frontier,
    ) -> Result<Option<Rc<Lowers>>, Stop<B>> {
        let Passage { steps, dealt, remembers, cancellation, .. } = self.passage;
        let step = &steps[position];
        let next = steps.get(position + 1);
        let first = step.start.map(Frontier::first);
        let frontier = first.as_ref().unwrap_or(frontier);
        let mut lowers = (remembers && position >= dealt).then(Lowers::default);
        if lowers.is_some()
            && let Some(known) = self.known[position].get(frontier).cloned()
        {
            self.repeat(&known)?;
            return Ok(Some(known));
        }

        let (mut search, mut below) = self.spare.pop().unwrap_or_default();
        let known_covers = self.lattice.inner_covers.len();
        let room = Room::Sizes(&step.sizes);
        self.rule.each_level(&mut search, frontier, room, cancellation, |mut level| {
            if position + 1 == dealt && !self.is_our_turn() {
                return Ok(());
            }
            let Some(next) = next else {
                self.put(step, known_covers, &level);
                note(&mut lowers, &self.lattice.inner_covers[known_covers..], None);
                return self.hand_out();
            };
            if next.start.is_none() {
                level.frontier(&mut below)?;
            }
            self.put(step, known_covers, &level);
            let ours = known_covers..self.lattice.inner_covers.len();
            match self.take_step(position + 1, &below)? {
                None => lowers = None,
                Some(lower) if lower.levels.is_empty() => {}
                lower => note(&mut lowers, &self.lattice.inner_covers[ours], lower),
            }
            Ok(())
        })?;
        self.spare.push((search, below));
        Ok(lowers.and_then(|lowers| self.remember(position, frontier, lowers)))
    }

    fn remember(
        &mut self,
        position: usize,
        frontier: &R::Frontier,
        lowers: Lowers,
    ) -> Option<Rc<Lowers>> {
        if self.bytes > MOST_BYTES {
            self.known.fill_with(FxHashMap::default);
            self.bytes = 0;
            // So the steps above let go of what they have noted, too.
            return None;
        }
        self.bytes +=
            frontier.bytes() + 16 * (lowers.covers.capacity() + lowers.levels.capacity()) as u64;
        let lowers = Rc::new(lowers);
        self.known[position].insert(frontier.clone(), lowers.clone());
        Some(lowers)
    }

    /// Hands out the lattice in hand with each of `lowers`.
    fn repeat(&mut self, lowers: &Lowers) -> Result<(), Stop<B>> {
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
