//! Series in x and y of the form N(x,y) / (D(x) D(y)), with N symmetric.

use num_bigint::BigInt;
use num_rational::BigRational;
use rank3_core::over_one_minus_power;

use super::denominator::Denominator;
use super::polynomial::{add_multiple, exact_quotient, product, times_one_minus_power, trimmed};
use super::quasipolynomial::Quasipolynomial;
use super::rational::Series;
use super::waves::over_common_denominator;

/// A polynomial in x whose coefficients are polynomials in y.
pub(crate) type Matrix = Vec<Vec<BigInt>>;

fn transposed(rows: &Matrix) -> Matrix {
    let column = |j: usize| {
        trimmed(rows.iter().map(|row| row.get(j).cloned().unwrap_or_default()).collect())
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
}

/// Does `step` for each of the `lengths` to the series in y of each row, cut off at so many `terms`, and then
/// the same in x.
fn in_both(
    mut rows: Matrix,
    terms: usize,
    lengths: &[usize],
    step: fn(&mut [BigInt], usize),
) -> Matrix {
    for _ in 0..2 {
        for row in &mut rows {
            row.resize(terms, BigInt::ZERO);
            lengths.iter().for_each(|&k| step(row, k));
        }
        rows = transposed(&rows);
    }
    rows
}

/// The sum of each of `polynomials` times its entry of `factors`.
pub(crate) fn combination(polynomials: &Matrix, factors: &[BigInt]) -> Vec<BigInt> {
    let mut sum = Vec::new();
    polynomials.iter().zip(factors).for_each(|(p, factor)| add_multiple(&mut sum, p, factor, 0));
    sum
}

/// As [`Series::average`], with each polynomial symmetric, and over 1 - y^k as well. Gives N and 1/D.
pub(crate) fn average(
    terms: Vec<(Vec<usize>, Matrix)>,
    divisor: &BigInt,
) -> Option<(Matrix, Series)> {
    let (common, length) = Denominator::common(&terms);
    let mut total = vec![Vec::new(); length];
    for (lengths, term) in terms {
        let term = in_both(term, length, &lengths, over_one_minus_power);
        for (total, row) in total.iter_mut().zip(term) {
            add_multiple(total, &row, &1.into(), 0);
        }
    }
    let total = in_both(total, length, &common, times_one_minus_power);
    let rows = total.iter().map(|row| exact_quotient(row, divisor));
    let mut numerator = rows.collect::<Option<Matrix>>()?;
    let common = Denominator::of_cycles(&common);
    let denominator = common.cancel(&mut numerator);
    // By symmetry, what divides in y divides in x.
    let mut numerator = transposed(&numerator);
    common.without(&denominator).cancel(&mut numerator);
    Some((numerator, Series::reduced(vec![1.into()], &denominator)))
}

/// What is left of the coefficient of x^i y^j without its waves of longer period than 1: entry
/// `[k][l]` multiplies i^k j^l. `reciprocal` has the terms of 1/D.
pub(crate) fn polynomial_part(
    numerator: &Matrix,
    reciprocal: &Quasipolynomial,
) -> Vec<Vec<BigRational>> {
    let first = reciprocal.waves().iter().find(|wave| wave.period() == 1);
    let (wave, scale) =
        over_common_denominator(&first.map_or(Vec::new(), |wave| wave.coefficients().concat()));
    let shifted = |i: usize| {
        wave.iter().rfold(Vec::new(), |higher, coefficient| {
            let mut p = product(&higher, &[-BigInt::from(i), 1.into()]);
            add_multiple(&mut p, &[1.into()], coefficient, 0);
            p
        })
    };
    let shifted: Matrix = (0..numerator.len()).map(shifted).collect();
    let substituted =
        |rows: &Matrix| transposed(&rows.iter().map(|row| combination(&shifted, row)).collect());
    let over_scale =
        |row: Vec<BigInt>| row.into_iter().map(|n| BigRational::new(n, scale.pow(2))).collect();
    substituted(&substituted(numerator)).into_iter().map(over_scale).collect()
}
