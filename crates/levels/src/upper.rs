//! The upper levels of a graded lattice.

use rank3_core::{MAX_COATOMS, PointSet, all_points, members, points};

use crate::error::{Error, Result};

/// A set of elements: bit `p` stands for element `p`.
pub(crate) type Elements = u64;

/// Up to 64 elements, without the top. They are numbered from below: the points come first, and each
/// element has a higher number than those under it.
#[derive(Clone, Debug)]
pub struct Upper {
    points: usize,
    pub(crate) elements: usize,
    /// For each element, those at or above it.
    up: [Elements; 64],
    /// For each element, those strictly under it.
    pub(crate) under: [Elements; 64],
}

impl Default for Upper {
    fn default() -> Self {
        Self::antichain(0)
    }
}

impl Upper {
    /// Up to 16 points with only the top above them.
    #[inline]
    pub fn antichain(points: usize) -> Self {
        assert!(points <= MAX_COATOMS, "at most 16 points");
        Self { points, elements: points, up: std::array::from_fn(|p| 1 << p), under: [0; 64] }
    }

    /// Becomes the poset of `count` points and up to 48 `shadows` on them, by inclusion. Those increase as bit masks.
    /// It need not be graded, but it allows just the same next levels as any upper part with these shadows.
    #[inline]
    pub fn assign(&mut self, count: usize, shadows: &[PointSet]) {
        debug_assert!(shadows.is_sorted());
        self.points = count;
        self.elements = count + shadows.len();
        (0..MAX_COATOMS).for_each(|v| (self.up[v], self.under[v]) = (1 << v, 0));
        for (new, &shadow) in (count..).zip(shadows) {
            self.up[new] = 1 << new;
            self.under[new] = shadow.into();
            points(shadow).for_each(|v| self.up[v] |= 1 << new);
            for (old, _) in (count..new).zip(shadows).filter(|(_, old)| *old & !shadow == 0) {
                self.up[old] |= 1 << new;
                self.under[new] |= 1 << old;
            }
        }
    }

    /// Adds an element that covers these, and gives its number.
    #[inline]
    pub fn add_above(&mut self, lower_covers: Elements) -> Result<usize> {
        let new = self.elements;
        let under = members(lower_covers).fold(lower_covers, |all, p| all | self.under[p]);
        *self.under.get_mut(new).ok_or(Error::TOO_MANY_LEVELS)? = under;
        self.up[new] = 1 << new;
        members(under).for_each(|p| self.up[p] |= 1 << new);
        self.elements += 1;
        Ok(new)
    }

    #[inline]
    pub fn points(&self) -> usize {
        self.points
    }

    #[inline]
    pub fn up(&self, element: usize) -> Elements {
        self.up[element]
    }

    /// The points at or under `element`.
    #[inline]
    pub(crate) fn points_under(&self, element: usize) -> PointSet {
        (self.under[element] | 1 << element) as PointSet & all_points(self.points)
    }

    /// Whether `set`, which holds all that is above a member, is empty or has a least element.
    #[inline(always)]
    pub fn has_least_or_none(&self, set: Elements) -> bool {
        // The lowest number is a minimal element. For the empty set this looks at element 0.
        set & !self.up[set.trailing_zeros() as usize % 64] == 0
    }
}
