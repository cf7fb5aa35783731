//! What the walks need to know of a kind of lattice: the levels below a frontier.
//!
//! A [`Rule`] gives each next level once up to the group of the frontier, and counts the last levels. The
//! list, the count by sizes, the totals, the draws and the estimates are written against it, and know nothing else.

use std::hash::Hash;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, Part};

use crate::error::Error;

/// A level of one element cuts a lattice into storeys, which are made apart.
pub(crate) const LEAST_SIZE: usize = 2;

/// All that the rest of a lattice needs to know of its upper part.
pub trait Frontier: Clone + Default + Ord + Hash + Send + Sync {
    /// That of the coatoms.
    fn first(points: usize) -> Self;

    /// The size of the last level of its upper parts.
    fn points(&self) -> usize;

    /// About what it takes in a table.
    fn bytes(&self) -> u64;

    /// Makes `words` all of it.
    fn write(&self, words: &mut Vec<u16>);

    /// The reverse, if `words` have that shape.
    fn read(words: &[u16]) -> Option<Self>;
}

/// A next level.
pub trait Level<F> {
    /// The number of its elements.
    fn size(&self) -> usize;

    /// Makes `below` its frontier.
    fn frontier(&mut self, below: &mut F) -> Result<(), Error>;

    /// Hands `visit` each element by its number, with each point above it. Once there is a frontier, the
    /// numbers are those of its points.
    fn each_cover(&self, visit: impl FnMut(usize, usize));
}

/// A last level that was drawn: for each of its elements, the points above it.
pub(crate) type Atoms = Vec<u64>;

/// Counts and draws the last levels below frontiers. The first two methods give their numbers by size, from 0 to `most`.
pub trait LastLevels<F> {
    /// By whichever way is quickest.
    fn counts(&mut self, frontier: &F, most: usize) -> Result<&[u128], Error>;

    /// By a search, which finds only those that `guide` leads to.
    fn searched(
        &mut self,
        frontier: &F,
        most: usize,
        guide: Guide<impl Follow>,
    ) -> Result<&[u128], Error>;

    /// The number of those of one size.
    fn count(&mut self, frontier: &F, atoms: usize) -> Result<u128, Error> {
        Ok(self.counts(frontier, atoms)?[atoms])
    }

    /// The same for any size that the rule can count.
    fn big_count(&mut self, frontier: &F, atoms: usize) -> Result<BigUint, Error> {
        Ok(self.count(frontier, atoms)?.into())
    }

    /// For each of `chances`, a uniform draw from those of one size, of which there are some.
    fn draw(
        &mut self,
        frontier: &F,
        atoms: usize,
        chances: &mut [Chance],
    ) -> Result<Vec<Atoms>, Error>;

    /// A measure of what it has done without a search so far, in units of about a nanosecond.
    fn work(&self) -> u64 {
        0
    }
}

/// What a next level and those below it may take.
#[derive(Clone, Copy, Debug)]
pub enum Room<'a> {
    /// Their sizes, from that of the next level to that of the atoms.
    Sizes(&'a [usize]),
    /// The next level has from `least` to `most` elements, and is not the last. With those below it, it
    /// has at most `all`.
    Elements {
        #[allow(missing_docs)]
        least: usize,
        #[allow(missing_docs)]
        most: usize,
        #[allow(missing_docs)]
        all: usize,
    },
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
pub enum Turn {
    /// Leave it out.
    Skip,
    /// Take it.
    Take,
    /// Take it, and no later one in its place.
    TakeAlone,
}

/// Is asked with the number of steps so far, and the next one.
pub trait Follow: FnMut(usize, u64) -> Turn {}

impl<F: FnMut(usize, u64) -> Turn> Follow for F {}

/// Leads a search through some of its tree. A *step* in that tree adds one element to a level, and is
/// named by the points above that element.
pub struct Guide<F> {
    /// What fewer steps lead to is passed by.
    pub(crate) fewest_steps: usize,
    pub(crate) follow: F,
}

/// Through the whole tree.
pub(crate) fn everywhere() -> Guide<impl Follow> {
    Guide { fewest_steps: 0, follow: |_, _| Turn::Take }
}

/// Through one of several parts, which take turns at the subtrees of one depth. Stored parts rest on it.
pub(crate) fn dealt_to(part: Part) -> Guide<impl Follow> {
    const DEALT: usize = 8;
    let mut turns = (0..part.modulus()).cycle();
    Guide {
        fewest_steps: if part.residue() == 0 { 0 } else { DEALT },
        follow: move |steps: usize, _| {
            let is_ours = steps + 1 != DEALT || turns.next() == Some(part.residue());
            if is_ours { Turn::Take } else { Turn::Skip }
        },
    }
}

/// Which storeys the totals count, and how they group them. Stored parts of runs rest on all of it.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// Storeys of fewer levels are left to other methods.
    pub(crate) fewest_levels: usize,
    /// Whether only those are found that have at least as many atoms as coatoms.
    pub(crate) has_no_fewer_atoms: bool,
    /// Whether those with more atoms then stand for their duals too.
    pub(crate) stands_for_duals: bool,
    /// So many levels are always gathered.
    pub(crate) gathered_levels: usize,
    /// More are gathered while they leave this many elements to spare, beyond the fewest atoms. Any
    /// number gives the right counts. A larger one gathers fewer upper parts, and leaves more frontiers
    /// to be met again in different tasks.
    pub(crate) spare: usize,
}

/// Which next levels there are.
pub trait Rule: Copy + Send + Sync + 'static {
    /// What it knows of an upper part.
    type Frontier: Frontier;
    /// What it hands out.
    type Level<'a>: Level<Self::Frontier>;
    /// The memory of a search, which the next one uses again.
    type Search: Default;
    /// What counts its last levels.
    type LastLevels: LastLevels<Self::Frontier>;

    /// Hands `visit` the levels below `above` that `guide` leads to, once up to its group. It has each
    /// that is part of a lattice within `room`, and may have others of the right sizes.
    fn some_levels<E: From<Error>>(
        self,
        search: &mut Self::Search,
        above: &Self::Frontier,
        room: Room<'_>,
        cancellation: &Cancellation,
        guide: Guide<impl Follow>,
        visit: impl FnMut(Self::Level<'_>) -> Result<(), E>,
    ) -> Result<(), E>;

    /// The same for all of them.
    fn each_level<E: From<Error>>(
        self,
        search: &mut Self::Search,
        above: &Self::Frontier,
        room: Room<'_>,
        cancellation: &Cancellation,
        visit: impl FnMut(Self::Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.some_levels(search, above, room, cancellation, everywhere(), visit)
    }

    /// Renumbers the points, so that frontiers which differ only in their numbering mostly become
    /// equal. Any renumbering would give the right counts, since frontiers are compared in full, and
    /// two that stay different are only followed twice. But stored parts of runs rest on this one.
    fn normalise(self, frontier: &mut Self::Frontier);

    /// Does the same, and gives the new number of each point.
    fn normal_numbers(self, frontier: &mut Self::Frontier) -> Vec<usize>;

    /// A counter that obeys `cancellation`.
    fn last_levels(self, cancellation: &Cancellation) -> Self::LastLevels;

    /// Whether so many `atoms` below so many `points` are counted without a search.
    fn needs_no_search(self, points: usize, atoms: usize) -> bool;

    /// Refuses a storey of these `sizes`, unless each level can be listed below the one before.
    fn check_listable(self, sizes: &[usize]) -> Result<(), Error>;

    /// Refuses a storey of these `sizes`, if it cannot be counted from the first however long it may take.
    fn check_countable(self, sizes: &[usize]) -> Result<(), Error>;

    /// The most elements besides top and bottom for which its frontiers serve the totals.
    fn most_inner(self) -> usize;

    /// For the totals up to `inner` elements besides top and bottom.
    fn scope(self, inner: usize) -> Scope;
}
