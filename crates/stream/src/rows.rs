//! The rows of a table, and their cells. A row is one line, so that a stray quote spoils no other.

use std::io::{Cursor, SeekFrom};

use crate::syntax::graph_text;

/// Where several fit, the first is the likeliest: a tab seldom stands within a cell, and a space often.
pub const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
/// So many rows show what a table is.
pub const FIRST_ROWS: usize = 100;
/// A line with more separators is left in one piece, since its cells would take too much memory.
const MOST_SEPARATORS: usize = 100_000;

/// Whether `line` is a row: not empty, a comment, a rule of dashes, or Excel's note of its separator.
pub fn is_row(line: &str) -> bool {
    let is_empty = line.split([',', ';', '\t', ' ']).all(|cell| matches!(cell, "" | "\"\""));
    let is_rule = line.chars().all(|c| "-:| \t".contains(c))
        && ["---", "|-", "|:"].iter().any(|part| line.contains(part));
    let is_note =
        line.trim_start().starts_with("//") || line.starts_with("sep=") && line.len() == 5;
    graph_text(line.as_bytes()).is_some() && !is_empty && !is_rule && !is_note
}

/// Cuts rows into cells at one of the [`SEPARATORS`].
pub struct Splitter {
    separator: u8,
    reader: csv::Reader<Cursor<Vec<u8>>>,
    record: csv::StringRecord,
}

impl Splitter {
    /// For spaces, any number of them count as one.
    pub fn new(separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true);
        builder.delimiter(if separator == b'|' { b'\t' } else { separator });
        let reader = builder.from_reader(Cursor::default());
        Self { separator, reader, record: Default::default() }
    }

    /// A comment begins after a space, outside quotes. If names may have spaces, `atom #1` is a name.
    fn without_comment<'a>(&self, row: &'a [u8]) -> &'a [u8] {
        let mut is_quoted = false;
        let start = memchr::memchr2_iter(b'"', b'#', row).find(|&at| {
            is_quoted ^= row[at] == b'"';
            let is_apart = self.separator == b' ' || is_space(row, at + 1);
            row[at] == b'#' && !is_quoted && at > 0 && is_space(row, at - 1) && is_apart
        });
        &row[..start.unwrap_or(row.len())]
    }

    /// The cells of `row`, without quotes and the spaces around them.
    pub fn cells<'a>(&'a mut self, row: &'a str) -> Vec<&'a str> {
        let separators = || memchr::memchr_iter(self.separator, row.as_bytes()).count();
        if row.len() > MOST_SEPARATORS && separators() > MOST_SEPARATORS {
            return vec![row];
        }
        let row = row.trim_matches(' ').as_bytes();
        let row = if self.separator == b'|' { row } else { self.without_comment(row) };
        let input = self.reader.get_mut().get_mut();
        input.clear();
        match self.separator {
            b'|' => input.extend(bars_as_tabs(row)),
            b' ' => input.extend(row.iter().map(|&byte| if byte == b'\t' { b' ' } else { byte })),
            _ => input.extend_from_slice(row),
        }
        let rewound = self.reader.seek_raw(SeekFrom::Start(0), csv::Position::new());
        rewound.and_then(|()| self.reader.read_record(&mut self.record)).expect("UTF-8, in memory");
        let cells = self.record.iter().map(|cell| unquoted(cell.trim()));
        cells.filter(|cell| self.separator != b' ' || !cell.is_empty()).collect()
    }
}

/// The ends of a row count as spaces.
fn is_space(row: &[u8], at: usize) -> bool {
    row.get(at).is_none_or(u8::is_ascii_whitespace)
}

/// graph6 has bars too, so those of Markdown must stand between spaces. The outer two separate nothing.
fn bars_as_tabs(row: &[u8]) -> impl Iterator<Item = u8> {
    let row = row.strip_prefix(b"| ").unwrap_or(row);
    let row = row.strip_suffix(b" |").unwrap_or(row);
    let is_bar =
        |at: usize| row[at] == b'|' && is_space(row, at.wrapping_sub(1)) && is_space(row, at + 1);
    (0..row.len()).map(move |at| if is_bar(at) { b'\t' } else { row[at] })
}

/// To `csv`, a quote after a space is a plain character.
fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}
