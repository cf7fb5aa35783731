//! What the syntax of its first rows shows an input to be.

use rank3_core::{Error, Result};

use crate::error::{quote, unknown_form};
use crate::rows::{FIRST_ROWS, is_row};
use crate::syntax::{graph_length, graph_text, is_any_graph, is_document, is_word, may_be_graph};
use crate::table::Table;

pub(crate) enum Shape {
    /// No row has come yet.
    Unknown,
    /// A graph on each line.
    Lines,
    Table(Box<Table>),
    /// JSON, or one of our own files, which the caller reads from the chunks' text.
    Document,
    /// Text without graphs. It may be a table of pairs.
    Other,
}

/// Whether `row` is a graph, or one that has come to harm or is in an older format.
fn is_like_graph(row: &[u8]) -> bool {
    let has_mark = b":;&+.~".contains(&row[0]) && graph_length(&row[1..]) == row.len() - 1;
    let is_one_cell = !row.iter().any(|byte| b",\t ".contains(byte));
    is_any_graph(row) || has_mark || may_be_graph(row) && is_one_cell
}

fn first_rows(text: &str) -> impl Iterator<Item = (u64, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| is_row(line)).take(FIRST_ROWS)
}

fn content(row: &str) -> &[u8] {
    graph_text(row.as_bytes()).expect("a row is not empty")
}

impl Shape {
    pub(crate) fn begins_document(text: &str) -> bool {
        let first = first_rows(text).next().map(|(_, row)| content(row));
        first.is_some_and(|first| is_document(first) || first.starts_with(b"rank3 "))
    }

    /// That of an input which begins with `text`, after `lines_before` that have no row. Unless it may
    /// have `pairs`, text without graphs is refused.
    pub(crate) fn of(text: &str, lines_before: u64, pairs: bool) -> Result<Self> {
        let Some((line, first)) = first_rows(text).next() else { return Ok(Self::Unknown) };
        let located = |error: Error| error.at_line(lines_before + line);
        let first = content(first);
        // Incremental sparse6 cannot come first, so a semicolon there is a separator.
        if is_any_graph(first) && !is_word(first) && !first.starts_with(b";") {
            return Ok(Self::Lines);
        }
        let rows = Vec::from_iter(first_rows(text).map(|(_, row)| row));
        if let Some(table) = Table::of(&rows).map_err(located)? {
            return Ok(Self::Table(table.into()));
        }
        match 2 * rows.iter().filter(|row| is_like_graph(content(row))).count() > rows.len() {
            true => Ok(Self::Lines),
            false if first == b"B" => Err(located(Error::refusal(
                "this is a formal context in Burmeister's format (.cxt), and not a lattice",
                "Build its concept lattice first. `rank3 index` reads the covers of that.",
            ))),
            false if pairs => Ok(Self::Other),
            false => Err(located(unknown_form(&format!("no graph is in {}", quote(first))))),
        }
    }
}
