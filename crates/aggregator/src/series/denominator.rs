//! Products of cyclotomic polynomials.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::polynomial::{divide, one_minus_power, power, product};

fn divisors(n: usize) -> impl Iterator<Item = usize> {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

/// Phi_d, with the sign that makes its constant term 1.
pub(crate) fn cyclotomic(d: usize) -> Vec<BigInt> {
    divisors(d).filter(|&k| k < d).fold(one_minus_power(d), |p, k| divide(&p, &cyclotomic(k)).0)
}

/// For each d, the multiplicity of Phi_d. None is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Denominator(BTreeMap<usize, usize>);

impl Denominator {
    pub(crate) fn new(factors: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut all = BTreeMap::new();
        for (d, multiplicity) in factors.into_iter().filter(|factor| factor.1 > 0) {
            *all.entry(d).or_insert(0) += multiplicity;
        }
        Self(all)
    }

    /// The product of 1 - x^k over `lengths`.
    pub(crate) fn of_cycles(lengths: impl IntoIterator<Item = usize>) -> Self {
        Self::new(lengths.into_iter().flat_map(divisors).map(|d| (d, 1)))
    }

    /// Each d with its multiplicity, by increasing d.
    pub(crate) fn factors(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().map(|(&d, &multiplicity)| (d, multiplicity))
    }

    /// For fractions, each given by the k of its factors 1 - x^k and the length of its numerator:
    /// the k of a common denominator, and the length of the numerator over that.
    pub(crate) fn common<'a>(
        fractions: impl Iterator<Item = (&'a [usize], usize)> + Clone,
    ) -> (Vec<usize>, usize) {
        let each = fractions.clone().map(|(lengths, _)| Self::of_cycles(lengths.iter().copied()));
        let common = each.fold(Self::default(), |lcm, next| lcm.lcm(&next)).covering_cycles();
        let degree: usize = common.iter().sum();
        let widened =
            fractions.map(|(lengths, length)| length + degree - lengths.iter().sum::<usize>());
        (common, widened.max().unwrap_or(0))
    }

    /// The least common multiple.
    fn lcm(mut self, other: &Self) -> Self {
        for (d, multiplicity) in other.factors() {
            let ours = self.0.entry(d).or_insert(0);
            *ours = multiplicity.max(*ours);
        }
        self
    }

    /// The factors that `other` lacks.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let in_other = |d: usize| *other.0.get(&d).unwrap_or(&0);
        Self::new(self.factors().map(|(d, m)| (d, m.saturating_sub(in_other(d)))))
    }

    /// A few k for which the product of 1 - x^k is a multiple of this. To divide a series by such a
    /// factor takes only additions.
    pub(crate) fn covering_cycles(&self) -> Vec<usize> {
        let mut rest = self.clone();
        let mut lengths = Vec::new();
        while let Some((&k, _)) = rest.0.last_key_value() {
            rest = rest.without(&Self::of_cycles([k]));
            lengths.push(k);
        }
        lengths
    }

    pub(crate) fn polynomial(&self) -> Vec<BigInt> {
        self.factors().fold(vec![1.into()], |all, (d, m)| product(&all, &power(&cyclotomic(d), m)))
    }

    /// Divides this and all of `numerators` by every factor that they have in common.
    pub(crate) fn cancel(&self, numerators: &mut [Vec<BigInt>]) -> Self {
        Self::new(self.factors().map(|(d, mut multiplicity)| {
            let factor = cyclotomic(d);
            let exact = |p: &Vec<BigInt>| {
                let (quotient, remainder) = divide(p, &factor);
                remainder.is_empty().then_some(quotient)
            };
            while multiplicity > 0
                && let Some(quotients) = numerators.iter().map(exact).collect::<Option<Vec<_>>>()
            {
                numerators.clone_from_slice(&quotients);
                multiplicity -= 1;
            }
            (d, multiplicity)
        }))
    }
}
