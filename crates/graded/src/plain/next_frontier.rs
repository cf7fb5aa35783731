//! The frontier that a new level makes, from the frontier above it.
//!
//! The elements of the level are the *new points*, first the connectors and then the loners by their points. An old
//! element now has as its shadow the new points under any point of its old shadow.
//!
//! The new group has the permutations of the level that go with some old symmetry g: they take each
//! element under the points A to one under g(A). So g must keep the set of connectors and the numbers
//! of loners. It then decides where each connector goes, and leaves open only which loner of a point
//! goes to which loner of its image.
//!
//! Take k twins on the same connectors that have j loners each. On those kj loners the group is thus
//! the *wreath product* of S_j by S_k: permute the loners of each point, and then the k points with
//! their loners. For j > 1, that is k new classes of twins, and k! cosets. For j = 1 it is S_k, which is
//! one new class. For j = 0 nothing moves.
//!
//! So a new class is the loners of one point, or the only loners of the points of one old class. An old
//! symmetry that keeps the numbers of loners takes each such set to another, as [`Symmetry`] demands.
//! And what we list are representatives. They keep the loners of each point in order. They also keep the
//! order of the twins that have one loner each, and loners are numbered in the order of their points.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points, has_several, points};

use super::frontier::{Frontier, MOST_SHADOWS};
use super::level::Level;
use super::symmetry::Symmetry;
use super::twins::Twins;
use crate::error::Error;

/// A set of new points for each old point.
type Under = [PointSet; MAX_COATOMS];

impl Level<'_> {
    /// Makes `below` the frontier of this level, which has at most 16 elements.
    #[inline]
    pub(crate) fn next_frontier(&self, below: &mut Frontier) -> Result<(), Error> {
        let mut loners_of: Under = [0; MAX_COATOMS];
        let mut count = self.set.connectors.len();
        for (set, &loners) in loners_of.iter_mut().zip(&self.loners[..self.set.above.points]) {
            let end = count + loners as usize;
            *set = all_points(end) & !all_points(count);
            count = end;
        }
        debug_assert!(count <= MAX_COATOMS);
        below.points = count;
        self.shadows(&loners_of, count, &mut below.shadows);
        if below.shadows.len() > MOST_SHADOWS {
            return Err(Error::TOO_MANY_SHADOWS);
        }
        self.symmetry(&loners_of, &mut below.symmetry);
        // Different old symmetries may do the same to the level, so there are repeats.
        below.symmetry.tidy(count);
        debug_assert!(
            below.symmetry.cosets.iter().all(|g| below.symmetry.twins.in_order(*g) == *g)
        );
        Ok(())
    }

    #[inline]
    fn shadows(&self, loners_of: &Under, new_points: usize, shadows: &mut Vec<PointSet>) {
        let above = self.set.above;
        let mut under = *loners_of;
        for (i, &connector) in self.set.connectors.iter().enumerate() {
            points(connector).for_each(|v| under[v] |= 1 << i);
        }
        debug_assert!(!under[..above.points].contains(&0), "a point is bare");

        shadows.clear();
        let mut list = |shadow: PointSet| {
            if has_several(shadow) && shadow != all_points(new_points) {
                shadows.push(shadow);
            }
        };
        for &of_point in &under[..above.points] {
            list(of_point);
        }
        for &old in &above.shadows {
            list(points(old).fold(0, |new, v| new | under[v]));
        }
        shadows.sort_unstable();
        shadows.dedup();
    }

    /// Makes `group` the new group, with its cosets not yet tidy.
    #[inline]
    fn symmetry(&self, loners_of: &Under, group: &mut Symmetry) {
        let old_points = self.set.above.points;

        // An old symmetry is a representative and then a permutation of twins. The numbers of loners do
        // not rise within a class, and a representative keeps the order there. So the two together keep
        // those numbers only if each does.
        group.cosets.clear();
        group.cosets.push(Permutation::IDENTITY);
        for g in &self.set.cosets[1..] {
            if (0..old_points).all(|v| self.loners[g.image(v)] == self.loners[v]) {
                group.cosets.push(self.induced(g, loners_of));
            }
        }

        // The factors S_j of the wreath products, and the same for points that have no twin.
        group.twins = Twins::of(&loners_of[..old_points]);

        // The factors S_k.
        for &class in self.set.twins.classes() {
            let mut only_loners = 0;
            for v in points(class) {
                match self.loners[v] {
                    0 => {}
                    1 => only_loners |= loners_of[v],
                    _ => self.let_move(v, class, loners_of, &mut group.cosets),
                }
            }
            group.twins.push(only_loners);
        }
    }

    /// Lets `v` change places with the earlier twins of its `class` that have as many loners, which
    /// `cosets` permute in every way already.
    ///
    /// That is the step from S_(k-1) to S_k. Each new permutation is, in one way, an old one followed
    /// by the swap of `v` with an earlier twin.
    fn let_move(
        &self,
        v: usize,
        class: PointSet,
        loners_of: &Under,
        cosets: &mut Vec<Permutation>,
    ) {
        let old = cosets.len();
        for u in points(class & all_points(v)).filter(|&u| self.loners[u] == self.loners[v]) {
            let swap = self.induced(&Permutation::transposition(u, v), loners_of);
            for i in 0..old {
                cosets.push(cosets[i].then(&swap));
            }
        }
    }

    /// What the old symmetry `g` does to the new points, if the loners of each point stay in order.
    #[inline]
    fn induced(&self, g: &Permutation, loners_of: &Under) -> Permutation {
        let connectors = self.set.connectors;
        let mut images: [u8; MAX_COATOMS] = std::array::from_fn(|v| v as u8);
        for (i, &connector) in connectors.iter().enumerate() {
            let image = g.image_of_set(connector);
            let position = connectors.iter().position(|&other| other == image);
            images[i] = position.expect("g keeps the set of connectors") as u8;
        }
        for v in 0..self.set.above.points {
            for (from, to) in points(loners_of[v]).zip(points(loners_of[g.image(v)])) {
                images[from] = to as u8;
            }
        }
        Permutation::from_images(&images).expect("g keeps the numbers of loners")
    }
}
