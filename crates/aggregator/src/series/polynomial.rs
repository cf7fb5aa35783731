//! Dense polynomials in one variable, as coefficients from the constant up, with no trailing zero.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{NumAssignRef, One, Signed, Zero};

/// An exact ring of coefficients: integers or rationals.
pub(crate) trait Coefficient: Signed + NumAssignRef + Clone {}

impl<T: Signed + NumAssignRef + Clone> Coefficient for T {}

pub(crate) fn trimmed<T: Zero>(mut p: Vec<T>) -> Vec<T> {
    while p.last().is_some_and(Zero::is_zero) {
        p.pop();
    }
    p
}

/// `sum` += `factor` x^`shift` `p`. The result is not trimmed.
pub(crate) fn add_multiple<T: Coefficient>(sum: &mut Vec<T>, p: &[T], factor: &T, shift: usize) {
    sum.resize(sum.len().max(shift + p.len()), T::zero());
    if !factor.is_zero() {
        // One number for all products, since to make a new one takes longer than to multiply.
        let mut product = T::zero();
        for (sum, term) in sum[shift..].iter_mut().zip(p).filter(|pair| !pair.1.is_zero()) {
            product.clone_from(term);
            if !factor.is_one() {
                product *= factor;
            }
            *sum += &product;
        }
    }
}

pub(crate) fn product<T: Coefficient>(p: &[T], q: &[T]) -> Vec<T> {
    let mut product = Vec::new();
    for (shift, factor) in q.iter().enumerate() {
        add_multiple(&mut product, p, factor, shift);
    }
    trimmed(product)
}

pub(crate) fn power<T: Coefficient>(p: &[T], exponent: usize) -> Vec<T> {
    (0..exponent).fold(vec![T::one()], |power, _| product(&power, p))
}

/// Quotient and remainder. Over the integers, the divisor must lead with 1 or -1.
pub(crate) fn divide<T: Coefficient>(p: &[T], divisor: &[T]) -> (Vec<T>, Vec<T>) {
    let leading = divisor.last().expect("the divisor is not zero");
    let mut remainder = p.to_vec();
    let mut quotient = vec![T::zero(); (p.len() + 1).saturating_sub(divisor.len())];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = remainder[shift + divisor.len() - 1].clone() / leading.clone();
        add_multiple(&mut remainder, divisor, &-quotient[shift].clone(), shift);
    }
    (quotient, trimmed(remainder))
}

pub(crate) fn remainder<T: Coefficient>(p: &[T], divisor: &[T]) -> Vec<T> {
    divide(p, divisor).1
}

/// `p` over `divisor`, unless that has a coefficient which is no integer.
pub(crate) fn exact_quotient(p: &[BigInt], divisor: &BigInt) -> Option<Vec<BigInt>> {
    let quotients = p.iter().map(|coefficient| coefficient.div_rem(divisor));
    quotients.map(|(quotient, remainder)| remainder.is_zero().then_some(quotient)).collect()
}

/// 1 - x^k.
pub(crate) fn one_minus_power(k: usize) -> Vec<BigInt> {
    let mut p = vec![BigInt::ZERO; k + 1];
    p[0] = BigInt::one();
    p[k] = -BigInt::one();
    p
}

/// Multiplies a series by 1 - x^k in place.
pub(crate) fn times_one_minus_power(series: &mut [BigInt], k: usize) {
    for i in (k..series.len()).rev() {
        let (lower, rest) = series.split_at_mut(i);
        rest[0] -= &lower[i - k];
    }
}
