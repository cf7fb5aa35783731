//! Polynomials in u with coefficients of any size, stored flat and added without carries.
//!
//! The coefficients of a value are written in base 2^32 with signed
//! digits, and each digit position is a *plane*: a header word, then the digits from the first to
//! the last that is not zero, padded to fours. Most values have one plane.
//!
//! A sum gathers the digits of each place in a *total* of 64 bits, and carries only at the end.
//!
//! Bound: a digit is at most 2^31 in size, [`Sum::add`] refuses more than 2^22 terms, each counted with
//! its ways, and at most 7 factors 1 - u double them. So a total stays below 2^61, and the wrapping
//! operations here never wrap. A check on each would keep them from being vectorised.

use num_bigint::{BigInt, BigUint};

use super::value::{Factor, MOST_LINES, Sum};

/// A header has the first exponent in its lowest byte, the number of digits in the next, and then this
/// bit if another plane follows.
const MORE_PLANES: i32 = 1 << 16;
const MOST_TERMS: u32 = 1 << 22;
/// The degree is at most 120; padding and the factors 1 - u address a little past it.
const WIDTH: usize = 136;

/// The planes of the value at the front of `words`: the first exponent, and the digits.
#[inline(always)]
fn planes(mut words: &[i32]) -> impl Iterator<Item = (usize, &[i32])> {
    std::iter::from_fn(move || {
        let (&header, rest) = words.split_first()?;
        let (digits, rest) = rest.split_at((header >> 8 & 255) as usize);
        words = if header & MORE_PLANES != 0 { rest } else { &[] };
        Some(((header & 255) as usize, digits))
    })
}

/// Both have the same length, a multiple of four.
#[inline(always)]
fn add_multiple(mut totals: &mut [i64], mut digits: &[i32], ways: i64) {
    // Left to itself, the compiler makes a loop for far longer runs than these.
    while add_first::<8>(&mut totals, &mut digits, ways).is_some() {}
    add_first::<4>(&mut totals, &mut digits, ways);
}

/// Adds the first `N` of `digits`, if there are so many, and moves on past them.
#[inline(always)]
fn add_first<const N: usize>(
    totals: &mut &mut [i64],
    digits: &mut &[i32],
    ways: i64,
) -> Option<()> {
    let (first, rest) = digits.split_first_chunk::<N>()?;
    let (sums, others) = std::mem::take(totals).split_first_chunk_mut::<N>()?;
    let old = *sums;
    *sums = std::array::from_fn(|i| old[i].wrapping_add(i64::from(first[i]).wrapping_mul(ways)));
    *totals = others;
    *digits = rest;
    Some(())
}

fn coefficients(words: &[i32]) -> Vec<BigInt> {
    let mut coefficients = vec![BigInt::ZERO; WIDTH];
    for (plane, (first, digits)) in planes(words).enumerate() {
        for (coefficient, &digit) in coefficients[first..].iter_mut().zip(digits) {
            *coefficient += BigInt::from(digit) << (32 * plane);
        }
    }
    coefficients
}

/// (1+x)^edges M(1/(1+x)), by Horner's rule.
fn in_powers_of_x(in_powers_of_u: &[BigInt], edges: usize) -> Vec<BigInt> {
    let mut result = vec![BigInt::ZERO; edges + 1];
    for coefficient in &in_powers_of_u[..=edges] {
        for i in (1..=edges).rev() {
            let lower = result[i - 1].clone();
            result[i] += lower;
        }
        result[0] += coefficient;
    }
    result
}

/// Terms are kept apart by their power of 1 - u until the end.
#[derive(Default)]
pub(super) struct Polynomial {
    /// By plane, by the power of 1 - u, and by the power of u. Those not in use are zero.
    totals: Vec<[[i64; WIDTH]; MOST_LINES + 1]>,
    terms: u32,
    /// Bounds on the totals in use.
    planes: usize,
    lines: usize,
    end: usize,
}

impl Polynomial {
    #[cold]
    fn add_plane(&mut self) {
        self.totals.push([[0; WIDTH]; MOST_LINES + 1]);
    }
}

impl Sum for Polynomial {
    const ONE: &[i32] = &[4 << 8, 1, 0, 0, 0];
    const CACHE_LINES: usize = 5;

    fn length(words: &[i32]) -> usize {
        planes(words).map(|(_, digits)| 1 + digits.len()).sum()
    }

    fn counts(value: &[i32], edges: usize) -> Option<Vec<BigUint>> {
        let in_x = in_powers_of_x(&coefficients(value), edges);
        in_x.into_iter().map(|count| count.try_into().ok()).collect()
    }

    #[inline(always)]
    fn add(&mut self, words: &[i32], factor: Factor) {
        self.terms += factor.ways;
        assert!(self.terms <= MOST_TERMS, "too many terms for 64-bit totals");
        let lines = usize::from(factor.lines);
        let ways = i64::from(factor.ways as i32);
        self.lines = self.lines.max(lines);
        for (plane, (first, digits)) in planes(words).enumerate() {
            if plane == self.totals.len() {
                self.add_plane();
            }
            let start = first + usize::from(factor.shift);
            let end = start + digits.len();
            add_multiple(&mut self.totals[plane][lines][start..end], digits, ways);
            self.planes = self.planes.max(plane + 1);
            self.end = self.end.max(end + lines);
        }
    }

    #[inline(always)]
    fn finish(&mut self, words: &mut Vec<i32>) {
        let end = self.end;
        let mut plane = 0;
        loop {
            while self.totals.len() <= plane + 1 {
                self.add_plane();
            }
            let (lower, higher) = self.totals.split_at_mut(plane + 1);
            let rows = &mut lower[plane];
            // Horner's rule: each row, times 1 - u, goes into the one before it.
            for lines in (1..=self.lines).rev() {
                let (sum, term) = rows.split_at_mut(lines);
                let sum = &mut sum[lines - 1][..=end];
                let term = &mut term[0][..end];
                for (total, &term) in sum.iter_mut().zip(term.iter()) {
                    *total = total.wrapping_add(term);
                }
                for (total, term) in sum[1..].iter_mut().zip(term) {
                    *total = total.wrapping_sub(std::mem::take(term));
                }
            }
            // A total is its low half, taken as a signed digit, plus 2^32 times its carry.
            let row = &mut rows[0][..end];
            let first = row.iter().position(|&total| total as i32 != 0).unwrap_or(0);
            let last = row.iter().rposition(|&total| total as i32 != 0).map_or(0, |last| last + 1);
            let carry = |total: i64| total.wrapping_add(1 << 31) >> 32;
            let carries =
                row.iter().fold(0, |any, &total| any | total.wrapping_add(1 << 31)) >> 32 != 0;
            let more = carries || plane + 1 < self.planes;
            let length = (last - first).next_multiple_of(4);
            words.push((first | length << 8) as i32 | if more { MORE_PLANES } else { 0 });
            let padded = words.len() + length;
            words.extend(row[first..last].iter().map(|&total| total as i32));
            words.resize(padded, 0);
            if carries {
                for (above, &total) in higher[0][0].iter_mut().zip(row.iter()) {
                    *above += carry(total);
                }
            }
            row.fill(0);
            if !more {
                break;
            }
            plane += 1;
        }
        self.terms = 0;
        self.planes = 0;
        self.lines = 0;
        self.end = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_match_big_integers_across_many_planes() {
        let mut value = Polynomial::ONE.to_vec();
        let mut expected = coefficients(Polynomial::ONE);
        let mut sum = Polynomial::default();
        for _ in 0..17 {
            // Multiply by 1 + 1000 (1 - u)^2 u.
            sum.add(&value, Factor::ONE);
            (0..10).for_each(|_| sum.add(&value, Factor { lines: 2, shift: 1, ways: 100 }));
            value.clear();
            sum.finish(&mut value);
            let old = expected.clone();
            for i in 0..WIDTH - 3 {
                for (step, factor) in [(1, 1000), (2, -2000), (3, 1000)] {
                    expected[i + step] += &old[i] * factor;
                }
            }
            assert_eq!(coefficients(&value), expected);
            assert_eq!(Polynomial::length(&[&value[..], &[7]].concat()), value.len());
        }
        assert!(planes(&value).count() >= 6);
    }
}
