//! Polynomials in u with coefficients of any size, stored flat and added without carries.
//!
//! A *value* is a run of 32-bit words. Its coefficients are written in base 2^32 with signed
//! digits, and each digit position is a *plane*: a header word, then the digits from the first to
//! the last that is not zero, padded to fours. Most values have one plane.
//!
//! Sums gather in 64-bit cells. A digit is at most 2^31, [`Sum::add`] refuses more than 2^22 terms,
//! and at most 7 factors 1 - u double them, so a cell stays below 2^61 and cannot wrap.

use num_bigint::BigInt;

use super::peel::Factor;

/// The constant 1.
pub(super) const ONE: [i32; 5] = [4 << 8, 1, 0, 0, 0];

const MORE_PLANES: i32 = 1 << 16;
const MOST_TERMS: u32 = 1 << 22;
/// A point has at most 7 long lines through it.
const LINES: usize = 8;
/// The degree is at most 120; padding and the factors 1 - u address a little past it.
const CELLS: usize = 136;

/// The planes of the value at the front of `words`: the first exponent, and the digits.
#[inline]
fn planes(mut words: &[i32]) -> impl Iterator<Item = (usize, &[i32])> {
    std::iter::from_fn(move || {
        let (&header, rest) = words.split_first()?;
        let (digits, rest) = rest.split_at((header >> 8 & 255) as usize);
        words = if header & MORE_PLANES != 0 { rest } else { &[] };
        Some(((header & 255) as usize, digits))
    })
}

/// The value at the front of `words`, without what follows it.
pub(super) fn trimmed(words: &[i32]) -> &[i32] {
    &words[..planes(words).map(|(_, digits)| 1 + digits.len()).sum()]
}

/// The coefficients of a value.
pub(super) fn coefficients(words: &[i32]) -> Vec<BigInt> {
    let mut coefficients = vec![BigInt::ZERO; CELLS];
    for (plane, (first, digits)) in planes(words).enumerate() {
        for (coefficient, &digit) in coefficients[first..].iter_mut().zip(digits) {
            *coefficient += BigInt::from(digit) << (32 * plane);
        }
    }
    coefficients
}

/// (1+x)^edges M(1/(1+x)), by Horner's rule.
pub(super) fn in_powers_of_x(in_powers_of_u: &[BigInt], edges: usize) -> Vec<BigInt> {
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

/// Values one after another.
#[derive(Default)]
pub(super) struct Values {
    words: Vec<i32>,
    ends: Vec<usize>,
}

impl Values {
    /// Empty, with room for a little more than `other` holds.
    pub(super) fn like(other: &Self) -> Self {
        let words = Vec::with_capacity(other.words.len() + 16 * other.ends.len());
        Self { words, ends: Vec::with_capacity(other.ends.len()) }
    }

    pub(super) fn push(&mut self, value: &[i32]) {
        self.words.extend_from_slice(value);
        self.ends.push(self.words.len());
    }

    /// Takes the total of `sum`, which starts again from zero.
    pub(super) fn push_sum(&mut self, sum: &mut Sum) {
        sum.finish(&mut self.words);
        self.ends.push(self.words.len());
    }

    pub(super) fn get(&self, i: usize) -> &[i32] {
        &self.words[if i == 0 { 0 } else { self.ends[i - 1] }..self.ends[i]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[i32]> {
        (0..self.ends.len()).map(|i| self.get(i))
    }
}

/// A sum of values times factors. Terms are kept apart by their power of 1 - u until the end.
pub(super) struct Sum {
    cells: Vec<[[i64; CELLS]; LINES]>,
    terms: u32,
    /// Bounds on the cells in use.
    planes: usize,
    lines: usize,
    end: usize,
}

impl Default for Sum {
    fn default() -> Self {
        Self { cells: vec![[[0; CELLS]; LINES]; 2], terms: 0, planes: 0, lines: 0, end: 0 }
    }
}

impl Sum {
    #[cold]
    fn add_plane(&mut self) {
        self.cells.push([[0; CELLS]; LINES]);
    }

    /// Adds `factor` times the value at the front of `words`.
    #[inline]
    pub(super) fn add(&mut self, words: &[i32], factor: Factor) {
        self.terms += 1;
        assert!(self.terms <= MOST_TERMS, "too many terms for 64-bit cells");
        let lines = usize::from(factor.lines);
        self.lines = self.lines.max(lines);
        for (plane, (first, digits)) in planes(words).enumerate() {
            if plane == self.cells.len() {
                self.add_plane();
            }
            let start = first + usize::from(factor.shift);
            let end = start + digits.len();
            let cells = self.cells[plane][lines][start..end].as_chunks_mut::<4>().0;
            for (cells, digits) in cells.iter_mut().zip(digits.as_chunks::<4>().0) {
                *cells = std::array::from_fn(|i| cells[i] + i64::from(digits[i]));
            }
            self.planes = self.planes.max(plane + 1);
            self.end = self.end.max(end + lines);
        }
    }

    /// Appends the sum to `words` as a value, and starts again from zero.
    fn finish(&mut self, words: &mut Vec<i32>) {
        let end = self.end;
        let mut plane = 0;
        loop {
            if plane + 1 == self.cells.len() {
                self.add_plane();
            }
            let (lower, higher) = self.cells.split_at_mut(plane + 1);
            let rows = &mut lower[plane];
            for lines in (1..=self.lines).rev() {
                let (sum, term) = rows.split_at_mut(lines);
                let (sum, term) = (&mut sum[lines - 1][..=end], &mut term[0][..end]);
                for (cell, &term) in sum.iter_mut().zip(term.iter()) {
                    *cell += term;
                }
                for (cell, term) in sum[1..].iter_mut().zip(term) {
                    *cell -= std::mem::take(term);
                }
            }
            let row = &mut rows[0][..end];
            let first = row.iter().position(|&cell| cell as i32 != 0).unwrap_or(0);
            let last = row.iter().rposition(|&cell| cell as i32 != 0).map_or(0, |last| last + 1);
            let carry = |cell: i64| (cell + (1 << 31)) >> 32;
            let carries = row.iter().fold(0, |any, &cell| any | (cell + (1 << 31))) >> 32 != 0;
            let more = carries || plane + 1 < self.planes;
            let length = (last - first).next_multiple_of(4);
            words.push((first | length << 8) as i32 | if more { MORE_PLANES } else { 0 });
            let padded = words.len() + length;
            words.extend(row[first..last].iter().map(|&cell| cell as i32));
            words.resize(padded, 0);
            if carries {
                for (above, &cell) in higher[0][0].iter_mut().zip(row.iter()) {
                    *above += carry(cell);
                }
            }
            row.fill(0);
            if !more {
                break;
            }
            plane += 1;
        }
        (self.terms, self.planes, self.lines, self.end) = (0, 0, 0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_match_big_integers_across_many_planes() {
        let (mut value, mut expected) = (ONE.to_vec(), coefficients(&ONE));
        let mut sum = Sum::default();
        for _ in 0..17 {
            // Multiply by 1 + 1000 (1 - u)^2 u.
            sum.add(&value, Factor::default());
            (0..1000).for_each(|_| sum.add(&value, Factor { lines: 2, shift: 1 }));
            value.clear();
            sum.finish(&mut value);
            let old = expected.clone();
            for i in 0..CELLS - 3 {
                for (step, factor) in [(1, 1000), (2, -2000), (3, 1000)] {
                    expected[i + step] += &old[i] * factor;
                }
            }
            assert_eq!(coefficients(&value), expected);
            assert_eq!(trimmed(&[&value[..], &[7]].concat()), value);
        }
        assert!(planes(&value).count() >= 6);
    }
}
