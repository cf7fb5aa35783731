//! Values that are single numbers, for linear spaces: digits of 31 bits, the lowest first. A word
//! has its sign set if another follows, so most values take one word or two.

use num_bigint::BigUint;

use super::value::{Factor, Sum};

const DIGIT: i32 = i32::MAX;

/// It saturates. No term is negative, so an overflow anywhere shows in the total.
#[derive(Default)]
pub(super) struct Number(u128);

#[inline(always)]
fn decoded(words: &[i32]) -> u128 {
    // Without a branch on whether there is one word or two.
    match (words[0], words[1.min(words.len() - 1)]) {
        (low, high) if low & high >= 0 => {
            ((low & DIGIT) as u64 | ((high & low >> 31) as u64) << 31).into()
        }
        _ => {
            let digits = words[..Number::length(words)].iter();
            digits.rfold(0, |high, &word| high << 31 | (word & DIGIT) as u128)
        }
    }
}

impl Sum for Number {
    const ONE: &[i32] = &[1];
    const CACHE_LINES: usize = 2;

    fn length(words: &[i32]) -> usize {
        words.iter().take_while(|&&word| word < 0).count() + 1
    }

    #[inline(always)]
    fn add(&mut self, words: &[i32], factor: Factor) {
        self.0 = self.0.saturating_add(decoded(words).saturating_mul(factor.ways.into()));
    }

    #[inline(always)]
    fn finish(&mut self, words: &mut Vec<i32>) {
        let mut rest = std::mem::take(&mut self.0);
        while rest > DIGIT as u128 {
            words.push(rest as i32 | !DIGIT);
            rest >>= 31;
        }
        words.push(rest as i32);
    }

    fn counts(value: &[i32], _: usize) -> Option<Vec<BigUint>> {
        Some(decoded(value)).filter(|&count| count < u128::MAX).map(|count| vec![count.into()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_three_are_exact_until_they_are_refused() {
        let mut value = Number::ONE.to_vec();
        let mut sum = Number::default();
        for exponent in 1..90 {
            sum.add(&[&value[..], &[-1]].concat(), Factor { ways: 2, ..Factor::ONE });
            sum.add(&value, Factor::ONE);
            value.clear();
            sum.finish(&mut value);
            let expected = 3u128.checked_pow(exponent).map(|power| vec![power.into()]);
            assert_eq!(
                (Number::counts(&value, 0), Number::length(&value)),
                (expected, value.len())
            );
        }
    }
}
