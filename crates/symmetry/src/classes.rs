//! A group by classes of conjugate elements, without listing it.

use std::collections::HashSet;
use std::sync::OnceLock;

use rank3_core::{
    CycleIndex, CycleType, MAX_COATOMS, Permutation, PointSet, all_points, factorial, lowest, size,
};

use crate::group::Group;

impl Group {
    /// One element from each of some classes that partition the group, with the size of the class.
    /// The elements of a class are conjugate. The identity is first.
    ///
    /// A coset permutes the twin classes. Where it has a cycle of l classes of k points each,
    /// conjugation by twins can make an element do all its permuting in one of the l steps. So what
    /// is left to choose is a cycle type of S_k, which k!^(l-1) times its own number of elements have.
    pub fn conjugacy_classes(&self) -> Vec<(Permutation, u64)> {
        let firsts = self.twins.classes().iter().fold(0, |set, &class| set | lowest(class));
        let mut classes = Vec::new();
        for (coset, conjugates) in self.classes_of_cosets() {
            let start = classes.len();
            classes.push((coset, conjugates));
            for cycle in coset.cycles(firsts) {
                let twins = self.twins.class_of(cycle.trailing_zeros() as usize);
                let repeats = factorial(size(twins)).pow(cycle.count_ones() - 1);
                let so_far = start..classes.len();
                classes[so_far.clone()].iter_mut().for_each(|(_, count)| *count *= repeats);
                // Those so far stand for the identity of S_k.
                for &(step, ways) in &classes_of_symmetric_group(size(twins))[1..] {
                    let step = within(twins, &step);
                    for earlier in so_far.clone() {
                        let (g, count) = classes[earlier];
                        classes.push((step.then(&g), count * ways));
                    }
                }
            }
        }
        classes
    }

    /// The number of elements of each cycle type, on so many points.
    pub fn cycle_index(&self, degree: usize) -> CycleIndex {
        let classes = self.conjugacy_classes().into_iter();
        CycleIndex::new(classes.map(|(g, size)| (g.cycle_type(degree), size))).expect("a group")
    }

    /// The elements that stand for the cosets are a group themselves. These are its classes.
    fn classes_of_cosets(&self) -> Vec<(Permutation, u64)> {
        // Every group of fewer than 6 elements is abelian.
        if self.cosets.len() < 6 {
            return self.cosets.iter().map(|&coset| (coset, 1)).collect();
        }
        let mut seen = HashSet::new();
        let class = |coset: &Permutation| {
            let known = seen.len();
            if !seen.contains(coset) {
                seen.extend(self.cosets.iter().map(|h| h.inverse().then(coset).then(h)));
            }
            (seen.len() > known).then(|| (*coset, (seen.len() - known) as u64))
        };
        self.cosets.iter().filter_map(class).collect()
    }
}

/// One permutation of each cycle type on so many `points`, with the number of those. The identity is first.
fn classes_of_symmetric_group(points: usize) -> &'static [(Permutation, u64)] {
    static CLASSES: [OnceLock<Vec<(Permutation, u64)>>; MAX_COATOMS + 1] =
        [const { OnceLock::new() }; _];
    let class = |cycle_type: CycleType| (cycle_type.representative(), cycle_type.class_size());
    CLASSES[points].get_or_init(|| CycleType::all(points).into_iter().rev().map(class).collect())
}

/// What `g` does to the first points, done to those of `set`.
fn within(set: PointSet, g: &Permutation) -> Permutation {
    let mut ranked = Permutation::IDENTITY;
    ranked.set_images(all_points(size(set)).into(), set.into());
    g.renumbered(&ranked, size(set))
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
