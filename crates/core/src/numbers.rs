//! Factorials and binomial coefficients that fit machine words.

use std::sync::LazyLock;

use crate::{MAX_COATOMS, pair_count};

/// n!, for n up to 20.
pub fn factorial(n: usize) -> u64 {
    assert!(n <= 20, "{n}! does not fit 64 bits");
    (1..=n as u64).product()
}

/// Row `n` of Pascal's triangle, for n up to 120, the most pairs of coatoms.
pub fn binomials(n: usize) -> &'static [u128] {
    static TRIANGLE: LazyLock<Vec<Vec<u128>>> = LazyLock::new(|| {
        let next = |row: &Vec<u128>| {
            let inner = row.windows(2).map(|pair| pair[0] + pair[1]);
            Some([1].into_iter().chain(inner).chain([1]).collect())
        };
        std::iter::successors(Some(vec![1]), next).take(pair_count(MAX_COATOMS) + 1).collect()
    });
    &TRIANGLE[n]
}

#[cfg(test)]
mod tests {
    #[test]
    fn binomials_add_up_to_a_power_of_two() {
        assert_eq!(super::binomials(120).iter().sum::<u128>(), 1 << 120);
    }
}
