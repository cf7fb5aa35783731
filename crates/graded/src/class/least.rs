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

use rank3_core::{first_points, members};

use super::connectors::Chosen;
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Permutation, Twins};

enum Stop {
    LesserImage,
    TooLong,
}

/// A symmetry of the set, if some choices lead to one.
type Outcome = Result<Option<Permutation>, Stop>;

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
    /// How many the last test made.
    pub(super) choices: u64,
    shuffles: Vec<Shuffle>,
}

/// Where the test of one set stands.
struct Test<'a> {
    shadows: &'a Shadows,
    /// Those of the [`Chosen`] set.
    connectors: &'a [Connector],
    twins: &'a [Twins],
    found: &'a mut Least,
    choices_left: u64,
    /// For each position that is matched, that of the connector which goes there.
    sources: [u8; MOST_POINTS],
}

impl Least {
    /// Whether `set` is least in the group of its first twins and these other `cosets`, unless it takes more than
    /// the `choices_left` to tell.
    pub(super) fn is_least(
        &mut self,
        shadows: &Shadows,
        set: &Chosen,
        cosets: &[Permutation],
        choices_left: u64,
    ) -> Option<bool> {
        self.generators.clear();
        self.shuffles.clear();
        let Chosen { connectors, twins, .. } = set;
        let sources = std::array::from_fn(|i| i as u8);
        let mut test = Test { shadows, connectors, twins, found: self, choices_left, sources };
        let outcome = test.search(cosets);
        self.choices = choices_left - test.choices_left;
        match outcome {
            Ok(()) => Some(true),
            Err(Stop::LesserImage) => Some(false),
            Err(Stop::TooLong) => None,
        }
    }
}

impl Test<'_> {
    fn search(&mut self, cosets: &[Permutation]) -> Result<(), Stop> {
        let count = self.connectors.len();
        let all = first_points(count);
        // The choices of the identity, from the last to the first, and the others in the place of each.
        // Twins that fix all connectors from there on offer no other.
        for m in (0..count).rev().filter(|&m| self.twins[m] != self.twins[count]) {
            let unmatched = all & !first_points(m);
            for i in m + 1..count {
                if self.needless(unmatched) >> i & 1 == 0
                    && let Some(h) = self.choose(&Permutation::IDENTITY, m, i, unmatched)?
                {
                    self.found.generators.push(h);
                    self.found.shuffles.push(Shuffle::of(&self.sources[..count]));
                }
            }
        }
        for h in cosets {
            let symmetry = self.first_symmetry(h, 0, all)?;
            self.found.generators.extend(symmetry);
        }
        Ok(())
    }

    /// The positions that need not be chosen next.
    fn needless(&self, unmatched: u64) -> u64 {
        let fixing = self.found.shuffles.iter().filter(|shuffle| shuffle.moved & !unmatched == 0);
        fixing.fold(0, |needless, shuffle| needless | shuffle.lowered)
    }

    /// Goes on from the choices so far, until it meets a symmetry.
    ///
    /// Invariant: `h` takes the m connectors outside `unmatched`, which are the first `sources`, to c_0, ...,
    /// c_(m-1).
    fn first_symmetry(&mut self, h: &Permutation, m: usize, unmatched: u64) -> Outcome {
        if unmatched == 0 {
            return Ok(Some(*h));
        }
        for i in members(unmatched & !self.needless(unmatched)) {
            if let Some(symmetry) = self.choose(h, m, i, unmatched)? {
                return Ok(Some(symmetry));
            }
        }
        Ok(None)
    }

    /// The same, where connector `i` is to go to c_m.
    #[inline(always)]
    fn choose(&mut self, h: &Permutation, m: usize, i: usize, unmatched: u64) -> Outcome {
        self.choices_left = self.choices_left.checked_sub(1).ok_or(Stop::TooLong)?;
        let target = self.connectors[m].points;
        let image = h.image_of_members(self.connectors[i].points);
        match self.shadows.compare(self.twins[m].packed(image), target) {
            Ordering::Less => Err(Stop::LesserImage),
            Ordering::Greater => Ok(None),
            Ordering::Equal => {
                // The classes are runs, so the nth point that leaves and the nth that arrives are twins.
                let swaps = members(image & !target).zip(members(target & !image));
                let next = swaps.fold(*h, |h, (u, v)| h.then_swap(u, v));
                self.sources[m] = i as u8;
                self.first_symmetry(&next, m + 1, unmatched ^ 1 << i)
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
