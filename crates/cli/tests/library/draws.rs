//! The draws that serve rank 3 beyond 9 points, on so few that the numbering can tell them apart.

use rank3_core::{Cancellation, Chance, CycleType, Lattice};
use rank3_direct::{FixedStructures, Peeling};

/// Draws each lattice 40 times on average, and says whether Pearson's chi-square is within four standard
/// deviations of its mean.
fn look_uniform(peeling: &mut Peeling, of: &FixedStructures, coatoms: usize, atoms: usize) -> bool {
    const EXPECTED: u64 = 40;
    let mut numbering =
        rank3_lattices::enumerator(crate::pipeline().context(), coatoms, atoms).unwrap();
    let mut counts = vec![0u64; numbering.count().try_into().unwrap()];
    for number in 0..EXPECTED * counts.len() as u64 {
        let drawn = peeling.draw(of, &mut Chance::new(1, number)).unwrap().of_rank_3().unwrap();
        let lattice = Lattice::new(coatoms, atoms, drawn.covers().to_vec()).unwrap();
        counts[usize::try_from(numbering.index(&lattice).unwrap()).unwrap() - 1] += 1;
    }
    let squares: u64 = counts.iter().map(|count| count.abs_diff(EXPECTED).pow(2)).sum();
    let freedom = counts.len() as u64 - 1;
    squares / EXPECTED <= freedom + 4 * (2 * freedom).isqrt()
}

#[test]
fn draws_by_peeling_are_uniform_but_not_with_the_identity_alone() {
    let peeling = &mut Peeling::new(u64::MAX, Cancellation::new());
    for (coatoms, atoms) in [(4, 4), (4, 9), (5, 5), (5, 7), (6, 6)] {
        let all = peeling.structures(coatoms, atoms).unwrap();
        assert!(look_uniform(peeling, &all, coatoms, atoms), "{coatoms} {atoms}");
        let identity = peeling.fixed_by(vec![CycleType::identity(coatoms)], atoms).unwrap();
        assert!(!look_uniform(peeling, &identity, coatoms, atoms), "{coatoms} {atoms}");
    }
}

#[test]
fn a_table_that_is_dropped_changes_no_draw() {
    let draws = |room| {
        let mut peeling = Peeling::new(room, Cancellation::new());
        let of = peeling.structures(8, 12).unwrap();
        Vec::from_iter(
            (0..50).map(|number| peeling.draw(&of, &mut Chance::new(1, number)).unwrap()),
        )
    };
    assert_eq!(draws(20_000), draws(u64::MAX));
}
