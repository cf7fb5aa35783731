//! What the first rows of an input show it to be.

use crate::chunk::lines;
use crate::error::Error;
use crate::rows::row_text;
use crate::syntax::{is_any_graph, is_document};
use crate::table::Table;
use crate::{foreign, pairs};

/// So many rows are looked at.
const HEAD: usize = 100;

pub(crate) enum Shape {
    Unknown,
    /// A graph on each line, or nothing that we know.
    Lines,
    Table(Table),
    /// A table without graphs, with its separator.
    Pairs(u8),
    /// JSON, or one of our own files, which the caller reads from the chunks' text.
    Document,
}

impl Shape {
    pub(crate) fn begins_document(text: &[u8]) -> bool {
        let first = lines(text).filter_map(row_text).find(|row| !row.starts_with(b"//"));
        first.is_some_and(|first| is_document(first) || first.starts_with(b"rank3 "))
    }

    /// That of an input which begins with `text`, after `lines_before` that have no row.
    pub(crate) fn of(text: &[u8], lines_before: u64) -> Result<Self, Error> {
        let Some(skipped) = lines(text).position(|line| row_text(line).is_some()) else {
            return Ok(Self::Unknown);
        };
        let row_lines =
            Vec::from_iter(lines(text).filter(|line| row_text(line).is_some()).take(HEAD));
        let rows = Vec::from_iter(row_lines.iter().filter_map(|line| row_text(line)));
        // Incremental sparse6 cannot come first, so a semicolon there is a separator.
        if is_any_graph(rows[0]) && !rows[0].starts_with(b";") {
            return Ok(Self::Lines);
        }
        let table = foreign::refuse(&rows).and_then(|()| Table::of(&row_lines));
        let table = table.map_err(|error| error.at(lines_before + skipped as u64 + 1))?;
        Ok(table
            .map(Self::Table)
            .or_else(|| pairs::separator(&rows).map(Self::Pairs))
            .unwrap_or(Self::Lines))
    }
}
