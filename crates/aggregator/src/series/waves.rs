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
use super::polynomial::{add_multiple, divide, one_minus_power, power, product, remainder};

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

/// The inverse of `p` modulo `base`, which is Phi_`d` and no factor of `p`, as numerators and their denominator.
///
/// Modulo Phi_d, the product of p(x^k) over all k coprime to d is an integer, the norm of p.
fn inverse(p: &[BigInt], base: &[BigInt], d: usize) -> (Vec<BigInt>, BigInt) {
    let p = remainder(p, base);
    let mut others = vec![BigInt::one()];
    for k in (2..d).filter(|k| k.gcd(&d) == 1) {
        let mut conjugate = vec![BigInt::ZERO; d];
        p.iter().enumerate().for_each(|(i, term)| conjugate[i * k % d] = term.clone());
        others = remainder(&product(&others, &conjugate), base);
    }
    let norm = &remainder(&product(&others, &p), base)[0];
    let common = others.iter().fold(norm.clone(), |common, term| common.gcd(term));
    (others.iter().map(|term| term / &common).collect(), norm / &common)
}

/// `p` / `q` modulo Phi_`d`^`digits`, likewise. It is found one digit at a time, so that one small inverse serves.
fn quotient(p: &[BigInt], q: &[BigInt], d: usize, digits: usize) -> (Vec<BigInt>, BigInt) {
    let base = &cyclotomic(d);
    let modulus = power(base, digits);
    let mut rest = remainder(p, &modulus);
    let q = remainder(q, &modulus);
    let (inverse, scale) = inverse(&q, base, d);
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
        let (fraction, scale) = quotient(numerator, &others, period, multiplicity);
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
