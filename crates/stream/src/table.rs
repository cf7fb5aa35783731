//! Tables that have a graph on each row.
//!
//! The first rows fix the separator, the column of the graphs and the number of columns, and every other
//! row must fit. That is what keeps a damaged line, or two that have run together, from passing as a row.

use crate::error::{Error, quote};
use crate::header::{header, is_title};
use crate::rows::{SEPARATORS, fields, holds_graph, is_empty_or_totals, row_text, unquoted};
use crate::syntax::{graph_text, may_be_graph, split_comment};

pub(crate) struct Table {
    separator: u8,
    /// That of the graphs.
    column: usize,
    columns: usize,
    /// The header and the titles above it. They may stand again, where tables were joined.
    head: Vec<Vec<u8>>,
}

fn whole(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\n").unwrap_or(line)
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
    /// The table that begins with `lines`, or `None` if these are no such rows.
    pub(crate) fn of(lines: &[&[u8]]) -> Result<Option<Self>, Error> {
        // A # may begin a comment or stand in a field, and a tab at the end may be before an empty field.
        let trimmed = Self::of_rows(lines, |line| row_text(line).unwrap_or_default())?;
        let whole = Self::of_rows(lines, whole);
        let graphs = |table: &Self| {
            lines.iter().filter(|line| table.graph(line).is_ok_and(holds_graph)).count()
        };
        Ok(whole.ok().flatten().into_iter().chain(trimmed).max_by_key(graphs))
    }

    /// The same, if `row_in` finds the row in each line.
    fn of_rows(lines: &[&[u8]], row_in: fn(&[u8]) -> &[u8]) -> Result<Option<Self>, Error> {
        let rows = &Vec::from_iter(lines.iter().copied().map(row_in));
        let Some((separator, candidates)) = columns_of_graphs(rows) else { return Ok(None) };
        let mut table = Self { separator, column: candidates[0], columns: 0, head: Vec::new() };
        let has_graph = |row: &&[u8]| {
            fields(row, separator).get(candidates[0]).is_some_and(|field| holds_graph(field))
        };
        let start = rows.iter().position(has_graph).expect("the column has a graph");
        let first = fields(rows[start], separator);
        table.columns = first.len();

        let header = header(&rows[..start], &first, separator, table.column);
        let head = header.map_or(&[][..], |at| &rows[..=at]);
        let body = &rows[head.len()..];
        // Some names look like graphs, so a few of those show nothing.
        let is_mostly_graphs =
            header.is_some() || 2 * body.iter().copied().filter(has_graph).count() > body.len();
        let is_plain = header.is_none() && first.len() == 1 && !rows[start].starts_with(b"\"");
        if !is_mostly_graphs || is_plain {
            return Ok(None);
        }
        let titles = lines.iter().zip(head).filter(|(_, row)| is_title(row));
        table.head = titles.map(|(line, _)| line.trim_ascii().to_vec()).collect();

        let names = head.last().map(|header| fields(header, separator));
        let names = names.filter(|names| names.len() == first.len());
        // A number and the next row's graph may have run together in one field.
        let ends_in_graph = |field: &&&[u8]| {
            let tail = unquoted(field).rsplit(u8::is_ascii_digit).next().unwrap_or_default();
            may_be_graph(tail) && holds_graph(tail)
        };
        let later = &first[table.column + 1..];
        // A lone ? is more likely a missing value than the graph without vertices.
        let is_graph_too = |&column: &usize| first.get(column).is_some_and(|field| field.len() > 1);
        let has_more = later.iter().any(|field| ends_in_graph(&field))
            || table.column == 0 && candidates[1..].iter().any(is_graph_too);
        if has_more && names.is_none() && (separator != b' ' || header.is_none()) {
            return Err(Error::new(
                format!("there is more than one graph on this line: {}", quote(rows[start])),
                "Put each on a line of its own. If a later column is meant to hold graphs, add a header that calls the first one graph6.",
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

    /// A row whose name is `#1` or `#N/A` must not pass for a comment.
    fn check_comment(&self, line: &[u8]) -> Result<(), Error> {
        let is_name = matches!(split_comment(line).1, [b'#', next, ..] if *next != b' ');
        match is_name && self.fields(line).get(self.column).is_some_and(|field| holds_graph(field))
        {
            true => Err(Error::new(
                format!("this may be a comment, or a row with a graph: {}", quote(line)),
                "If it is a comment, put a space after the #. If not, put the name in double quotes.",
            )),
            false => Ok(()),
        }
    }

    /// The graph in `line`, or nothing if it has none.
    pub(crate) fn graph<'a>(&self, line: &'a [u8]) -> Result<&'a [u8], Error> {
        let is_in_head = self.head.iter().any(|row| row == line.trim_ascii());
        let Some(text) = row_text(line).filter(|_| !is_in_head) else {
            return self.check_comment(whole(line)).map(|()| &[][..]);
        };
        let fitting = [text, whole(line)]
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
