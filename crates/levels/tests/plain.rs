//! B_g against a slow and obvious version, on upper parts of one to three levels.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_core::{Cancellation, CycleType, Permutation, PointSet, all_points, points};
use rank3_levels::{Counter, Upper};

/// For each element, the elements at or above it. The points are the first `points`.
#[derive(Clone, Debug)]
struct Plain {
    points: usize,
    up: Vec<BTreeSet<usize>>,
}

impl Plain {
    fn up_of(&self, set: PointSet) -> BTreeSet<usize> {
        points(set).flat_map(|v| self.up[v].clone()).collect()
    }

    fn meet_is_good(&self, one: &BTreeSet<usize>, other: &BTreeSet<usize>) -> bool {
        let common = one & other;
        common.is_empty() || common.iter().any(|&least| common.is_subset(&self.up[least]))
    }

    fn connectors(&self) -> Vec<PointSet> {
        let admissible =
            |&set: &PointSet| self.up.iter().all(|up| self.meet_is_good(&self.up_of(set), up));
        (0..=all_points(self.points))
            .filter(|set| set.count_ones() > 1)
            .filter(admissible)
            .collect()
    }

    /// Lists every compatible set of connectors, and counts those that each permutation fixes.
    fn list(
        &self,
        chosen: &mut Vec<PointSet>,
        candidates: &[PointSet],
        sums: &mut [(Permutation, Vec<u64>)],
    ) {
        let bare = chosen.iter().fold(all_points(self.points), |bare, set| bare & !set);
        for (g, sum) in sums
            .iter_mut()
            .filter(|(g, _)| chosen.iter().all(|&set| chosen.contains(&g.image_of_set(set))))
        {
            assert_eq!(g.image_of_set(bare), bare);
            let exponent = chosen.len() + bare.count_ones() as usize;
            sum.resize(sum.len().max(exponent + 1), 0);
            sum[exponent] += 1;
        }
        for (i, &set) in candidates.iter().enumerate() {
            let compatible =
                |other: &PointSet| self.meet_is_good(&self.up_of(set), &self.up_of(*other));
            chosen.push(set);
            self.list(
                chosen,
                &candidates[..i].iter().copied().filter(compatible).collect::<Vec<_>>(),
                sums,
            );
            chosen.pop();
        }
    }

    fn upper(&self) -> Upper {
        let mut upper = Upper::antichain(self.points);
        for q in self.points..self.up.len() {
            upper
                .add_above((0..q).filter(|&p| self.up[p].contains(&q)).map(|p| 1 << p).sum())
                .unwrap();
        }
        upper
    }

    /// Adds an element above `lower`, unless that would cost two elements their join.
    fn add_above(&mut self, lower: &BTreeSet<usize>) {
        let mut next = self.clone();
        let new = self.up.len();
        next.up.iter_mut().filter(|up| !up.is_disjoint(lower)).for_each(|up| up.extend([new]));
        next.up.push([new].into());
        if next.up.iter().all(|one| next.up.iter().all(|other| next.meet_is_good(one, other))) {
            *self = next;
        }
    }

    /// Whether some relabelling of the higher elements makes `g` an automorphism. That is easy to
    /// see if their points tell them apart, and else we say no.
    fn has_automorphism(&self, g: &Permutation) -> bool {
        let under =
            |q: usize| (0..self.points).filter(|&v| self.up[v].contains(&q)).map(|v| 1 << v).sum();
        let sets: Vec<PointSet> = (0..self.up.len()).map(under).collect();
        let image = |&p: &usize| sets.iter().position(|&set| set == g.image_of_set(sets[p]));
        let keeps = |p: usize| {
            self.up[p].iter().map(image).collect::<Option<BTreeSet<_>>>().as_ref()
                == image(&p).map(|q| &self.up[q])
        };
        *g == Permutation::IDENTITY
            || (BTreeSet::from_iter(&sets).len() == sets.len()
                && (0..sets.len()).all(|p| image(&p).is_some() && keeps(p)))
    }
}

fn uppers(
    sizes: std::ops::RangeInclusive<usize>,
    lines: std::ops::Range<usize>,
) -> impl Strategy<Value = Plain> {
    let level = |elements| prop::collection::vec(prop::collection::vec(0..99usize, 1..4), elements);
    (sizes, level(lines), level(0..4)).prop_map(|(points, second, third)| {
        let mut plain = Plain { points, up: (0..points).map(|v| [v].into()).collect() };
        let mut below = 0..points;
        for level in [second, third] {
            for lower in level.iter().filter(|_| !below.is_empty()) {
                plain.add_above(&lower.iter().map(|i| below.start + i % below.len()).collect());
            }
            below = below.end..plain.up.len();
        }
        plain
    })
}

fn fast(
    upper: &Upper,
    twins: &[PointSet],
    automorphisms: impl IntoIterator<Item = Permutation>,
) -> Vec<Vec<u64>> {
    let mut counter = Counter::new(Cancellation::new());
    let mut all = Vec::new();
    counter
        .fixed_below(upper, &upper.connectors(), twins, automorphisms, |_, b| all.push(b.to_vec()))
        .unwrap();
    all
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(150) })]

    #[test]
    fn polynomials_are_those_of_listing(plain in uppers(1..=6, 2..9), images in Just((0..6).collect::<Vec<u16>>()).prop_shuffle()) {
        let images: Vec<u16> = images.into_iter().filter(|&v| usize::from(v) < plain.points).collect();
        let shuffle = Permutation::from_images(&images).unwrap();
        let types = CycleType::all(plain.points).into_iter();
        let candidates = types.map(|cycle_type| shuffle.inverse().then(&cycle_type.representative()).then(&shuffle));
        let mut sums: Vec<_> = candidates.filter(|g| plain.has_automorphism(g)).map(|g| (g, Vec::new())).collect();
        plain.list(&mut Vec::new(), &plain.connectors(), &mut sums);
        let (automorphisms, expected): (Vec<_>, Vec<_>) = sums.into_iter().unzip();
        prop_assert_eq!(fast(&plain.upper(), &[], automorphisms), expected);
    }

    #[test]
    fn connectors_are_the_admissible_sets_on_many_points_too(plain in uppers(7..=11, 0..16)) {
        let found: BTreeSet<PointSet> = plain.upper().connectors().iter().map(|connector| connector.points).collect();
        prop_assert_eq!(Vec::from_iter(found), plain.connectors());
    }
}

#[test]
fn naming_twins_changes_nothing() {
    let mut upper = Upper::antichain(8);
    upper.add_above(0b0000_0111).unwrap();
    let rest = |g: Permutation| {
        Permutation::from_images(
            &[0, 1, 2].into_iter().chain((0..5).map(|v| 3 + g.image(v) as u16)).collect::<Vec<_>>(),
        )
    };
    let automorphisms = || {
        CycleType::all(5).into_iter().map(|cycle_type| rest(cycle_type.representative()).unwrap())
    };
    assert_eq!(
        fast(&upper, &[0b0000_0111, 0b1111_1000], automorphisms()),
        fast(&upper, &[], automorphisms())
    );
}
