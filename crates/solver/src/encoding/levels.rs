//! The parts of a count level by level, as the contents of cache entries.

use num_bigint::BigUint;
use rank3_core::FractionSum;
use rank3_graded::{Rule, UpperParts};
use rank3_store::numbers::{line, parse_line};

use super::series::{part_from_bytes, part_to_bytes};

pub(crate) fn upper_parts_to_bytes(gathered: &UpperParts) -> Vec<u8> {
    let row = |(words, count)| format!("{count} {}", line(words));
    gathered.rows().into_iter().map(row).collect::<String>().into()
}

pub(crate) fn upper_parts_from_bytes(rule: Rule, bytes: &[u8]) -> Option<UpperParts> {
    let mut gathered = UpperParts::new(rule);
    for row in str::from_utf8(bytes).ok()?.lines() {
        let (count, words) = row.split_once(' ')?;
        gathered.add_row(&parse_line(words)?, &count.parse().ok()?)?;
    }
    Some(gathered)
}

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
