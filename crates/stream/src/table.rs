//! Tables that have a graph on each row.
//!
//! The first rows fix the separator, the column of the graphs and the number of columns, and every other
//! row must fit. That is what keeps a damaged line, or two that have run together, from passing as a row.

use crate::error::{Error, quote};
use crate::rows::{SEPARATORS, fields, is_empty_or_totals, row_text, unquoted};
use crate::syntax::{graph_text, is_any_graph, may_be_graph};

/// Found in the name of the graphs' column, these show a header by themselves.
const TELLING_WORDS: [&str; 12] = [
    "graph", "g6", "s6", "d6", "dig6", "sparse", "lattice", "poset", "string", "code", "name",
    "column",
];
/// What R calls a column that has no name.
const NAMES_IN_R: [&[u8]; 2] = [b"\"x\"", b"\"V1\""];

pub(crate) struct Table {
    separator: u8,
    /// That of the graphs.
    column: usize,
    columns: usize,
    /// The header and the titles above it. They may stand again, where tables were joined.
    head: Vec<Vec<u8>>,
}

fn holds_graph(field: &[u8]) -> bool {
    graph_text(unquoted(field)).is_some_and(is_any_graph)
}

fn is_number(field: &[u8]) -> bool {
    let field = unquoted(field);
    field.iter().any(u8::is_ascii_digit)
        && field.iter().all(|byte| b"0123456789+-.,e".contains(byte))
}

fn lower_case(field: &[u8]) -> String {
    String::from_utf8_lossy(unquoted(field)).to_lowercase()
}

/// The separator that shows the most graphs in one column of `rows`, and each column that has at least
/// half as many. So a damaged graph does not hand the table over to another column.
fn columns_of_graphs(rows: &[&[u8]]) -> Option<(u8, Vec<usize>)> {
    let graphs_by_column = |separator: u8| {
        let mut graphs = Vec::new();
        for row in rows {
            let row = fields(row, separator);
            graphs.resize(graphs.len().max(row.len()), 0usize);
            row.iter()
                .zip(&mut graphs)
                .for_each(|(field, count)| *count += usize::from(holds_graph(field)));
        }
        let most = graphs.iter().copied().max().unwrap_or(0);
        (separator, graphs, most)
    };
    // Of equal ones, `max_by_key` takes the last.
    let all = SEPARATORS.into_iter().rev().map(graphs_by_column);
    let (separator, graphs, most) =
        all.max_by_key(|&(.., most)| most).filter(|&(.., most)| most > 0)?;
    Some((
        separator,
        Vec::from_iter((0..graphs.len()).filter(|&column| 2 * graphs[column] >= most)),
    ))
}

impl Table {
    /// The table that begins with `rows`, or `None` if these are no such rows.
    pub(crate) fn of(rows: &[&[u8]]) -> Result<Option<Self>, Error> {
        let Some((separator, candidates)) = columns_of_graphs(rows) else { return Ok(None) };
        let mut table = Self { separator, column: candidates[0], columns: 0, head: Vec::new() };
        let has_graph = |row: &&[u8]| {
            fields(row, separator).get(candidates[0]).is_some_and(|field| holds_graph(field))
        };
        let start = rows.iter().position(has_graph).expect("the column has a graph");
        let first = fields(rows[start], separator);
        table.columns = first.len();

        let header = (0..start).rfind(|&at| table.is_header(rows[at], &first));
        let head = header.map_or(&[][..], |at| &rows[..=at]);
        let body = &rows[head.len()..];
        // Some names look like graphs, so a few of those show nothing.
        let is_mostly_graphs =
            header.is_some() || 2 * body.iter().copied().filter(has_graph).count() > body.len();
        let is_plain = header.is_none() && first.len() == 1 && !rows[start].starts_with(b"\"");
        if !is_mostly_graphs || is_plain {
            return Ok(None);
        }
        table.head = head.iter().filter(|row| !may_be_graph(row)).map(|row| row.to_vec()).collect();

        let names = head.last().map(|header| fields(header, separator));
        let names = names.filter(|names| names.len() == first.len());
        // A number and the next row's graph may have run together in one field.
        let ends_in_graph = |field: &&&[u8]| {
            let tail = unquoted(field).rsplit(u8::is_ascii_digit).next().unwrap_or_default();
            may_be_graph(tail) && holds_graph(tail)
        };
        let later = &first[table.column + 1..];
        if names.is_none()
            && (separator != b' ' || header.is_none())
            && later.iter().any(|field| ends_in_graph(&field))
        {
            return Err(Error::new(
                format!("there is more than one graph on this line: {}", quote(rows[start])),
                "Put each on a line of its own. If a later column is meant to hold graphs, add a header row.",
            ));
        }
        if let [one, other, ..] = candidates[..]
            && one > 0
        {
            return Err(Error::new(
                format!("columns {} and {} of this table both have graphs", one + 1, other + 1),
                "Put the one that is to be read first, or leave out the other.",
            ));
        }
        Ok(Some(table))
    }

    /// Whether `row` names the columns of `first`, and is no row that has come to harm.
    fn is_header(&self, row: &[u8], first: &[&[u8]]) -> bool {
        let is_telling = |name: &[u8]| {
            let name = lower_case(name);
            !may_be_graph(name.as_bytes()) && TELLING_WORDS.iter().any(|word| name.contains(word))
        };
        let names = fields(row, self.separator);
        // Where spaces separate, a name of two words counts twice. R gives its row numbers no name.
        if names.len() != first.len() {
            return is_telling(row) || names.iter().any(|name| NAMES_IN_R.contains(name));
        }
        let name = names[self.column];
        let is_word = !name.is_empty()
            && lower_case(name).chars().all(|c| c.is_alphanumeric() || " _-.()".contains(c));
        let is_beside_name = |(name, value): (&&[u8], &&[u8])| {
            let is_over_number = is_number(value) && !is_number(name) && !name.is_empty();
            is_over_number || TELLING_WORDS.contains(&&*lower_case(name))
        };
        // pandas numbers the columns that have no name.
        let named = names.iter().skip_while(|name| name.is_empty());
        let is_numbered =
            named.enumerate().all(|(i, name)| unquoted(name) == i.to_string().as_bytes());
        is_telling(name)
            || NAMES_IN_R.contains(&name)
            || is_word && (is_numbered || names.iter().zip(first).any(is_beside_name))
    }

    /// The fields of `row`. Incremental sparse6 begins with a semicolon, which then separates nothing.
    fn fields<'a>(&self, row: &'a [u8]) -> Vec<&'a [u8]> {
        let mut fields = fields(row, self.separator);
        if self.column == 0
            && self.separator == b';'
            && row.starts_with(b";")
            && fields.len() > self.columns
        {
            fields.remove(0);
            fields[0] = &row[..=fields[0].len()];
        }
        fields
    }

    /// The graph in `line`, or nothing if it has none.
    pub(crate) fn graph<'a>(&self, line: &'a [u8]) -> Result<&'a [u8], Error> {
        let is_in_head = |text: &[u8]| self.head.iter().any(|row| row == text);
        let Some(text) = row_text(line).filter(|text| !is_in_head(text)) else { return Ok(&[]) };
        // The whole line has any empty fields at its ends, and any # inside a field.
        let whole = line.strip_suffix(b"\n").unwrap_or(line);
        let fitting = [text, whole]
            .into_iter()
            .map(|row| self.fields(row))
            .find(|row| row.len() == self.columns);
        let graph = fitting.map(|row| unquoted(row[self.column]));
        match graph {
            _ if !may_be_graph(text)
                && !graph.is_some_and(holds_graph)
                && is_empty_or_totals(&self.fields(text)) =>
            {
                Ok(&[])
            }
            // Its decoding will say if anything is wrong with it.
            Some(graph) if graph_text(graph) == Some(graph) || holds_graph(graph) => Ok(graph),
            Some(_) => Err(Error::new(
                format!("this row has no graph: {}", quote(text)),
                "It is damaged. If it is a title or a note, put # before it.",
            )),
            None => Err(Error::new(
                format!(
                    "this row has {} columns, and the first with a graph has {}: {}",
                    self.fields(text).len(),
                    self.columns,
                    quote(text)
                ),
                "One of the two is damaged or cut short, or two rows have run together. If this is a title or a note, put # before it.",
            )),
        }
    }
}
