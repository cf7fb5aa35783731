//! A group on the points, held so that a huge one stays small.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, has_several, points, size};
use rank3_symmetry::Group;

use super::twins::{Twins, keeps_order, lowest};

/// A group, as classes of twins and what it has beyond them.
///
/// Each symmetry takes classes to classes, so the permutations of twins are a normal subgroup. Each of
/// its cosets has just one element that is increasing on every class, its *representative*, and
/// `cosets` lists those. Every symmetry is thus, in one way, a representative followed by a permutation
/// of twins.
///
/// `cosets` is sorted, so the identity is first. A [`Group`] is the same, with the class of each point. Here the
/// classes are a list, since a search goes through all of them at each step, and most frontiers have none.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Symmetry {
    pub(crate) twins: Twins,
    pub(crate) cosets: Vec<Permutation>,
}

impl Symmetry {
    /// The group that only permutes within these disjoint `classes`.
    pub(crate) fn of_twins(classes: &[PointSet]) -> Self {
        Self { twins: Twins::of(classes), cosets: vec![Permutation::IDENTITY] }
    }

    /// Takes `cosets` in any order and with repeats, and restores the invariant. It also makes twins of
    /// any two points that a representative swaps while it fixes all others, which shortens the list.
    #[inline]
    pub(crate) fn tidy(&mut self, degree: usize) {
        if self.cosets.len() == 1 {
            return;
        }
        self.cosets.sort_unstable();
        self.cosets.dedup();

        // For each point, those that it can be swapped with, and itself. None of them has a twin yet,
        // since a representative moves a class only as a whole.
        let mut swappable: [PointSet; MAX_COATOMS] = [0; MAX_COATOMS];
        for g in &self.cosets {
            let moved = (0..degree).fold(0, |set, v| set | PointSet::from(g.image(v) != v) << v);
            if size(moved) == 2 {
                points(moved).for_each(|v| swappable[v] |= moved);
            }
        }
        // With (u v) and (v w) a group has (u w), so these sets are whole classes.
        for (v, &class) in swappable[..degree].iter().enumerate() {
            if has_several(class) && lowest(class) == 1 << v {
                self.twins.push(class);
                self.cosets.retain(|g| keeps_order(g, class));
            }
        }
        debug_assert_eq!(self.cosets[0], Permutation::IDENTITY);
    }

    /// Gives each point `v` the number `relabelling.image(v)`.
    #[inline]
    pub(crate) fn relabel(&mut self, relabelling: &Permutation) {
        // Otherwise the representatives would no longer keep the order within the classes.
        debug_assert!(self.twins.classes().iter().all(|&class| keeps_order(relabelling, class)));
        self.twins = self.twins.relabelled(relabelling);
        if self.cosets.len() > 1 {
            let back = relabelling.inverse();
            self.cosets.iter_mut().for_each(|g| *g = back.then(g).then(relabelling));
            self.cosets.sort_unstable();
        }
    }

    /// The same group on `degree` points, in the form that knows its classes of conjugates.
    pub(crate) fn group(&self, degree: usize) -> Group {
        let mut class_of: [PointSet; MAX_COATOMS] = std::array::from_fn(|v| 1 << v);
        for &class in self.twins.classes() {
            points(class).for_each(|v| class_of[v] = class);
        }
        Group::from_parts(degree, class_of, self.cosets.clone())
    }
}
