//! Sums over the symmetric group on the coatoms, gathered by cycle type.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use rank3_core::{Census, Class, CycleType, FixedGraphs, factorial};

use crate::series::polynomial::add_multiple;

/// c! times a sum of cycle indices, each times a power of x: a polynomial for each cycle type.
pub(crate) type CycleSum = BTreeMap<CycleType, Vec<BigInt>>;

pub(crate) fn sum_of_census(census: &Census, exponent: impl Fn(&Class<'_>) -> usize) -> CycleSum {
    let mut sum = CycleSum::new();
    let permutations = factorial(census.coatoms().unwrap_or(0));
    for class in census.classes() {
        let labelled = BigInt::from(class.graphs) * (permutations / class.cycle_index.order());
        for &(cycle_type, elements) in class.cycle_index.terms() {
            let polynomial = sum.entry(cycle_type).or_default();
            add_multiple(polynomial, &[elements.into()], &labelled, exponent(&class));
        }
    }
    sum
}

pub(crate) fn sum_of_fixed(fixed: &FixedGraphs) -> CycleSum {
    let mut sum = CycleSum::new();
    for (cycle_type, f) in fixed.polynomials() {
        let weight = cycle_type.class_size();
        sum.insert(cycle_type, f.iter().map(|count| BigInt::from(count * weight)).collect());
    }
    sum
}
