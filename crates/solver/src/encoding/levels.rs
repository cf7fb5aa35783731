//! The parts of a count level by level, as the contents of cache entries.

use num_bigint::BigUint;
use rank3_core::FractionSum;

use super::series::{part_from_bytes, part_to_bytes};

pub(crate) fn count_to_bytes(count: &BigUint) -> Vec<u8> {
    format!("count {count}\n").into()
}

pub(crate) fn count_from_bytes(bytes: &[u8]) -> Option<BigUint> {
    str::from_utf8(bytes.strip_prefix(b"count ")?).ok()?.trim_end().parse().ok()
}

pub(crate) fn fractions_to_bytes(fractions: &FractionSum) -> Vec<u8> {
    [&b"series\n"[..], &part_to_bytes(fractions)].concat()
}

pub(crate) fn fractions_from_bytes(bytes: &[u8]) -> Option<FractionSum> {
    part_from_bytes(bytes.strip_prefix(b"series\n")?)
}
