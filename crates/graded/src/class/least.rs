//! Whether a set of connectors is the least in its orbit, and if so, generators of the group that keeps it.
//!
//! The test is that of `plain/least.rs`, in the order of [`Shadows::compare`]: within each coset, it tries
//! which connector can go to c_0, which then to c_1, and so on. But there the search meets every coset of
//! the stabiliser, and here those can be too many. A line on 59 of 60 twins, with the 59 lines to the last
//! point, has 59! of them. So two things are left out, as in nauty:
//!
//! - Once some choices have proved to be a symmetry h of the set, all that begins as they do, up to the first
//!   choice that the identity does not make, is the image under h of what was searched before.
//! - If a permutation of twins keeps the set, fixes each connector that is matched, and takes the connector i
//!   to an earlier one, then to choose i gives the same images as to choose that.
//!
//! So nothing lesser is missed. And the symmetries that are found generate the stabiliser, together with the
//! permutations of twins that fix each connector: each of its elements is a product of them and of one that
//! agrees with the identity in more choices.

use std::cmp::Ordering;

use rank3_core::members;

use super::connectors::Chosen;
use super::permutation::Permutation;
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Twins, first_points};

/// Why a test ends early.
enum Stop {
    LesserImage,
    TooLong,
}

/// What a permutation of twins that keeps the set does to the positions of the connectors.
#[derive(Clone, Copy)]
struct Shuffle {
    moved: u64,
    /// Those that it or its inverse takes to an earlier position.
    lowered: u64,
}

/// The memory of a test, and what it found.
#[derive(Default)]
pub(super) struct Least {
    /// Right after a set has proved least, the symmetries that were found.
    pub(super) generators: Vec<Permutation>,
    shuffles: Vec<Shuffle>,
    choices_left: u64,
}

/// A set of connectors, as it is written: those of [`Chosen`], with its twins.
#[derive(Clone, Copy)]
struct Written<'a> {
    shadows: &'a Shadows,
    connectors: &'a [Connector],
    twins: &'a [Twins],
}

impl Least {
    /// Whether `set` is least in the group of its first twins and these other `cosets`, unless it takes more than
    /// `most_choices` to tell.
    pub(super) fn is_least(
        &mut self,
        shadows: &Shadows,
        set: &Chosen,
        cosets: &[Permutation],
        most_choices: u64,
    ) -> Option<bool> {
        self.generators.clear();
        self.shuffles.clear();
        self.choices_left = most_choices;
        let set = Written { shadows, connectors: &set.connectors, twins: &set.twins };
        match self.search(set, cosets) {
            Ok(()) => Some(true),
            Err(Stop::LesserImage) => Some(false),
            Err(Stop::TooLong) => None,
        }
    }

    fn search(&mut self, set: Written<'_>, cosets: &[Permutation]) -> Result<(), Stop> {
        let count = set.connectors.len();
        let all = first_points(count);
        // The choices of the identity, from the last to the first, and the others in the place of each.
        // Twins that fix all connectors from there on offer no other.
        let mut sources = std::array::from_fn(|i| i as u8);
        for m in (0..count).rev().filter(|&m| set.twins[m] != set.twins[count]) {
            let unmatched = all & !first_points(m);
            for i in m + 1..count {
                if self.needless(unmatched) >> i & 1 == 0
                    && let Some(h) =
                        self.choose(set, &Permutation::IDENTITY, m, i, unmatched, &mut sources)?
                {
                    self.generators.push(h);
                    self.shuffles.push(Shuffle::of(&sources[..count]));
                }
            }
        }
        for h in cosets {
            let symmetry = self.first_symmetry(set, h, 0, all, &mut sources)?;
            self.generators.extend(symmetry);
        }
        Ok(())
    }

    /// The positions that need not be chosen next.
    #[inline]
    fn needless(&self, unmatched: u64) -> u64 {
        let fixing = self.shuffles.iter().filter(|shuffle| shuffle.moved & !unmatched == 0);
        fixing.fold(0, |needless, shuffle| needless | shuffle.lowered)
    }

    /// A symmetry of the set, if the choices so far lead to one.
    ///
    /// Invariant: `h` takes the m connectors outside `unmatched`, which are the first `sources`, to c_0, ...,
    /// c_(m-1).
    fn first_symmetry(
        &mut self,
        set: Written<'_>,
        h: &Permutation,
        m: usize,
        unmatched: u64,
        sources: &mut [u8; MOST_POINTS],
    ) -> Result<Option<Permutation>, Stop> {
        if unmatched == 0 {
            return Ok(Some(*h));
        }
        for i in members(unmatched & !self.needless(unmatched)) {
            if let Some(symmetry) = self.choose(set, h, m, i, unmatched, sources)? {
                return Ok(Some(symmetry));
            }
        }
        Ok(None)
    }

    /// The same, where connector `i` is to go to c_m.
    #[inline(always)]
    fn choose(
        &mut self,
        set: Written<'_>,
        h: &Permutation,
        m: usize,
        i: usize,
        unmatched: u64,
        sources: &mut [u8; MOST_POINTS],
    ) -> Result<Option<Permutation>, Stop> {
        self.choices_left = self.choices_left.checked_sub(1).ok_or(Stop::TooLong)?;
        let target = set.connectors[m].points;
        let image = h.image_of_set(set.connectors[i].points);
        match set.shadows.compare(set.twins[m].packed(image), target) {
            Ordering::Less => Err(Stop::LesserImage),
            Ordering::Greater => Ok(None),
            Ordering::Equal => {
                // The classes are runs, so the nth point that leaves and the nth that arrives are twins.
                let swaps = members(image & !target).zip(members(target & !image));
                let next = swaps.fold(*h, |h, (u, v)| h.then_swap(u, v));
                sources[m] = i as u8;
                self.first_symmetry(set, &next, m + 1, unmatched ^ 1 << i, sources)
            }
        }
    }
}

impl Shuffle {
    /// For the symmetry that takes connector `sources[m]` to position m.
    fn of(sources: &[u8]) -> Self {
        let mut shuffle = Self { moved: 0, lowered: 0 };
        for (m, &source) in sources.iter().enumerate().filter(|&(m, &source)| m != source.into()) {
            shuffle.moved |= 1 << m;
            shuffle.lowered |= 1 << m.max(source.into());
        }
        shuffle
    }
}
