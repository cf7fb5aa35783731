//! A group by classes of conjugate elements, without listing it.

use std::collections::HashSet;

use rank3_core::{CycleType, MAX_COATOMS, Permutation, PointSet, all_points, factorial, points};

use crate::group::Group;

impl Group {
    /// One element from each of some classes that partition the group, with the size of the class.
    /// The elements of a class are conjugate. The identity is first.
    ///
    /// A coset permutes the twin classes. Where it has a cycle of l classes of k points each,
    /// conjugation by twins can make an element do all its permuting in one of the l steps. So what
    /// is left to choose is a cycle type of S_k, which k!^(l-1) times its own number of elements have.
    #[doc(hidden)]
    pub fn conjugacy_classes(&self) -> Vec<(Permutation, u64)> {
        let firsts = self.twin_classes().fold(0, |set, class| set | class & class.wrapping_neg());
        let mut classes = Vec::new();
        for (coset, conjugates) in self.classes_of_cosets() {
            let mut of_coset = vec![(coset, conjugates)];
            for cycle in coset.cycles(firsts & self.points_with_twins()) {
                let twins = self.twins_of(cycle.trailing_zeros() as usize);
                let size = twins.count_ones() as usize;
                let repeats = factorial(size).pow(cycle.count_ones() - 1);
                let choices = CycleType::all(size).into_iter().rev().flat_map(|cycle_type| {
                    let step = within(twins, cycle_type);
                    let ways = cycle_type.class_size() * repeats;
                    of_coset.iter().map(move |(g, count)| (step.then(g), count * ways))
                });
                of_coset = choices.collect();
            }
            classes.extend(of_coset);
        }
        classes
    }

    /// The elements that stand for the cosets are a group themselves. These are its classes.
    fn classes_of_cosets(&self) -> Vec<(Permutation, u64)> {
        // Every group of fewer than 6 elements is abelian.
        if self.cosets().len() < 6 {
            return self.cosets().iter().map(|&coset| (coset, 1)).collect();
        }
        let mut seen = HashSet::new();
        let class = |coset: &Permutation| {
            let known = seen.len();
            if !seen.contains(coset) {
                seen.extend(self.cosets().iter().map(|h| h.inverse().then(coset).then(h)));
            }
            (seen.len() > known).then(|| (*coset, (seen.len() - known) as u64))
        };
        self.cosets().iter().filter_map(class).collect()
    }
}

/// A permutation of this type of the points of `set`.
fn within(set: PointSet, cycle_type: CycleType) -> Permutation {
    let ranked = points(set).chain(points(all_points(MAX_COATOMS) & !set));
    let mut images = [0; MAX_COATOMS];
    images.iter_mut().zip(ranked).for_each(|(image, v)| *image = v as u8);
    let onto_set = Permutation::from_images(&images).expect("each point once");
    onto_set.inverse().then(&cycle_type.representative()).then(&onto_set)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::{graphs, repeatable};

    proptest! {
        #![proptest_config(repeatable(300))]

        #[test]
        fn classes_add_up_to_the_true_conjugacy_classes((graph, _) in graphs(1..=8)) {
            let group = Group::of(&graph);
            prop_assume!(group.order() <= 400);
            let elements = group.elements();
            let least_conjugate = |g: &Permutation| elements.iter().map(|h| h.inverse().then(g).then(h)).min();
            let mut expected = BTreeMap::new();
            let mut found = BTreeMap::new();
            elements.iter().for_each(|g| *expected.entry(least_conjugate(g)).or_insert(0) += 1);
            group.conjugacy_classes().iter().for_each(|(g, size)| *found.entry(least_conjugate(g)).or_insert(0) += size);
            prop_assert_eq!(found, expected);
            prop_assert_eq!(group.conjugacy_classes()[0], (Permutation::IDENTITY, 1));
        }
    }
}
