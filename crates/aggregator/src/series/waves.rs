//! Sylvester's waves, by partial fractions over the cyclotomic factors of the denominator.
//!
//! The fraction A / Phi_d^m is B / (1-x^d)^m with deg B < d m, and the coefficient of x^n in
//! x^j / (1-x^d)^m is C((n-j)/d + m-1, m-1) when n = j mod d. As a polynomial in n, that binomial
//! vanishes for the n below j too, so a wave is exact for every n >= 0. Nothing is fitted.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::denominator::cyclotomic;
use super::polynomial::{
    add_multiple, divide, one_minus_power, power, product, remainder, trimmed,
};

/// A periodic function of n, by its values at 0, 1, and so on through one period.
pub(crate) type Periodic = Vec<BigRational>;

/// The part of a quasipolynomial that comes from the primitive d-th roots of unity: a polynomial in
/// n whose coefficients have the period d.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wave {
    period: usize,
    coefficients: Vec<Periodic>,
}

/// The numerators of `values` over their least common denominator, and that.
pub(crate) fn over_common_denominator(values: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    let denominator =
        values.iter().fold(BigInt::one(), |lcm, value| match (&lcm % value.denom()).is_zero() {
            true => lcm,
            false => lcm.lcm(value.denom()),
        });
    let numerator = |value: &BigRational| value.numer() * (&denominator / value.denom());
    (values.iter().map(numerator).collect(), denominator)
}

/// The inverse of `p` modulo `modulus`, which are coprime, as numerators and their denominator.
fn inverse(p: &[BigInt], modulus: &[BigInt]) -> (Vec<BigInt>, BigInt) {
    let rational = |p: &[BigInt]| p.iter().cloned().map(BigRational::from).collect::<Vec<_>>();
    // Euclid's algorithm.
    let mut older = (rational(modulus), Vec::new());
    let mut newer = (rational(&remainder(p, modulus)), vec![BigRational::one()]);
    while newer.0.len() > 1 {
        let (quotient, remainder) = divide(&older.0, &newer.0);
        add_multiple(&mut older.1, &product(&quotient, &newer.1), &-BigRational::one(), 0);
        older = std::mem::replace(&mut newer, (remainder, trimmed(older.1)));
    }
    over_common_denominator(&divide(&newer.1, &newer.0).0)
}

/// `p` / `q` modulo `base`^`digits`, likewise. It is found one digit at a time, since Euclid's
/// algorithm on the whole power would drown in its fractions.
fn quotient(p: &[BigInt], q: &[BigInt], base: &[BigInt], digits: usize) -> (Vec<BigInt>, BigInt) {
    let modulus = power(base, digits);
    let mut rest = remainder(p, &modulus);
    let q = remainder(q, &modulus);
    let (inverse, scale) = inverse(&q, base);
    let scaled = |p: &[BigInt]| p.iter().map(|coefficient| coefficient * &scale).collect();
    let mut sum = Vec::new();
    let mut place = vec![BigInt::one()];
    for _ in 0..digits {
        let digit = remainder(&product(&remainder(&rest, base), &inverse), base);
        rest = scaled(&rest);
        sum = scaled(&sum);
        add_multiple(&mut rest, &product(&digit, &q), &-BigInt::one(), 0);
        add_multiple(&mut sum, &product(&digit, &place), &BigInt::one(), 0);
        rest = divide(&rest, base).0;
        place = product(&place, base);
    }
    (sum, scale.pow(digits as u32))
}

impl Wave {
    /// The wave of `numerator` / `denominator`, which Phi_`period` divides `multiplicity` times.
    pub(super) fn of(
        numerator: &[BigInt],
        denominator: &[BigInt],
        period: usize,
        multiplicity: usize,
    ) -> Self {
        let base = cyclotomic(period);
        let others = divide(denominator, &power(&base, multiplicity)).0;
        let (fraction, scale) = quotient(numerator, &others, &base, multiplicity);
        let widening = power(&divide(&one_minus_power(period), &base).0, multiplicity);

        let mut sums = vec![vec![BigInt::ZERO; period]; multiplicity];
        let steps = || (1..multiplicity).map(|i| BigInt::from(i * period));
        for (j, term) in product(&fraction, &widening).iter().enumerate() {
            let binomial =
                steps().fold(vec![BigInt::one()], |p, step| product(&p, &[step - j, 1.into()]));
            for (periodic, coefficient) in sums.iter_mut().zip(binomial) {
                periodic[j % period] += coefficient * term;
            }
        }
        let scale = scale * steps().product::<BigInt>();
        let over_scale = |sums: Vec<BigInt>| {
            sums.into_iter().map(|sum| BigRational::new(sum, scale.clone())).collect()
        };
        Self { period, coefficients: sums.into_iter().map(over_scale).collect() }
    }

    /// The period, d.
    pub fn period(&self) -> usize {
        self.period
    }

    /// Entry `[k][n % period]` multiplies n^k.
    pub fn coefficients(&self) -> &[Vec<BigRational>] {
        &self.coefficients
    }
}
