//! Dense polynomials in one variable, as coefficients from the constant up, with no trailing zero.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

pub(crate) fn trimmed(mut p: Vec<BigInt>) -> Vec<BigInt> {
    while p.pop_if(|last| last.is_zero()).is_some() {}
    p
}

/// `sum` += `factor` x^`shift` `p`. The result is not trimmed.
pub(crate) fn add_multiple(sum: &mut Vec<BigInt>, p: &[BigInt], factor: &BigInt, shift: usize) {
    sum.resize(sum.len().max(shift + p.len()), BigInt::ZERO);
    if factor.is_zero() {
        return;
    }
    // One number for all products, since to make a new one takes longer than to multiply.
    let mut product = BigInt::ZERO;
    for (sum, term) in sum[shift..].iter_mut().zip(p) {
        // Cyclotomic polynomials seldom have other coefficients than the first three.
        match term.to_i64() {
            Some(0) => {}
            Some(1) => *sum += factor,
            Some(-1) => *sum -= factor,
            _ => {
                product.clone_from(term);
                product *= factor;
                *sum += &product;
            }
        }
    }
}

pub(crate) fn product(p: &[BigInt], q: &[BigInt]) -> Vec<BigInt> {
    let mut product = Vec::new();
    for (shift, factor) in q.iter().enumerate() {
        add_multiple(&mut product, p, factor, shift);
    }
    trimmed(product)
}

pub(crate) fn power(p: &[BigInt], exponent: usize) -> Vec<BigInt> {
    (0..exponent).fold(vec![BigInt::one()], |power, _| product(&power, p))
}

/// Quotient and remainder. The divisor must lead with 1 or -1.
pub(crate) fn divide(p: &[BigInt], divisor: &[BigInt]) -> (Vec<BigInt>, Vec<BigInt>) {
    let leading = divisor.last().expect("the divisor is not zero");
    let mut remainder = p.to_vec();
    let mut quotient = vec![BigInt::ZERO; (p.len() + 1).saturating_sub(divisor.len())];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = &remainder[shift + divisor.len() - 1] * leading;
        add_multiple(&mut remainder, divisor, &-&quotient[shift], shift);
    }
    (quotient, trimmed(remainder))
}

pub(crate) fn remainder(p: &[BigInt], divisor: &[BigInt]) -> Vec<BigInt> {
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
