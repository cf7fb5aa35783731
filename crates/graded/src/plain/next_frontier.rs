//! The frontier that a new level makes, from the frontier above it. `new_points.rs` has the shadows.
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
//! symmetry that keeps the numbers of loners takes each such set to another, as [`Group`] demands.
//! And what we list are representatives. They keep the loners of each point in order. They also keep the
//! order of the twins that have one loner each, and loners are numbered in the order of their points.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points, points};
use rank3_symmetry::{Group, Twins};

use super::frontier::{Frontier, MOST_SHADOWS};
use super::level::Level;
use crate::error::{Error, Result};
use crate::new_points::keeping;

type NewPoints = crate::new_points::NewPoints<PointSet, MAX_COATOMS>;

impl Level<'_> {
    /// Makes `below` the frontier of this level, which has at most 16 elements.
    pub(crate) fn next_frontier(&self, below: &mut Frontier) -> Result<()> {
        debug_assert!(self.size <= MAX_COATOMS);
        let above = self.set.above;
        let mut new = NewPoints::default();
        for (i, &connector) in self.set.connectors.iter().enumerate() {
            points(connector).for_each(|v| new.under[v] |= 1 << i);
        }
        new.add_loners(self.set.connectors.len(), &self.loners[..above.points]);
        debug_assert!(!new.under[..above.points].contains(&0), "a point is bare");

        below.points = self.size;
        new.shadows(self.size, &above.shadows, &mut below.shadows);
        if below.shadows.len() > MOST_SHADOWS {
            return Err(Error::TOO_MANY_SHADOWS);
        }
        self.find_group(&new, &mut below.group);
        // Different old symmetries may do the same to the level, so there are repeats.
        self.set.work.charge(85 * self.size + 60 * below.group.cosets.len());
        if below.group.cosets.len() > 1 {
            below.group.tidy();
        }
        Ok(())
    }

    /// Makes `group` the new group, with its cosets not yet tidy.
    fn find_group(&self, new: &NewPoints, group: &mut Group) {
        let old_points = self.set.above.points;
        let kept = keeping(&self.loners[..old_points], &self.set.cosets[1..]);
        group.cosets.clear();
        group.cosets.push(Permutation::IDENTITY);
        group.cosets.extend(kept.map(|g| self.induced(new, g)));

        // The factors S_j of the wreath products, and the same for points that have no twin.
        group.twins = Twins::of(&new.loners_of[..old_points]);

        // The factors S_k.
        for &class in self.set.twins.classes() {
            let mut only_loners = 0;
            for v in points(class) {
                match self.loners[v] {
                    0 => {}
                    1 => only_loners |= new.loners_of[v],
                    _ => self.let_move(v, class, new, &mut group.cosets),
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
    fn let_move(&self, v: usize, class: PointSet, new: &NewPoints, cosets: &mut Vec<Permutation>) {
        let old = cosets.len();
        for u in points(class & all_points(v)).filter(|&u| self.loners[u] == self.loners[v]) {
            let swap = self.induced(new, &Permutation::IDENTITY.then_swap(u, v));
            for i in 0..old {
                cosets.push(cosets[i].then(&swap));
            }
        }
    }

    fn induced(&self, new: &NewPoints, g: &Permutation) -> Permutation {
        new.induced(self.set.connectors.iter().map(|&connector| connector.into()), g)
    }
}
