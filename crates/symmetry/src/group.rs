//! A group on up to 16 points, held so that a huge one stays small.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points, factorial, points, size};

use crate::refine::permutation;
use crate::simd::{Array, INDICES};
use crate::twins::Twins;

/// A group, as classes of twins and what it has beyond them.
///
/// Each element takes classes to classes, so the permutations of twins are a normal subgroup. Each of its cosets has
/// just one element that is increasing on every class, its *representative*. Every element is thus, in one way, a
/// representative followed by a permutation of twins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub twins: Twins,
    /// The representatives. The identity is first.
    pub cosets: Vec<Permutation>,
    /// If it was found as the group of a graph: the canonical labelling of that.
    pub(crate) canonical_places: Array,
}

impl Default for Group {
    fn default() -> Self {
        Self::of_twins(&[])
    }
}

impl Group {
    pub fn new(twins: Twins, cosets: Vec<Permutation>) -> Self {
        Self { twins, cosets, canonical_places: INDICES }
    }

    /// The group that only permutes within these disjoint `classes`.
    pub fn of_twins(classes: &[PointSet]) -> Self {
        Self::new(Twins::of(classes), vec![Permutation::IDENTITY])
    }

    /// It divides 16!, which has 45 bits. That bounds the sizes of classes too.
    pub fn order(&self) -> u64 {
        let of_classes = self.twins.classes().iter().map(|&class| factorial(size(class)));
        of_classes.product::<u64>() * self.cosets.len() as u64
    }

    #[inline]
    pub fn is_trivial(&self) -> bool {
        self.cosets.len() == 1 && self.twins.is_empty()
    }

    pub fn orbit(&self, point: usize) -> PointSet {
        self.cosets.iter().fold(0, |orbit, g| orbit | self.twins.class_of(g.image(point)))
    }

    /// The least image of `set`, as a number, which therefore names its orbit.
    pub fn least_image(&self, set: PointSet) -> PointSet {
        let packed = self.twins.packed(set);
        self.cosets.iter().fold(packed, |least, g| least.min(g.image_of_set(packed)))
    }

    /// Every element, the identity first. Look at [`Self::order`] before asking for this.
    pub fn elements(&self) -> Vec<Permutation> {
        let mut elements = self.cosets.clone();
        for v in 0..MAX_COATOMS {
            // The transpositions (u v) for u < v are a transversal of S_(k-1) in S_k.
            let smaller = elements.len();
            for u in points(self.twins.class_of(v) & all_points(v)) {
                (0..smaller).for_each(|i| elements.push(elements[i].then_swap(u, v)));
            }
        }
        elements
    }

    /// Takes `cosets` in any order and with repeats, and sorts them. It also makes twins of any two points that a
    /// representative swaps while it fixes all others, which shortens the list.
    pub fn tidy(&mut self) {
        self.cosets.sort_unstable();
        self.cosets.dedup();
        // For each point, those that it can be swapped with, and itself. None of them has a twin yet,
        // since a representative moves a class only as a whole.
        let mut swappable = [0; MAX_COATOMS];
        for moved in self.cosets.iter().map(|g| g.moved(MAX_COATOMS) as PointSet) {
            points(if size(moved) == 2 { moved } else { 0 }).for_each(|v| swappable[v] |= moved);
        }
        // With (u v) and (v w) a group has (u w), so these sets are whole classes.
        let old = self.twins.classes().len();
        self.twins.push_rows(&swappable);
        self.cosets.retain(|g| g.in_order(&self.twins.classes()[old..]) == *g);
    }

    /// Gives each point `v` the number `relabelling.image(v)`, and sorts the representatives. For them to stay
    /// so, it must keep the order within the classes.
    #[inline]
    pub fn relabel(&mut self, relabelling: &Permutation) {
        debug_assert_eq!(relabelling.in_order(self.twins.classes()), *relabelling);
        self.twins.relabel(relabelling);
        if self.cosets.len() > 1 {
            self.cosets.iter_mut().for_each(|g| *g = g.renumbered(relabelling, MAX_COATOMS));
            self.cosets.sort_unstable();
        }
    }

    /// For the group of a graph: a relabelling that takes isomorphic graphs to one and the same graph.
    pub fn canonical_labelling(&self) -> Permutation {
        permutation(&self.canonical_places)
    }

    /// Whether `point` is in the orbit of the canonical one of its `rivals`, among which it is: the last of
    /// them in the canonical labelling.
    pub fn is_canonical(&self, point: usize, rivals: PointSet) -> bool {
        let canonical = points(rivals).max_by_key(|&v| self.canonical_places[v]);
        canonical.is_some_and(|canonical| self.orbit(canonical) >> point & 1 == 1)
    }

    /// The same group after the graph is relabelled canonically.
    pub fn in_canonical_labelling(&self) -> Self {
        let mut group = Self::new(self.twins, self.cosets.clone());
        group.relabel(&self.canonical_labelling());
        group
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rank3_core::ConnectionGraph;

    use super::*;
    use crate::testing::graphs;

    proptest! {
        #![proptest_config(crate::testing::repeatable(3000))]

        #[test]
        fn the_canonical_form_ignores_labels((graph, shuffle) in graphs(1..=16)) {
            let form = |graph: ConnectionGraph| graph.relabelled(&Group::of(&graph).canonical_labelling());
            prop_assert_eq!(form(graph), form(graph.relabelled(&shuffle)));
        }

        #[test]
        fn elements_are_distinct_automorphisms_and_give_the_orbits((graph, _) in graphs(1..=7), set: u16) {
            let canonical = graph.relabelled(&Group::of(&graph).canonical_labelling());
            let group = Group::of(&graph).in_canonical_labelling();
            let elements: std::collections::BTreeSet<_> = group.elements().into_iter().collect();
            prop_assert_eq!(elements.len() as u64, group.order());
            prop_assert!(elements.iter().all(|g| canonical.relabelled(g) == canonical));
            let set = set & all_points(graph.coatoms());
            let least = elements.iter().map(|g| g.image_of_set(set)).min();
            prop_assert_eq!(Some(group.least_image(set)), least);
            prop_assert_eq!(group.orbit(0), elements.iter().fold(0, |orbit, g| orbit | 1 << g.image(0)));
        }
    }
}
