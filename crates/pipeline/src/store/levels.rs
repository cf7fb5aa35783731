//! The parts of a count level by level, as the contents of cache entries.

use rank3_graded::{Sum, UpperParts};

use super::numbers::{line, parse_line};
use super::series::{part_from_bytes, part_to_bytes};

pub(crate) fn upper_parts_to_bytes(gathered: &UpperParts) -> Vec<u8> {
    gathered
        .rows()
        .map(|(count, words)| format!("{count} {}", line(&words)))
        .collect::<String>()
        .into()
}

pub(crate) fn upper_parts_from_bytes(bytes: &[u8]) -> Option<UpperParts> {
    let mut gathered = UpperParts::default();
    for row in str::from_utf8(bytes).ok()?.lines() {
        let (count, words) = row.split_once(' ')?;
        gathered.add_row(&count.parse().ok()?, &parse_line(words)?)?;
    }
    Some(gathered)
}

pub(crate) fn sum_to_bytes(sum: &Sum) -> Vec<u8> {
    match sum {
        Sum::Count(count) => format!("count {count}\n").into(),
        Sum::Series(fractions) => [&b"series\n"[..], &part_to_bytes(fractions)].concat(),
    }
}

pub(crate) fn sum_from_bytes(bytes: &[u8]) -> Option<Sum> {
    match bytes.strip_prefix(b"count ") {
        Some(count) => str::from_utf8(count).ok()?.trim_end().parse().ok().map(Sum::Count),
        None => part_from_bytes(bytes.strip_prefix(b"series\n")?).map(Sum::Series),
    }
}
