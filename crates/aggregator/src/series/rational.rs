//! A series as a fraction in lowest terms.

use num_bigint::{BigInt, BigUint};
use rank3_core::{FractionSum, over_one_minus_power};

use super::denominator::Denominator;
use super::polynomial::{exact_quotient, product, times_one_minus_power, trimmed};

/// The power series of N(x) / D(x), where N has integer coefficients and D is a product of
/// cyclotomic polynomials. Two are equal if all their terms are.
///
/// A polynomial is the list of its coefficients from the constant up. Each cyclotomic polynomial
/// has the sign that makes its constant term 1, so the first is 1 - x.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    numerator: Vec<BigInt>,
    denominator: Denominator,
}

/// The first `length` coefficients of the sum of the sorted `terms`, each without its first `depth`
/// factors. Terms that go on with the same factor are added before they are divided by it.
fn expanded(terms: &mut [(Vec<usize>, Vec<BigInt>)], depth: usize, length: usize) -> Vec<BigInt> {
    let groups = terms
        .chunk_by_mut(|one, next| one.0.get(depth).is_some_and(|k| Some(k) == next.0.get(depth)));
    let mut sum = Vec::new();
    for group in groups {
        let mut part = match group[0].0.get(depth) {
            Some(&k) => {
                let mut part = expanded(group, depth + 1, length);
                over_one_minus_power(&mut part, k);
                part
            }
            None => std::mem::take(&mut group[0].1),
        };
        part.resize(length, BigInt::ZERO);
        part.iter_mut().zip(&sum).for_each(|(term, earlier)| *term += earlier);
        sum = part;
    }
    sum
}

impl Series {
    /// `numerator` over the product of Phi_d^m for each (d, m) of `factors`; `None` if a d is 0.
    pub fn new(numerator: Vec<BigInt>, factors: &[(usize, usize)]) -> Option<Self> {
        let repeated = factors.iter().flat_map(|&(d, m)| std::iter::repeat_n(d, m));
        let denominator = Denominator::new(repeated.collect());
        factors.iter().all(|factor| factor.0 > 0).then(|| Self::reduced(numerator, &denominator))
    }

    pub(crate) fn reduced(numerator: Vec<BigInt>, denominator: &Denominator) -> Self {
        let mut numerator = trimmed(numerator);
        let denominator = denominator.cancel(std::slice::from_mut(&mut numerator));
        Self { numerator, denominator }
    }

    /// The sum of `terms` over `divisor`, or `None` if that has a coefficient which is no integer.
    /// A term is some lengths k and a polynomial, which stands over the product of 1 - x^k.
    ///
    /// This is the shape of Burnside's lemma, and the exact division is a strong check on it.
    pub(crate) fn average(
        mut terms: Vec<(Vec<usize>, Vec<BigInt>)>,
        divisor: &BigInt,
    ) -> Option<Self> {
        let (common, length) = Denominator::common(&terms);
        terms.iter_mut().for_each(|(lengths, _)| lengths.sort_unstable());
        terms.sort_unstable_by(|one, other| one.0.cmp(&other.0));
        let mut total = expanded(&mut terms, 0, length);
        common.iter().for_each(|&k| times_one_minus_power(&mut total, k));
        // The denominator is a unit among integer series, so this checks every coefficient at once.
        Some(Self::reduced(exact_quotient(&total, divisor)?, &Denominator::of_cycles(&common)))
    }

    /// The same for the fractions of all `parts`.
    pub fn average_of_parts(parts: &[FractionSum], divisor: &BigInt) -> Option<Self> {
        let mut sum = FractionSum::default();
        for (lengths, p) in parts.iter().flat_map(FractionSum::fractions) {
            sum.add(lengths.to_vec(), p);
        }
        let signed = |p: &[BigUint]| p.iter().cloned().map(BigInt::from).collect();
        let terms = sum.fractions().map(|(lengths, p)| (lengths.to_vec(), signed(p)));
        Self::average(terms.collect(), divisor)
    }

    /// The same as a term of [`Self::average`].
    fn over_cycles(&self) -> (Vec<usize>, Vec<BigInt>) {
        let lengths = self.denominator.clone().covering_cycles();
        let widening = Denominator::of_cycles(&lengths).without(&self.denominator);
        (lengths, product(&self.numerator, &widening.polynomial()))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let (lengths, numerator) = other.over_cycles();
        let negative = (lengths, numerator.into_iter().map(|coefficient| -coefficient).collect());
        Self::average(vec![self.over_cycles(), negative], &1.into()).expect("1 divides all")
    }

    /// Each term times `factor`.
    pub fn times(&self, factor: &BigInt) -> Self {
        self.times_polynomial(std::slice::from_ref(factor))
    }

    pub(crate) fn times_polynomial(&self, p: &[BigInt]) -> Self {
        Self::reduced(product(&self.numerator, p), &self.denominator)
    }

    /// The numerator, in lowest terms.
    pub fn numerator(&self) -> &[BigInt] {
        &self.numerator
    }

    /// The denominator, in lowest terms and multiplied out.
    pub fn denominator(&self) -> Vec<BigInt> {
        self.denominator.polynomial()
    }

    /// The same as pairs (d, m) that stand for Phi_d^m, by increasing d.
    pub fn denominator_factors(&self) -> Vec<(usize, usize)> {
        self.denominator.factors()
    }

    /// The coefficients of x^0, x^1, and so on without end, in a few additions each.
    pub fn terms(&self) -> Box<dyn Iterator<Item = BigInt> + Send + Sync> {
        let (lengths, numerator) = self.over_cycles();
        // For each factor 1/(1-x^k), the last k terms that came out of it.
        let mut recent: Vec<_> = lengths.iter().map(|&k| vec![BigInt::ZERO; k]).collect();
        let padded = numerator.into_iter().chain(std::iter::repeat(BigInt::ZERO));
        // Boxed, so that it is compiled here, with optimisation.
        Box::new(padded.enumerate().map(move |(n, first)| {
            let last = recent.iter_mut().fold(&first, |term, recent| {
                let k = recent.len();
                recent[n % k] += term;
                &recent[n % k]
            });
            last.clone()
        }))
    }

    /// The k_1, k_2, ... of the shortest recurrence t(n) = k_1 t(n-1) + k_2 t(n-2) + ...
    pub fn recurrence(&self) -> Vec<BigInt> {
        self.denominator()[1..].iter().map(|coefficient| -coefficient).collect()
    }

    /// The least n from which the recurrence holds, among those where it reaches no n below 0.
    pub fn recurrence_valid_from(&self) -> usize {
        self.numerator.len().max(self.denominator().len() - 1)
    }
}
