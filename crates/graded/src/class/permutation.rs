//! Permutations of up to 64 points.

use rank3_core::members;

use super::twins::{MOST_POINTS, first_points};

/// The image of each point. Those beyond the last point of a frontier stay where they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Permutation([u8; MOST_POINTS]);

impl Permutation {
    pub(super) const IDENTITY: Self = {
        let mut images = [0; MOST_POINTS];
        let mut v = 0;
        while v < MOST_POINTS {
            images[v] = v as u8;
            v += 1;
        }
        Self(images)
    };

    /// With these images of the first points, if they are those points again.
    pub(super) fn from_images(images: &[u16]) -> Option<Self> {
        let mut g = Self::IDENTITY;
        let mut hit = 0;
        for (entry, &image) in g.0.get_mut(..images.len())?.iter_mut().zip(images) {
            *entry = image as u8;
            hit |= 1u64.checked_shl(image.into())?;
        }
        (hit == first_points(images.len())).then_some(g)
    }

    #[inline(always)]
    pub(super) fn image(&self, v: usize) -> usize {
        usize::from(self.0[v % MOST_POINTS]) % MOST_POINTS
    }

    /// Whoever calls this sees to it that a permutation results in the end.
    #[inline(always)]
    pub(super) fn set_image(&mut self, v: usize, image: usize) {
        self.0[v % MOST_POINTS] = image as u8;
    }

    /// The same for all points of `from`, which go in their order to those of `to`.
    #[inline(always)]
    pub(super) fn set_images(&mut self, from: u64, to: u64) {
        debug_assert_eq!(from.count_ones(), to.count_ones());
        members(from).zip(members(to)).for_each(|(v, image)| self.set_image(v, image));
    }

    #[inline(always)]
    pub(super) fn image_of_set(&self, set: u64) -> u64 {
        members(set).fold(0, |image, v| image | 1 << self.image(v))
    }

    /// The points below `degree` that it does not fix.
    #[inline]
    pub(super) fn moved(&self, degree: usize) -> u64 {
        (0..degree).fold(0, |set, v| set | u64::from(self.image(v) != v) << v)
    }

    /// First this, and then `other`. Both fix the points from `degree` on.
    #[inline]
    pub(super) fn then(&self, other: &Self, degree: usize) -> Self {
        let mut product = Self::IDENTITY;
        (0..degree).for_each(|v| product.set_image(v, other.image(self.image(v))));
        product
    }

    /// First this, and then the swap of `u` and `v`.
    #[inline(always)]
    pub(super) fn then_swap(mut self, u: usize, v: usize) -> Self {
        let (u, v) = (u as u8, v as u8);
        for image in &mut self.0 {
            *image ^= if *image == u || *image == v { u ^ v } else { 0 };
        }
        self
    }

    /// What it becomes if each point `v` below `degree` gets the number `numbers.image(v)`.
    pub(super) fn renumbered(&self, numbers: &Self, degree: usize) -> Self {
        let mut renumbered = Self::IDENTITY;
        for v in 0..degree {
            renumbered.set_image(numbers.image(v), numbers.image(self.image(v)));
        }
        renumbered
    }
}
