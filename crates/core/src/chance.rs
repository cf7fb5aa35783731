//! Exactly uniform choices, from a stream of bits that anyone can reproduce.

use num_bigint::BigUint;
use sha2::{Digest, Sha256};

/// The random bits of one draw. Block number i of them is the SHA-256 of its key and i.
///
/// Each draw has its own, so it depends on no other draw, nor on the order in which they are made.
pub struct Chance {
    key: [u8; 32],
    blocks: u64,
}

impl Chance {
    /// For the draw with this `number`. The key is the SHA-256 of the two.
    pub fn new(random_seed: u64, number: u64) -> Self {
        Self { key: hashed(&random_seed.to_le_bytes(), number), blocks: 0 }
    }

    /// An independent one, whose key is the next block.
    pub fn branch(&mut self) -> Self {
        Self { key: self.block(), blocks: 0 }
    }

    fn block(&mut self) -> [u8; 32] {
        self.blocks += 1;
        hashed(&self.key, self.blocks - 1)
    }

    /// A number below `count`, which is positive.
    pub fn below(&mut self, count: u128) -> u128 {
        loop {
            if let Some(number) = if_below(self.block(), count) {
                return number;
            }
        }
    }

    /// Numbers below `count` without end, as the numbering of rank 3 draws them. Try number k takes the SHA-256
    /// of `random_seed` and k itself for its block. Every release gives the same.
    pub fn all_below(random_seed: u64, count: u128) -> impl Iterator<Item = u128> {
        (0..).filter_map(move |k| if_below(Self::new(random_seed, k).key, count))
    }

    /// A number below a `count` of any size.
    pub fn below_big(&mut self, count: &BigUint) -> BigUint {
        let bits = (count - 1u8).bits();
        let blocks = bits.div_ceil(256);
        loop {
            let bytes = Vec::from_iter((0..blocks).flat_map(|_| self.block()));
            let number = BigUint::from_bytes_le(&bytes) >> (256 * blocks - bits);
            if number < *count {
                return number;
            }
        }
    }

    /// One of `items`, of which there are some.
    pub fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u128) as usize]
    }
}

/// The first 16 bytes of `block`, little-endian and cut to the bit length of `count - 1`, unless that is too large.
fn if_below(block: [u8; 32], count: u128) -> Option<u128> {
    let mask = u128::MAX.checked_shr((count - 1).leading_zeros()).unwrap_or(0);
    let number = u128::from_le_bytes(std::array::from_fn(|i| block[i])) & mask;
    (number < count).then_some(number)
}

fn hashed(key: &[u8], number: u64) -> [u8; 32] {
    Sha256::new().chain_update(key).chain_update(number.to_le_bytes()).finalize().into()
}

/// Some options, each to be drawn in proportion to its weight.
pub struct Weighted<T> {
    /// Each with the sum of the weights up to its own.
    options: Vec<(T, BigUint)>,
}

impl<T> Weighted<T> {
    pub fn total(&self) -> &BigUint {
        static ZERO: BigUint = BigUint::ZERO;
        self.options.last().map_or(&ZERO, |(_, sum)| sum)
    }

    /// The total must be positive.
    pub fn draw(&self, chance: &mut Chance) -> &T {
        let number = chance.below_big(self.total());
        &self.options[self.options.partition_point(|(_, sum)| *sum <= number)].0
    }
}

impl<T> FromIterator<(T, BigUint)> for Weighted<T> {
    fn from_iter<I: IntoIterator<Item = (T, BigUint)>>(options: I) -> Self {
        let mut sum = BigUint::ZERO;
        let summed = |(option, weight)| {
            sum += weight;
            (option, sum.clone())
        };
        let possible = options.into_iter().filter(|(_, weight)| *weight != BigUint::ZERO);
        Self { options: possible.map(summed).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each number is expected 1000 times, with a standard deviation below 32.
    #[test]
    fn small_numbers_and_the_ends_of_large_ones_come_equally_often() {
        let mut chance = Chance::new(1, 0);
        let unit = BigUint::from(7u8).pow(200);
        let mut counts = [[0u32; 5]; 3];
        for _ in 0..5000 {
            let large = chance.below_big(&(&unit * 5u8));
            counts[0][chance.below(5) as usize] += 1;
            counts[1][usize::try_from(&large / &unit).unwrap()] += 1;
            counts[2][usize::try_from(&large % 5u8).unwrap()] += 1;
        }
        assert!(counts.as_flattened().iter().all(|count| count.abs_diff(1000) < 130), "{counts:?}");
    }
}
