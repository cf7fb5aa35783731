//! The terms of Burnside's sums, as the engines hand them to the aggregator.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::{CycleType, MAX_COATOMS, pair_count};

/// What the direct method computes. For each cycle type on c points, the polynomial F_g(x): its coefficient of x^r is the number of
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

/// What stage 2 of rank 4 adds up: for each cycle type on the m middle elements, a polynomial in x and y.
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

/// For a level of any size. For each list of lengths k, a polynomial that stands over the product of 1 - z^k.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FractionSum(BTreeMap<Vec<usize>, Vec<BigUint>>);

impl FractionSum {
    /// Adds one fraction. The `lengths` are sorted.
    pub fn add(&mut self, lengths: Vec<usize>, polynomial: &[BigUint]) {
        let terms =
            polynomial.iter().rposition(|term| *term != BigUint::ZERO).map_or(0, |last| last + 1);
        let sum = self.0.entry(lengths).or_default();
        sum.resize(sum.len().max(terms), BigUint::ZERO);
        sum.iter_mut().zip(polynomial).for_each(|(sum, term)| *sum += term);
    }

    /// Each list of lengths with its polynomial.
    pub fn fractions(&self) -> impl Iterator<Item = (&[usize], &[BigUint])> {
        self.0.iter().map(|(lengths, polynomial)| (&lengths[..], &polynomial[..]))
    }
}
