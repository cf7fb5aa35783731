//! What stage 2 of rank 4 adds up.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::CycleType;

/// For each cycle type on the m middle elements, a polynomial in x and y. Like censuses, these add.
///
/// Each connection graph T on the middle elements gives m!/|Aut T| x^(r+s) B_g(y) for each of its
/// automorphisms g, where B_g counts the sets of connectors below that g fixes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MiddlePolynomials(BTreeMap<CycleType, BTreeMap<(usize, usize), BigUint>>);

impl MiddlePolynomials {
    /// Adds `coefficient` x^i y^j, where `exponents` is (i, j).
    pub fn add(&mut self, cycle_type: CycleType, exponents: (usize, usize), coefficient: &BigUint) {
        if *coefficient != BigUint::ZERO {
            *self.0.entry(cycle_type).or_default().entry(exponents).or_default() += coefficient;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (cycle_type, terms) in other.polynomials() {
            terms.iter().for_each(|(&exponents, term)| self.add(cycle_type, exponents, term));
        }
    }

    /// Each cycle type that occurs, with its coefficients that are not zero, by their exponents.
    pub fn polynomials(
        &self,
    ) -> impl Iterator<Item = (CycleType, &BTreeMap<(usize, usize), BigUint>)> {
        self.0.iter().map(|(&cycle_type, terms)| (cycle_type, terms))
    }
}
