//! The counts of graded lattices by elements and levels, or one part of them, as the content of a cache
//! entry.

use rank3_graded::CountTable;
use rank3_store::numbers::{line, parse_line};

pub(crate) fn to_bytes(table: &CountTable) -> Vec<u8> {
    table.rows().map(|row| line(&row)).collect::<String>().into()
}

/// `inner` is the most elements besides top and bottom.
pub(crate) fn from_bytes(inner: usize, bytes: &[u8]) -> Option<CountTable> {
    let rows = str::from_utf8(bytes).ok()?.lines().map(|text| parse_line(text)?.try_into().ok());
    CountTable::from_rows(inner, &rows.collect::<Option<Vec<_>>>()?)
}
