//! What the direct method computes, and what a census can be held against.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::{CycleType, MAX_COATOMS, pair_count};

/// For each cycle type on c points, the polynomial F_g(x): its coefficient of x^r is the number of
/// labelled connection graphs with r connectors that a permutation g of that type fixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FixedGraphs {
    coatoms: usize,
    polynomials: BTreeMap<CycleType, Vec<BigUint>>,
}

impl FixedGraphs {
    /// Gives `None` unless there is a polynomial of degree at most c(c-1)/2 for each cycle type.
    pub fn new(coatoms: usize, mut polynomials: BTreeMap<CycleType, Vec<BigUint>>) -> Option<Self> {
        if coatoms > MAX_COATOMS || !polynomials.keys().eq(&CycleType::all(coatoms)) {
            return None;
        }
        let length = pair_count(coatoms) + 1;
        for polynomial in polynomials.values_mut() {
            if polynomial.len() > length {
                return None;
            }
            polynomial.resize(length, BigUint::ZERO);
        }
        Some(Self { coatoms, polynomials })
    }

    pub fn coatoms(&self) -> usize {
        self.coatoms
    }

    /// Each cycle type with the coefficients of x^0 to x^(c(c-1)/2).
    pub fn polynomials(&self) -> impl Iterator<Item = (CycleType, &[BigUint])> {
        self.polynomials.iter().map(|(&cycle_type, f)| (cycle_type, f.as_slice()))
    }

    /// The sum of F_g over all g. By Burnside's lemma, its coefficients are c! times the numbers of unlabelled graphs.
    pub fn sum(&self) -> Vec<BigUint> {
        let mut sum = vec![BigUint::ZERO; pair_count(self.coatoms) + 1];
        for (cycle_type, f) in &self.polynomials {
            let permutations = cycle_type.class_size();
            sum.iter_mut().zip(f).for_each(|(sum, count)| *sum += count * permutations);
        }
        sum
    }
}
