//! Products of cyclotomic polynomials.

use num_bigint::BigInt;

use super::polynomial::{divide, one_minus_power, power, product};

fn divisors(n: usize) -> impl Iterator<Item = usize> {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

/// Phi_d, with the sign that makes its constant term 1.
pub(crate) fn cyclotomic(d: usize) -> Vec<BigInt> {
    divisors(d).filter(|&k| k < d).fold(one_minus_power(d), |p, k| divide(&p, &cyclotomic(k)).0)
}

/// The d of each factor Phi_d, in increasing order and with repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Denominator(Vec<usize>);

impl Denominator {
    pub(crate) fn new(mut factors: Vec<usize>) -> Self {
        factors.sort_unstable();
        Self(factors)
    }

    /// The product of 1 - x^k over `lengths`.
    pub(crate) fn of_cycles(lengths: &[usize]) -> Self {
        Self::new(lengths.iter().copied().flat_map(divisors).collect())
    }

    /// Each d with its multiplicity, by increasing d.
    pub(crate) fn factors(&self) -> Vec<(usize, usize)> {
        self.0.chunk_by(usize::eq).map(|run| (run[0], run.len())).collect()
    }

    /// For fractions, each given by the k of its factors 1 - x^k and its numerator:
    /// the k of a common denominator, and the length of the numerator over that.
    pub(crate) fn common<T>(fractions: &[(Vec<usize>, Vec<T>)]) -> (Vec<usize>, usize) {
        let mut multiple = Self::default();
        for (lengths, _) in fractions {
            let lacking = Self::of_cycles(lengths).without(&multiple);
            multiple = Self::new([multiple.0, lacking.0].concat());
        }
        let common = multiple.covering_cycles();
        let degree: usize = common.iter().sum();
        let widened =
            fractions.iter().map(|(lengths, p)| p.len() + degree - lengths.iter().sum::<usize>());
        (common, widened.max().unwrap_or(0))
    }

    /// The factors that `other` lacks.
    pub(crate) fn without(mut self, other: &Self) -> Self {
        for d in &other.0 {
            if let Ok(place) = self.0.binary_search(d) {
                self.0.remove(place);
            }
        }
        self
    }

    /// A few k for which the product of 1 - x^k is a multiple of this. To divide a series by such a
    /// factor takes only additions.
    pub(crate) fn covering_cycles(mut self) -> Vec<usize> {
        let mut lengths = Vec::new();
        while let Some(&k) = self.0.last() {
            self = self.without(&Self::of_cycles(&[k]));
            lengths.push(k);
        }
        lengths
    }

    pub(crate) fn polynomial(&self) -> Vec<BigInt> {
        let times = |all: Vec<BigInt>, (d, m)| product(&all, &power(&cyclotomic(d), m));
        self.factors().into_iter().fold(vec![1.into()], times)
    }

    /// Divides this and all of `numerators` by every factor that they have in common.
    pub(crate) fn cancel(&self, numerators: &mut [Vec<BigInt>]) -> Self {
        let mut left = Vec::new();
        for (d, mut multiplicity) in self.factors() {
            let factor = cyclotomic(d);
            let exact = |p: &Vec<BigInt>| {
                let (quotient, remainder) = divide(p, &factor);
                remainder.is_empty().then_some(quotient)
            };
            while multiplicity > 0
                && let Some(mut quotients) =
                    numerators.iter().map(exact).collect::<Option<Vec<_>>>()
            {
                numerators.swap_with_slice(&mut quotients);
                multiplicity -= 1;
            }
            left.resize(left.len() + multiplicity, d);
        }
        Self(left)
    }
}
