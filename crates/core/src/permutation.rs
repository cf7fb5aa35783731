//! Permutations of up to 16 points.

use crate::{Adjacency, CycleType, MAX_COATOMS, PointSet, all_points, points};

/// A permutation of the points 0 to 15. One of fewer points fixes the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Permutation([u8; MAX_COATOMS]);

impl Permutation {
    /// The permutation that moves nothing.
    pub const IDENTITY: Self = Self([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    /// The permutation that takes `v` to `images[v]`, if that is one.
    #[inline]
    pub fn from_images(images: &[u8]) -> Option<Self> {
        let mut all = Self::IDENTITY.0;
        all.get_mut(..images.len())?.copy_from_slice(images);
        let hit = all.iter().fold(0u32, |hit, &v| hit | 1 << v.min(16));
        (hit == 0xffff).then_some(Self(all))
    }

    /// The permutation that swaps `u` and `v`.
    #[inline]
    pub fn transposition(u: usize, v: usize) -> Self {
        let mut swap = Self::IDENTITY;
        swap.0.swap(u, v);
        swap
    }

    /// Where `point` goes.
    #[inline]
    pub fn image(&self, point: usize) -> usize {
        usize::from(self.0[point]) % MAX_COATOMS
    }

    /// Where the points of `set` go.
    #[inline]
    pub fn image_of_set(&self, set: PointSet) -> PointSet {
        points(set).fold(0, |image, v| image | 1 << self.image(v))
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
        Self(self.0.map(|v| next.0[usize::from(v) % MAX_COATOMS]))
    }

    /// First `self`, then the swap of `u` and `v`.
    #[inline]
    pub fn then_swap(&self, u: usize, v: usize) -> Self {
        let [u, v] = [u as u8, v as u8];
        Self(self.0.map(|w| if w == u || w == v { w ^ u ^ v } else { w }))
    }

    /// The permutation that undoes this one.
    #[inline]
    pub fn inverse(&self) -> Self {
        let mut inverse = [0; MAX_COATOMS];
        for v in 0..MAX_COATOMS {
            inverse[self.image(v)] = v as u8;
        }
        Self(inverse)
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
            images.extend((1..=length).map(|step| (start + step % length) as u8));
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
