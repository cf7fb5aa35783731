//! Exactly uniform numbers, from a stream that anyone can reproduce.

use sha2::{Digest, Sha256};

/// Numbers below `count`, which is positive, by rejection.
///
/// Draw number k is the first 16 bytes of the SHA-256 of `random_seed` and k, all little-endian and those
/// two of 8 bytes each, cut to the bit length of `count - 1`.
pub(crate) fn uniform(count: u128, random_seed: u64) -> impl Iterator<Item = u128> {
    let mask = u128::MAX.checked_shr((count - 1).leading_zeros()).unwrap_or(0);
    let draw = move |k: u64| {
        let digest = Sha256::new()
            .chain_update(random_seed.to_le_bytes())
            .chain_update(k.to_le_bytes())
            .finalize();
        u128::from_le_bytes(std::array::from_fn(|i| digest[i])) & mask
    };
    (0..).map(draw).filter(move |&number| number < count)
}
