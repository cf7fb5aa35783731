//! The automorphism group of a connection graph, as it acts on the coatoms.

use rank3_core::{Permutation, PointSet, all_points, factorial, points};

use crate::refine::permutation;
use crate::simd::{Array, INDICES, SINGLETONS};

/// A group of automorphisms, held so that a huge one stays small.
///
/// *Twins* are coatoms that a transposition in the group swaps. The symmetric groups of the twin
/// classes form a normal subgroup, and each of its cosets has one element that keeps the order
/// within every class. Only those are listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub(crate) degree: usize,
    twins: Array,
    /// The identity is first.
    pub(crate) cosets: Vec<Permutation>,
    canonical_places: Array,
}

impl Default for Group {
    /// The group on no points, ready for [`Group::assign`].
    fn default() -> Self {
        Self {
            degree: 0,
            twins: SINGLETONS,
            cosets: vec![Permutation::IDENTITY],
            canonical_places: INDICES,
        }
    }
}

impl Group {
    /// The group with these `twins` and `cosets`, which need be that of no graph.
    pub fn from_parts(degree: usize, twins: [PointSet; 16], cosets: Vec<Permutation>) -> Self {
        Self { degree, twins, cosets, canonical_places: INDICES }
    }

    /// The number of automorphisms.
    pub fn order(&self) -> u64 {
        let sizes = self.twin_classes().map(|class| factorial(class.count_ones() as usize));
        sizes.product::<u64>() * self.cosets.len() as u64
    }

    /// Whether the identity is the only automorphism.
    #[inline]
    pub fn is_trivial(&self) -> bool {
        self.cosets.len() == 1 && self.twins == SINGLETONS
    }

    /// The twin class of `point`, which includes it.
    #[inline]
    pub fn twins_of(&self, point: usize) -> PointSet {
        self.twins[point]
    }

    /// The number of coatoms.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The points that have a twin.
    #[inline]
    pub fn points_with_twins(&self) -> PointSet {
        self.twins.iter().zip(SINGLETONS).fold(0, |all, (class, point)| all | (class ^ point))
    }

    /// The twin classes, by their least points.
    pub fn twin_classes(&self) -> impl Iterator<Item = PointSet> {
        let mut rest = all_points(self.degree);
        std::iter::from_fn(move || {
            let class = self.twins[points(rest).next()?];
            rest &= !class;
            Some(class)
        })
    }

    /// The automorphisms that keep the order within each twin class. The identity is first.
    #[inline]
    pub fn cosets(&self) -> &[Permutation] {
        &self.cosets
    }

    /// A relabelling that takes isomorphic graphs to one and the same graph.
    pub fn canonical_labelling(&self) -> Permutation {
        permutation(&self.canonical_places)
    }

    /// The orbit of `point`.
    pub fn orbit(&self, point: usize) -> PointSet {
        self.cosets.iter().fold(0, |orbit, g| orbit | self.twins[g.image(point)])
    }

    /// Whether `point` is in the orbit of the canonical one of its `rivals`, among which it is: the last of
    /// them in the canonical labelling.
    pub fn is_canonical(&self, point: usize, rivals: PointSet) -> bool {
        let canonical = points(rivals).max_by_key(|&v| self.canonical_places[v]);
        canonical.is_some_and(|canonical| self.orbit(canonical) >> point & 1 == 1)
    }

    /// The least image of `set`, as a number, which therefore names its orbit.
    pub fn least_image(&self, set: PointSet) -> PointSet {
        let mut packed = 0;
        for v in points(set) {
            let unused = self.twins[v] & !packed;
            packed |= unused & unused.wrapping_neg();
        }
        self.cosets.iter().fold(packed, |least, g| least.min(g.image_of_set(packed)))
    }

    /// Every automorphism, the identity first. Look at [`Self::order`] before asking for this.
    pub fn elements(&self) -> Vec<Permutation> {
        let mut elements = self.cosets.clone();
        for v in 0..self.degree {
            // The transpositions (u v) for u < v are a transversal of S_(k-1) in S_k.
            let smaller = elements.len();
            for u in points(self.twins[v] & all_points(v)) {
                for i in 0..smaller {
                    elements.push(elements[i].then_swap(u, v));
                }
            }
        }
        elements
    }

    /// The same group after the graph is relabelled canonically.
    pub fn in_canonical_labelling(&self) -> Self {
        let labelling = self.canonical_labelling();
        let back = labelling.inverse();
        Self {
            degree: self.degree,
            twins: labelling.image_of_graph(&self.twins),
            // The labelling keeps the order within each class, so these still do.
            cosets: self.cosets.iter().map(|g| back.then(g).then(&labelling)).collect(),
            canonical_places: INDICES,
        }
    }

    /// Records a new least leaf: the automorphisms found so far led to another one.
    #[inline(always)]
    pub(crate) fn restart_from(&mut self, twins: &Array, places: Array) {
        self.twins = std::array::from_fn(|v| match v < self.degree {
            true => twins[v],
            false => SINGLETONS[v],
        });
        self.canonical_places = places;
        self.cosets.truncate(1);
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
