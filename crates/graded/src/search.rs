//! What the walks need to know of a kind of lattice: the levels below a frontier.
//!
//! A [`Search`] gives each next level once up to the group of the frontier, and counts the last levels. The
//! list, the count by sizes, the totals, the draws and the estimates are written against it, and know nothing else.

use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use rank3_core::{Chance, Part};

use crate::error::Result;
use crate::frontier::Words;

/// A level of one element cuts a lattice into storeys, which are made apart.
pub(crate) const LEAST_SIZE: usize = 2;
/// The most elements of a level that is counted in machine words, and never listed.
pub const MOST_COUNTED: usize = 1000;

/// The searches of one rule, with the memory that each leaves for the next.
pub(crate) trait Search {
    /// Hands `visit` the levels below `above` that `guide` leads to, once up to its group. It has each
    /// that is part of a lattice within `room`, and may have others of the right sizes.
    fn levels(
        &mut self,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<()>;

    /// The numbers of the last levels that `guide` leads to, by their size from 0 to `most`.
    fn last_levels(&mut self, above: &Words, most: usize, guide: Guide) -> Result<&[u128]>;

    /// The number of all those of one size.
    fn count(&mut self, above: &Words, atoms: usize) -> Result<u128> {
        Ok(self.last_levels(above, atoms, Guide::everywhere())?[atoms])
    }

    /// The same for any size that the rule can count.
    fn big_count(&mut self, above: &Words, atoms: usize) -> Result<BigUint> {
        Ok(self.count(above, atoms)?.into())
    }

    /// For each of `chances`, a uniform draw from the last levels of so many `atoms`, of which there are some.
    fn draw(&mut self, above: &Words, atoms: usize, chances: &mut [Chance]) -> Drawn;

    /// Renumbers the points, so that frontiers which differ only in their numbering mostly become
    /// equal. Any renumbering would give the right counts, since frontiers are compared in full, and
    /// two that stay different are only followed twice.
    fn normalised(&mut self, frontier: &Words) -> &Words;

    /// What has [flowed](crate::flow) out of the linear spaces that it has met since the last call, if it is audited.
    fn take_flow(&mut self) -> BigInt {
        BigInt::ZERO
    }
}

impl dyn Search + '_ {
    /// Hands `visit` the normalised frontier of each level below `above`, as [`Search::levels`] has them.
    pub(crate) fn each_frontier(
        &mut self,
        above: &Words,
        room: Room<'_>,
        mut visit: impl FnMut(&Words) -> Result<()>,
    ) -> Result<()> {
        self.levels(above, room, Guide::everywhere(), &mut |level| visit(level.normal_frontier()?))
    }
}

pub(crate) type Visit<'a> = dyn FnMut(&mut dyn Level) -> Result<()> + 'a;

/// For each draw a last level, and for each element of that the points above it.
pub(crate) type Drawn = Result<Vec<Vec<u64>>>;

pub(crate) trait Level {
    /// Its frontier. From then on its elements have the numbers of those points.
    fn frontier(&mut self) -> Result<&Words>;

    /// The same, [normalised](Search::normalised).
    fn normal_frontier(&mut self) -> Result<&Words>;

    /// The point of that frontier which an `element` has become.
    fn normal_number(&self, element: usize) -> usize;

    /// Adds to `covers` each of its elements with each point above it.
    fn add_covers(&self, place: Place, covers: &mut Vec<(usize, usize)>);
}

/// Where a new level stands in a lattice: the numbers of the first point, and of its own first element.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) first_point: usize,
    pub(crate) first_new: usize,
}

impl Place {
    /// The lower of the two comes first. It has the higher number, and is the point if the lattice is built upwards.
    pub(crate) fn cover(self, element: usize, point: usize) -> (usize, usize) {
        // Bound: both are elements of the lattice.
        let element = self.first_new.wrapping_add(element);
        let point = self.first_point.wrapping_add(point);
        if self.first_new > self.first_point { (element, point) } else { (point, element) }
    }
}

/// What a next level and those below it may take.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Room<'a> {
    /// Their sizes, from that of the next level to that of the atoms.
    Sizes(&'a [usize]),
    /// The next level has from `least` to `most` elements, and is not the last. With those below it, it
    /// has at most `all`.
    Elements { least: usize, most: usize, all: usize },
}

impl Room<'_> {
    /// The most elements of the next level and those below it.
    pub(crate) fn all(self) -> usize {
        match self {
            Self::Sizes(sizes) => sizes.iter().fold(0, |all, &size| size.saturating_add(all)),
            Self::Elements { all, .. } => all,
        }
    }

    /// The sizes that the next level may have.
    pub(crate) fn sizes(self) -> RangeInclusive<usize> {
        match self {
            Self::Sizes(sizes) => sizes[0]..=sizes[0],
            Self::Elements { least, most, .. } => least..=most,
        }
    }
}

/// What a search does with a step that could come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Skip,
    Take,
    /// Take it, and no later one in its place.
    TakeAlone,
}

/// Leads a search through some of its tree. A *step* in that tree adds one element to a level, and is
/// named by the points above that element.
pub(crate) struct Guide<'a> {
    /// What fewer steps lead to is passed by.
    pub(crate) fewest_steps: usize,
    follow: Option<Box<dyn FnMut(usize, u64) -> Turn + 'a>>,
}

impl<'a> Guide<'a> {
    /// `follow` is asked with the number of steps so far, and the next one.
    pub(crate) fn new(fewest_steps: usize, follow: impl FnMut(usize, u64) -> Turn + 'a) -> Self {
        Self { fewest_steps, follow: Some(Box::new(follow)) }
    }

    pub(crate) fn everywhere() -> Self {
        Self { fewest_steps: 0, follow: None }
    }

    /// Through one of several parts, which take turns at the subtrees of one depth.
    pub(crate) fn dealt_to(part: Part) -> Self {
        const DEALT: usize = 8;
        if part == Part::WHOLE {
            return Self::everywhere();
        }
        let mut turns = (0..part.modulus()).cycle();
        Self::new(if part.residue() == 0 { 0 } else { DEALT }, move |steps, _| {
            let is_ours = steps + 1 != DEALT || turns.next() == Some(part.residue());
            if is_ours { Turn::Take } else { Turn::Skip }
        })
    }

    pub(crate) fn leads_everywhere(&self) -> bool {
        self.follow.is_none()
    }

    /// For the step `next`, after so many `steps`.
    pub(crate) fn turn(&mut self, steps: usize, next: u64) -> Turn {
        self.follow.as_mut().map_or(Turn::Take, |follow| follow(steps, next))
    }
}
