//! What must not change a draw. The tests of the command have the uniformity, since that takes nauty.

use rank3_core::{Cancellation, Chance, GradedLattice, LatticeClass};
use rank3_graded::Rule::{InClass, Plain};
use rank3_graded::{ClassRule, DrawsByElements, DrawsBySizes, Error, Rule};

use crate::order::Order;

/// The first 100 draws, in batches of this size.
fn drawn<K: Copy>(
    mut draw: impl FnMut(Vec<(K, Chance)>) -> Result<Vec<GradedLattice>, Error>,
    kinds: &[K],
    batch: usize,
) -> Vec<GradedLattice> {
    let wanted = |number: usize| (kinds[number % kinds.len()], Chance::new(1, number as u64));
    let batches = (0..100).step_by(batch).map(|first| (first..first + batch).map(wanted).collect());
    batches.flat_map(|batch| draw(batch).unwrap()).collect()
}

/// Gives the draws, which must be the same one by one and with next to no memory.
fn steady_draws(rule: Rule, sizes: &[usize], kinds: &[(usize, usize)]) -> Vec<GradedLattice> {
    let both = |bytes, batch| {
        let by_sizes = DrawsBySizes::new(rule, sizes, bytes, Default::default()).unwrap();
        let mut by_elements =
            DrawsByElements::new(rule, kinds, bytes, &Cancellation::new()).unwrap();
        let never = &Cancellation::new();
        let chances = |wanted: Vec<((), Chance)>| wanted.into_iter().map(|one| one.1).collect();
        let of_sizes = drawn(|wanted| by_sizes.draw(chances(wanted), never), &[()], batch);
        [of_sizes, drawn(|wanted| by_elements.draw(wanted, never), kinds, batch)].concat()
    };
    let at_once = both(u64::MAX, 100);
    assert_eq!(both(u64::MAX, 1), at_once);
    assert_eq!(both(5000, 25), at_once);
    at_once
}

#[test]
fn neither_the_batches_nor_the_memory_change_a_draw() {
    assert_eq!(steady_draws(Plain, &[3, 4, 4, 5], &[(12, 3), (11, 4), (12, 5)]).len(), 200);
    for class in [LatticeClass::LowerSemimodular, LatticeClass::Modular] {
        let draws = steady_draws(
            InClass(ClassRule::best(class)),
            &[3, 6, 7, 3],
            &[(16, 3), (15, 4), (14, 2)],
        );
        assert!(draws.iter().all(|lattice| Order::of(lattice).is(class)));
    }
}

#[test]
fn upper_frontiers_that_do_not_fit_are_refused() {
    let draws = DrawsBySizes::new(Plain, &[4, 4, 4, 4, 4], 5000, Default::default()).unwrap();
    assert!(matches!(draws.prepare(&Cancellation::new()), Err(Error::OutOfReach(_))));
}
