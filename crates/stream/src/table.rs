//! Tables that have a graph on each row.
//!
//! The first rows fix the separator, the column of the graphs and the number of columns, and every other
//! row must fit. That is what keeps a damaged line, or two that have run together, from passing as a row.

use std::collections::HashSet;

use rank3_core::{Error, Result};

use crate::error::quote;
use crate::rows::{SEPARATORS, Splitter, is_row};
use crate::syntax::{graph_text, is_any_graph, is_word, may_be_graph};

/// Names for a column of graphs.
const NAMES: [&str; 12] = [
    "graph", "graph6", "g6", "sparse6", "s6", "digraph6", "d6", "dig6", "lattice", "poset",
    "string", "code",
];
/// What R and pandas call a column that has no name.
const NO_NAMES: [&str; 5] = ["x", "V1", "V2", "0", "1"];
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub(crate) struct Table {
    splitter: Splitter,
    /// That of the graphs.
    column: usize,
    columns: usize,
    /// The header and the titles above it. They may stand again, where tables were joined.
    head: Vec<String>,
}

/// A lone `?` is more likely a missing value than the graph without vertices.
fn holds_graph(cell: &str) -> bool {
    cell != "?" && graph_text(cell.as_bytes()).is_some_and(is_any_graph)
}

fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| "0123456789+-.,eE".contains(c))
}

/// Whether `row` may be passed over as a title. It may not if it has a graph, or what is left of one.
fn is_title(row: &str) -> bool {
    let is_graph = |word: &str| word.len() > 1 && holds_graph(word) && !is_word(word.as_bytes());
    !may_be_graph(row.as_bytes()) && !row.split([',', ';', '\t', ' ', '"']).any(is_graph)
}

/// The first rows of an input, cut at one separator.
struct Grid {
    separator: u8,
    rows: Vec<Vec<String>>,
    /// How many each column has.
    graphs: Vec<usize>,
}

impl Grid {
    fn new(rows: &[&str], separator: u8) -> Self {
        let mut splitter = Splitter::new(separator);
        let cut = |row: &&str| Vec::from_iter(splitter.cells(row).into_iter().map(String::from));
        let rows = Vec::from_iter(rows.iter().map(cut));
        let mut graphs = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            graphs[column] += usize::from(holds_graph(cell));
        }
        Self { separator, rows, graphs }
    }

    fn most_graphs(&self) -> usize {
        self.graphs.iter().copied().max().unwrap_or(0)
    }

    /// The first row above `start` that gives `column` one of the [`NAMES`].
    fn plain_header(&self, start: usize, column: usize) -> Option<usize> {
        let is_name = |cell: &String| NAMES.iter().any(|name| cell.eq_ignore_ascii_case(name));
        // R gives its row numbers no name, and where spaces separate, a name of two words counts twice.
        self.rows[..start].iter().position(|row| match row.len() == self.rows[start].len() {
            true => is_name(&row[column]),
            false => row.iter().any(is_name),
        })
    }

    /// The first that shows itself a header otherwise. A later one, such as `NA,NA`, is then refused
    /// and not lost.
    fn other_header(&self, start: usize, column: usize) -> Option<usize> {
        let first = &self.rows[start];
        self.rows[..start].iter().position(|row| {
            // As in R, the row numbers may have no name.
            let unnamed = usize::from(row.len() + 1 == first.len() && is_number(&first[0]));
            if row.len() + unnamed != first.len() || column < unnamed {
                return false;
            }
            let name = &row[column - unnamed];
            let has_name = NAMES.iter().any(|word| name.to_lowercase().contains(word));
            let is_plain = !name.is_empty()
                && name.chars().all(|c| c.is_alphanumeric() || " _-.()".contains(c));
            let is_over_number = |(name, cell): (&String, &String)| {
                is_number(cell) && !is_number(name) && !name.is_empty()
            };
            has_name
                || NO_NAMES.contains(&&**name)
                || is_plain && row.iter().zip(&first[unnamed..]).any(is_over_number)
        })
    }

    /// Some words are graphs too. If all are words, and they are few or repeated, they are the names in a
    /// table of pairs.
    fn has_only_names(&self) -> bool {
        let graphs = Vec::from_iter(self.rows.iter().flatten().filter(|cell| holds_graph(cell)));
        let is_repeated = HashSet::<&&String>::from_iter(&graphs).len() < graphs.len();
        let are_few = 2 * graphs.len() < self.rows.len();
        (is_repeated || are_few) && graphs.iter().all(|cell| is_word(cell.as_bytes()))
    }
}

impl Table {
    /// The table that begins with `rows`, or `None` if they are not those of a table of graphs.
    pub(crate) fn of(rows: &[&str]) -> Result<Option<Self>> {
        // Of equal ones, `max_by_key` takes the last.
        let grids = SEPARATORS.into_iter().rev().map(|separator| Grid::new(rows, separator));
        let grid = grids.max_by_key(Grid::most_graphs).expect("there are separators");
        // Half as many will do, so that a damaged graph does not hand the table over to another column.
        let most = grid.most_graphs();
        let is_of_graphs = |&column: &usize| most > 0 && 2 * grid.graphs[column] >= most;
        let Some(column) = (0..grid.graphs.len()).find(is_of_graphs) else { return Ok(None) };
        let has_graph = |row: &Vec<String>| row.get(column).is_some_and(|cell| holds_graph(cell));
        let start = grid.rows.iter().position(has_graph).expect("the column has a graph");
        let first = &grid.rows[start];

        let plain_header = grid.plain_header(start, column);
        let header = plain_header.or_else(|| grid.other_header(start, column));
        let head = header.map_or(&[][..], |at| &rows[..=at]);
        let is_list = header.is_none() && first.len() == 1 && !rows[start].contains('"');
        let is_mostly_graphs = 2 * grid.graphs[column] > rows.len() - head.len();
        if is_list || plain_header != Some(0) && (!is_mostly_graphs || grid.has_only_names()) {
            return Ok(None);
        }
        let is_second = |other: &usize| {
            is_of_graphs(other) || header.is_none() && may_be_graph(first[*other].as_bytes())
        };
        let second = (column + 1..first.len()).find(is_second);
        if let Some(second) = second.filter(|_| header.is_none() || column > 0) {
            let columns = format!("columns {} and {}", column + 1, second + 1);
            return Err(Error::refusal(
                format!("there is more than one graph on a row, in {columns}"),
                "Put each on a line of its own. To have one column read, put it first, under the header graph6.",
            ));
        }
        let head = head.iter().filter(|row| is_title(row)).map(|row| row.trim().to_owned());
        let splitter = Splitter::new(grid.separator);
        Ok(Some(Self { splitter, column, columns: first.len(), head: head.collect() }))
    }

    /// The graph in `line`, or nothing if it has none.
    pub(crate) fn graph<'a>(&'a mut self, line: &'a str) -> Result<&'a str> {
        let fault = |cause: &str, mend| {
            Err(Error::refusal(format!("{cause}: {}", quote(line.as_bytes())), mend))
        };
        if self.head.iter().any(|row| row == line.trim()) {
            return Ok("");
        }
        let cells = self.splitter.cells(line);
        let cell = cells.get(self.column).copied().unwrap_or_default();
        let is_graph = || holds_graph(cell);
        let is_total = || {
            // The sum may follow in the same cell, and Markdown may make it bold.
            let is_dress = |c: char| c.is_ascii_digit() || " :*".contains(c);
            let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&"");
            TOTALS.contains(&&*first.trim_matches(is_dress).to_lowercase())
        };
        let (found, columns) = (cells.len(), self.columns);
        match is_row(line) {
            // A row whose name is `#1` or `#N/A` must not pass for a comment.
            false if is_graph() && !line.trim_start().starts_with("# ") => fault(
                "this may be a comment, or a row with a graph",
                "If it is a comment, put a space after the #. If not, put the name in double quotes.",
            ),
            false => Ok(""),
            true if !may_be_graph(line.as_bytes()) && !is_graph() && is_total() => Ok(""),
            true if found != columns => fault(
                &format!("this row has {found} columns, and the first with a graph has {columns}"),
                "One of the two is damaged or cut short, or two rows have run together. If this is a title or a note, put # before it.",
            ),
            // Its decoding will say if anything is wrong with it.
            true if graph_text(cell.as_bytes()) == Some(cell.as_bytes()) || is_graph() => Ok(cell),
            true => fault(
                "this row has no graph",
                "It is damaged. If it is a title or a note, put # before it.",
            ),
        }
    }
}
