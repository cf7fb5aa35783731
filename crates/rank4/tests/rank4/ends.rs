//! The method for few coatoms and atoms.

use num_bigint::BigUint;
use rank3_aggregator::GeneratingFunction;
use rank3_core::{Cancellation, FractionSum, Part};
use rank3_rank4::ENDS_PIECES;
use rank3_rank4::ends::{for_each_relation, sum_of_part};

use crate::definition::{COUNTS, MOST};
use crate::middle::{FORMULAS, rank_3};

fn polynomials(size: (usize, usize), part: Part) -> FractionSum {
    sum_of_part(size, part, &Cancellation::new()).unwrap()
}

fn function(coatoms: usize, atoms: usize, parts: u64) -> GeneratingFunction {
    let parts = Vec::from_iter(Part::all(parts).map(|part| polynomials((coatoms, atoms), part)));
    GeneratingFunction::from_relations(coatoms, atoms, &parts).unwrap()
}

#[test]
fn counts_are_those_of_the_definition_and_of_the_other_method() {
    let mut compared = 0;
    for (c, a) in (2..MOST).flat_map(|sum| (1..sum).map(move |c| (c, sum - c))) {
        // Small cases are done both ways up, since rows and columns take different paths.
        let function = if c + a <= 8 { function(c, a, 1) } else { function(c.min(a), c.max(a), 1) };
        for (m, count) in function.counts().enumerate().take(MOST).skip(1) {
            if let Some(&listed) = COUNTS.get(&[c, m, a]) {
                assert_eq!(count, listed.into(), "R({c},{m},{a})");
                compared += 1;
            }
            if let Some(formula) = FORMULAS.get(m - 1) {
                assert_eq!(formula.value(&c.into(), &a.into()).unwrap(), count, "R({c},{m},{a})");
            }
        }
    }
    assert_eq!(compared, COUNTS.len());
}

#[test]
fn one_coatom_gives_rank_3_in_narrow_and_in_wide_numbers() {
    for atoms in 1..=12 {
        assert_eq!(function(1, atoms, 1).series(), rank_3(atoms).series(), "a = {atoms}");
    }
}

#[test]
fn relations_and_counts_are_those_of_a_separate_program() {
    // Neither that program nor these values are published.
    for (size, expected) in [
        ((3, 3), 16),
        ((4, 4), 138),
        ((5, 5), 1969),
        ((4, 8), 6206),
        ((8, 4), 6206),
        ((6, 6), 51_284),
    ] {
        let mut relations = 0;
        let count = |_: &_, _: &_| {
            relations += 1;
            Ok::<(), ()>(())
        };
        for_each_relation(size, Part::WHOLE, count).unwrap();
        assert_eq!(relations, expected, "{size:?}");
    }
    for (n, count) in [(3, 124_599u32), (4, 37_523_706)] {
        assert_eq!(function(n, n, 1).counts().nth(12), Some(count.into()));
    }
}

#[test]
fn parts_add_up() {
    for (c, a, parts) in [(1, 1, 3), (2, 2, 2), (4, 5, 7)] {
        assert_eq!(function(c, a, parts), function(c, a, 1));
    }
}

/// No other method has these values: they are what the version gave when it was new. If they change,
/// so must the version.
#[test]
fn parts_are_those_of_their_version() {
    // The sum of all coefficients of each part.
    let totals = |size| {
        let total = |part| -> BigUint {
            let sum = polynomials(size, part);
            sum.fractions().flat_map(|(_, polynomial)| polynomial).sum()
        };
        Vec::from_iter(Part::all(3).map(|part| total(part).to_string()))
    };
    assert_eq!(ENDS_PIECES, 1);
    assert_eq!(totals((3, 4)), ["53712", "46080", "90144"]);
    assert_eq!(totals((4, 7)), ["7439404089600", "5954038030080", "5509337299200"]);
    assert_eq!(totals((6, 6)), ["1825138014220800", "1529293460256000", "2092319820057600"]);
}

/// A part reports no progress, so the tests of the library cannot see whether it stops.
#[test]
fn a_cancelled_sum_gives_an_error() {
    let cancellation = Cancellation::new();
    cancellation.cancel();
    let error = sum_of_part((4, 4), Part::WHOLE, &cancellation).unwrap_err();
    assert_eq!(error.kind(), rank3_core::ErrorKind::Cancelled);
}
