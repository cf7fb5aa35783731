//! Permutations of up to 16 points, or in the classes of up to 64.

use crate::{
    Adjacency, CycleType, MAX_COATOMS, PointSet, all_points, first_points, members, points,
};

/// A permutation of the points 0 to `N` - 1. One of fewer points fixes the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PermutationOf<const N: usize>([u8; N]);

pub type Permutation = PermutationOf<MAX_COATOMS>;

impl<const N: usize> Default for PermutationOf<N> {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl<const N: usize> PermutationOf<N> {
    pub const IDENTITY: Self = {
        let mut images = [0; N];
        let mut v = 0;
        while v < N {
            images[v] = v as u8;
            v += 1;
        }
        Self(images)
    };

    /// The permutation that takes `v` to `images[v]`, if those are the first points again.
    #[inline]
    pub fn from_images(images: &[u16]) -> Option<Self> {
        let mut g = Self::IDENTITY;
        let mut hit = 0;
        for (entry, &image) in g.0.get_mut(..images.len())?.iter_mut().zip(images) {
            *entry = image as u8;
            hit |= 1u64.checked_shl(image.into())?;
        }
        (hit == first_points(images.len())).then_some(g)
    }

    /// The permutation that takes each `v` to `image(v)`. Whoever calls this sees to it that it is one.
    #[inline(always)]
    pub fn from_fn(image: impl Fn(usize) -> usize) -> Self {
        Self(std::array::from_fn(|v| image(v) as u8))
    }

    #[inline(always)]
    pub fn image(&self, point: usize) -> usize {
        usize::from(self.0[point % N]) % N
    }

    /// Whoever calls this sees to it that a permutation results in the end.
    #[inline(always)]
    pub fn set_image(&mut self, point: usize, image: usize) {
        self.0[point % N] = image as u8;
    }

    /// The same for all points of `from`, which go in their order to those of `to`.
    #[inline(always)]
    pub fn set_images(&mut self, from: u64, to: u64) {
        debug_assert_eq!(from.count_ones(), to.count_ones());
        members(from).zip(members(to)).for_each(|(v, image)| self.set_image(v, image));
    }

    #[inline(always)]
    pub fn image_of_members(&self, set: u64) -> u64 {
        members(set).fold(0, |image, v| image | 1 << self.image(v))
    }

    /// The points below `degree` that it does not fix.
    #[inline]
    pub fn moved(&self, degree: usize) -> u64 {
        (0..degree).fold(0, |set, v| set | u64::from(self.image(v) != v) << v)
    }

    /// First `self`, then `next`. Both fix the points from `degree` on.
    #[inline(always)]
    pub fn then_below(&self, degree: usize, next: &Self) -> Self {
        let mut product = Self::IDENTITY;
        (0..degree).for_each(|v| product.set_image(v, next.image(self.image(v))));
        product
    }

    /// First `self`, then the swap of `u` and `v`.
    #[inline(always)]
    pub fn then_swap(mut self, u: usize, v: usize) -> Self {
        let (u, v) = (u as u8, v as u8);
        for image in &mut self.0 {
            *image ^= if *image == u || *image == v { u ^ v } else { 0 };
        }
        self
    }

    /// What it becomes if each point `v` below `degree` gets the number `numbers.image(v)`.
    #[inline]
    pub fn renumbered(&self, numbers: &Self, degree: usize) -> Self {
        let mut renumbered = Self::IDENTITY;
        (0..degree)
            .for_each(|v| renumbered.set_image(numbers.image(v), numbers.image(self.image(v))));
        renumbered
    }

    /// The permutation that takes each of the disjoint `classes` where this does, but keeps its points in order.
    #[inline]
    pub fn in_order(mut self, classes: &[impl Copy + Into<u64>]) -> Self {
        for &class in classes {
            self.set_images(class.into(), self.image_of_members(class.into()));
        }
        self
    }
}

impl Permutation {
    #[inline]
    pub fn image_of_set(&self, set: PointSet) -> PointSet {
        self.image_of_members(set.into()) as PointSet
    }

    /// The graph that joins the images of the points that `graph` joins.
    pub fn image_of_graph(&self, graph: &Adjacency) -> Adjacency {
        let mut image = [0; MAX_COATOMS];
        for (v, &neighbours) in graph.iter().enumerate() {
            image[self.image(v)] = self.image_of_set(neighbours);
        }
        image
    }

    /// First `self`, then `next`.
    #[inline]
    pub fn then(&self, next: &Self) -> Self {
        self.then_below(MAX_COATOMS, next)
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        let mut inverse = Self::IDENTITY;
        (0..MAX_COATOMS).for_each(|v| inverse.set_image(self.image(v), v));
        inverse
    }

    /// The cycles that meet `set`, each as a set of points.
    #[inline]
    pub fn cycles(&self, mut set: PointSet) -> impl Iterator<Item = PointSet> {
        std::iter::from_fn(move || {
            let mut v = points(set).next()?;
            let mut cycle = 0;
            while cycle >> v & 1 == 0 {
                cycle |= 1 << v;
                v = self.image(v);
            }
            set &= !cycle;
            Some(cycle)
        })
    }

    /// The cycle type as a permutation of the first `degree` points.
    pub fn cycle_type(&self, degree: usize) -> CycleType {
        self.cycle_type_on(all_points(degree))
    }

    /// The type of the cycles that meet `set`.
    pub fn cycle_type_on(&self, set: PointSet) -> CycleType {
        CycleType::from_lengths(self.cycles(set).map(|cycle| cycle.count_ones() as usize))
            .expect("disjoint cycles on 16 points")
    }
}

impl CycleType {
    /// The permutation of this type whose cycles are runs of consecutive points, shortest first.
    pub fn representative(&self) -> Permutation {
        let mut images = Vec::new();
        for length in self.lengths() {
            let start = images.len();
            images.extend((1..=length).map(|step| (start + step % length) as u16));
        }
        Permutation::from_images(&images).expect("disjoint cycles")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bijections_are_permutations() {
        assert!(Permutation::from_images(&[1, 1]).is_none());
        assert!(Permutation::from_images(&[1, 2]).is_none());
        assert!(Permutation::from_images(&[200]).is_none());
        assert!(Permutation::from_images(&[0; 17]).is_none());
    }

    #[test]
    fn composition_reads_left_to_right() {
        let rotate = Permutation::from_images(&[1, 2, 0]).unwrap();
        let swap = Permutation::from_images(&[1, 0]).unwrap();
        assert_eq!(rotate.then(&swap).image(1), 2);
        assert_eq!(rotate.then(&rotate.inverse()), Permutation::IDENTITY);
        assert_eq!(rotate.cycle_type(5).to_string(), "x_1^2*x_3");
    }
}
