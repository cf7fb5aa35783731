//! Tables whose first column is the graph.
//!
//! The first row fixes the separator and the number of columns, and every other row must fit it. That
//! is what keeps a damaged line, or two that have run together, from passing as a row.

use crate::error::{Error, quote};
use crate::syntax::{graph_length, graph_text, is_graph};

/// Found in the name of the first column, these show a header by themselves.
const TELLING_WORDS: [&str; 12] = [
    "graph", "g6", "s6", "d6", "dig6", "sparse", "lattice", "poset", "string", "code", "name",
    "column",
];
/// What R calls a first column that has no name.
const NAMES_IN_R: [&[u8]; 2] = [b"\"x\"", b"\"V1\""];

pub(crate) struct Table {
    separator: u8,
    columns: usize,
    /// It may stand again, where tables were joined.
    header: Option<Vec<u8>>,
}

/// The row in `line`, unless it is empty, or is the line in which Excel names its separator.
pub(crate) fn row_text(line: &[u8]) -> Option<&[u8]> {
    let is_empty = |text: &[u8]| text.iter().all(|byte| b", \t".contains(byte));
    graph_text(line).filter(|&text| !is_empty(text) && !matches!(text, b"sep=," | b"sep=;"))
}

/// The fields of `row`. A separator does not count inside quotes, nor inside the brackets of a list.
fn fields(row: &[u8], separator: u8) -> Vec<&[u8]> {
    let mut fields = Vec::new();
    let mut start = 0;
    let mut quoted = false;
    let mut depth = 0usize;
    for (at, &byte) in row.iter().enumerate() {
        let may_be_list = !quoted && !fields.is_empty() && separator == b' ';
        match byte {
            b'"' => quoted = !quoted,
            b'(' | b'[' | b'{' if may_be_list && (at == start || depth > 0) => depth += 1,
            b')' | b']' | b'}' if may_be_list => depth = depth.saturating_sub(1),
            // Incremental sparse6 begins with a semicolon.
            _ if byte == separator && !quoted && depth == 0 && at > 0 => {
                fields.push(row[start..at].trim_ascii());
                start = at + 1;
            }
            _ => {}
        }
    }
    fields.push(row[start..].trim_ascii());
    fields.retain(|field| separator != b' ' || !field.is_empty());
    fields
}

fn unquoted(field: &[u8]) -> &[u8] {
    field.strip_prefix(b"\"").and_then(|field| field.strip_suffix(b"\"")).unwrap_or(field)
}

/// What follows the graph in `row`, if that is a separator.
fn separator_after_graph(row: &[u8]) -> Option<u8> {
    let inner = row.strip_prefix(b"\"").unwrap_or(row);
    let rest = &inner[graph_length(inner)..];
    match rest.strip_prefix(b"\"").unwrap_or(rest) {
        [] => Some(b','),
        rest @ [b' ', ..] => rest
            .iter()
            .copied()
            .find(|&byte| byte != b' ')
            .filter(|byte| b",;\t".contains(byte))
            .or(Some(b' ')),
        [separator @ (b',' | b';' | b'\t'), ..] => Some(*separator),
        _ => None,
    }
}

fn is_number(field: &[u8]) -> bool {
    let field = unquoted(field);
    field.iter().any(u8::is_ascii_digit)
        && field.iter().all(|byte| b"0123456789+-.,e".contains(byte))
}

/// Whether `first` names the columns of `next`, and is no row that has come to harm.
fn is_header(first: &[&[u8]], next: &[&[u8]]) -> bool {
    let name = String::from_utf8_lossy(unquoted(first[0])).to_lowercase();
    let is_word =
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || " _-.()".contains(c));
    let names_numbers = first.iter().zip(next).skip(1).any(|(name, value)| {
        is_number(value) && !is_number(name) && !name.is_empty() && first.len() == next.len()
    });
    // pandas numbers the columns that have no name.
    let is_numbered = first.len() == next.len()
        && first.iter().enumerate().all(|(i, name)| unquoted(name) == i.to_string().as_bytes());
    is_word
        && !is_graph(unquoted(first[0]))
        && (TELLING_WORDS.iter().any(|word| name.contains(word))
            || NAMES_IN_R.contains(&first[0])
            || names_numbers
            || is_numbered)
}

impl Table {
    /// The table that begins with the rows `first` and `next`, or `None` if these are no such rows.
    pub(crate) fn of(first: &[u8], next: Option<&[u8]>) -> Result<Option<Self>, Error> {
        let has_graph_second = |row: &[u8]| {
            b",;\t ".iter().any(|&separator| {
                matches!(fields(row, separator)[..], [number, graph, ..] if is_number(number) && is_graph(unquoted(graph)))
            })
        };
        // pandas gives its column of numbers no name.
        let has_numbers_first =
            first.starts_with(b",") && next.is_some_and(|row| is_number(fields(row, b',')[0]));
        if has_numbers_first || has_graph_second(next.unwrap_or(first)) {
            return Err(Error::new(
                "the first column of this table is a number, and the graph must come first",
                "Leave the numbers out: index=False in pandas, row.names=FALSE in R.",
            ));
        }
        if let Some((next, separator)) = next.zip(next.and_then(separator_after_graph)) {
            let names = fields(first, separator);
            let row = fields(next, separator);
            if is_header(&names, &row) {
                // Where spaces separate, a name of two words would count twice.
                let columns = if separator == b' ' { row.len() } else { names.len() };
                return Ok(Some(Self { separator, columns, header: Some(first.to_vec()) }));
            }
        }
        let Some(separator) = separator_after_graph(first) else { return Ok(None) };
        let row = fields(first, separator);
        let ends_in_graph = |field: &&[u8]| {
            let tail = unquoted(field).rsplit(u8::is_ascii_digit).next().unwrap_or_default();
            // False happens to be as long as a graph6 that begins with F.
            tail.len() > 1 && is_graph(tail) && !tail.eq_ignore_ascii_case(b"false")
        };
        if row[1..].iter().any(ends_in_graph) {
            return Err(Error::new(
                format!("there is more than one graph on this line: {}", quote(first)),
                "Put each on a line of its own. If a later column is meant to hold graphs, add a header row.",
            ));
        }
        let is_table = row.len() > 1 || first.starts_with(b"\"");
        Ok(is_table.then_some(Self { separator, columns: row.len(), header: None }))
    }

    /// The graph in `line`, or nothing if it has none.
    pub(crate) fn graph<'a>(&self, line: &'a [u8]) -> Result<&'a [u8], Error> {
        let Some(text) = row_text(line).filter(|&text| Some(text) != self.header.as_deref()) else {
            return Ok(&[]);
        };
        // The whole line has any empty fields at its end, and any # inside a field.
        let whole = line.strip_suffix(b"\n").unwrap_or(line);
        let mut rows = [text, whole].into_iter().map(|row| fields(row, self.separator));
        match rows.find(|row| row.len() == self.columns).map(|row| unquoted(row[0])) {
            Some(graph) if graph_text(graph) == Some(graph) || graph.starts_with(b">>") => {
                Ok(graph)
            }
            Some(_) => Err(Error::new(
                format!("this row has no graph: {}", quote(text)),
                "The line is damaged.",
            )),
            None => Err(Error::new(
                format!(
                    "this row has {} columns, and the first has {}: {}",
                    fields(text, self.separator).len(),
                    self.columns,
                    quote(text)
                ),
                "One of the two is damaged or cut short, or two rows have run together.",
            )),
        }
    }
}
