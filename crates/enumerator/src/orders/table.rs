//! One lattice as a table of pairs.

use std::collections::{HashMap, HashSet};

use rank3_core::{DiagramError, Lattice};

use super::columns::columns;
use super::direction::Direction;
use super::literal::Literal;
use super::notes::Notes;
use super::relation::{Read, Relation, fault, only_reading};
use super::remarks::Remarks;
use super::text::decoded;
use super::words::{Phrase, is_sign_up};

/// Headers whose names may well be elements too. The first is that of pandas.
const HEADERS_LIKE_PAIRS: [[&str; 2]; 5] =
    [["0", "1"], ["a", "b"], ["i", "j"], ["u", "v"], ["x", "y"]];
const TWO_COLUMNS: &str = "Expected one pair on each row, under the header lower,upper.";
const ONE_LATTICE: &str = "A table has one lattice. Give each a file of its own, or write JSON.";

struct Row {
    line: u64,
    cells: Vec<Literal>,
}

impl Row {
    fn names(&self) -> Vec<&str> {
        self.cells.iter().map(|cell| cell.text().unwrap_or_default()).collect()
    }
}

/// The lattice in `rows`, as if the arcs pointed up, and what the header says of that. Each row has
/// its line and its cells, and each comment its line and its text.
pub fn order_of_table(
    rows: Vec<(u64, Vec<Vec<u8>>)>,
    comments: &[(u64, Vec<u8>)],
) -> Result<(Lattice, Direction), DiagramError> {
    let cell = |bytes: Vec<u8>| Literal::word(&decoded(&bytes));
    let row =
        |(line, cells): (u64, Vec<_>)| Row { line, cells: cells.into_iter().map(cell).collect() };
    let rows = Vec::from_iter(rows.into_iter().map(row));
    let mut comments = Vec::from_iter(comments.iter().map(|(line, text)| (*line, decoded(text))));
    let (head, pairs) = rows.split_at(start_of_pairs(&rows));
    let first = pairs.first().map(Row::names).unwrap_or_default();
    let start = pairs.first().map_or(0, |row| row.line);
    // numpy writes its header as a comment.
    let is_its_header = |(line, comment): &(u64, String)| {
        head.is_empty() && *line < start && is_header(comment, first.len())
    };
    let comment = comments.iter().rposition(is_its_header).map(|at| comments.remove(at).1);
    let header = head.last().map(Row::names).or(comment.as_deref().map(names_in));
    let read = match header {
        _ if first == ["", "0", "1"] => relation(Some(first), &pairs[1..]),
        None if HEADERS_LIKE_PAIRS.iter().any(|names| first == names) => only_reading(vec![
            ("with its first row as a pair", relation(None, pairs)),
            ("with that row as a header", relation(None, &pairs[1..])),
        ]),
        _ => relation(header, pairs),
    };
    let mut remarks = Remarks::default();
    head.iter().rev().skip(1).for_each(|title| remarks.add(&title.names().join(" ")));
    comments.iter().for_each(|(_, comment)| remarks.add(comment));
    let relation = Notes::with(remarks).heed(read)?;
    Ok((relation.lattice, relation.direction))
}

fn names_in(comment: &str) -> Vec<&str> {
    comment.split([',', ';', '\t', ' ']).filter(|name| !name.is_empty()).collect()
}

/// Whether `comment` has a name for each column, and is no title such as "Hasse diagram" or
/// "lower to upper".
fn is_header(comment: &str, width: usize) -> bool {
    let names = names_in(comment);
    let is_understood = columns(&names).is_some_and(|(_, direction)| !direction.is_in_doubt());
    let is_foreign = names.iter().all(|name| Phrase::of(name).is_foreign);
    [2, width].contains(&names.len())
        && names.len() > 1
        && !matches!(names[..], [_, "to", _])
        && (is_understood || is_foreign || !comment.contains(' '))
}

/// The number of rows above the pairs. Each pair of a lattice shares an element with another pair, and
/// a header or a title shares none. A row of numbers is a pair in any case.
fn start_of_pairs(rows: &[Row]) -> usize {
    let width = rows.last().map_or(0, |row| row.cells.len());
    let mut uses = HashMap::new();
    for cell in rows.iter().filter(|row| row.cells.len() == width).flat_map(|row| &row.cells) {
        *uses.entry(cell).or_insert(0) += 1;
    }
    let is_shared = |cell: &Literal| !cell.is("") && uses.get(cell) > Some(&1);
    let is_pair = |row: &Row| {
        // In a row of another width it is a damaged pair, and will be refused.
        let looked_at = if row.cells.len() == width { width } else { 1 };
        let is_numbers =
            row.cells.len() > 1 && row.cells.iter().all(|cell| cell.as_number().is_some());
        is_numbers || row.cells.iter().take(looked_at).any(is_shared)
    };
    rows.iter().position(is_pair).unwrap_or(0)
}

fn relation<'a>(header: Option<Vec<&str>>, rows: &'a [Row]) -> Read<'a> {
    let width = rows.get(rows.len() / 2).map_or(2, |row| row.cells.len());
    if let Some(row) = rows.iter().find(|row| row.cells.len() != width) {
        let count = row.cells.len();
        let cause =
            format!("line {}: this row has {count} columns, and others have {width}", row.line);
        return fault(cause, TWO_COLUMNS);
    }
    let (ends, direction) = columns_of_pairs(header, rows, width)?;
    let pairs = Vec::from_iter(rows.iter().map(|row| ends.map(|end| &row.cells[end])));
    let lines = || rows.iter().map(|row| row.line).zip(&pairs);
    if let Some((line, _)) = lines().find(|(_, pair)| pair.iter().any(|cell| cell.is(""))) {
        return fault(format!("line {line}: this row lacks an element"), TWO_COLUMNS);
    }
    // If two lattices together make one, they share a cover of the bottom and one under the top.
    let mut seen = HashSet::new();
    if let Some((line, _)) = lines().filter(|&(_, pair)| !seen.insert(pair)).nth(1) {
        return fault(
            format!("line {line}: pairs are repeated, as if another lattice had begun"),
            ONE_LATTICE,
        );
    }
    Relation::of_pairs(pairs, direction, None)
}

/// The two columns between which the arcs go, and what the header says of their direction.
fn columns_of_pairs(
    header: Option<Vec<&str>>,
    rows: &[Row],
    width: usize,
) -> Result<([usize; 2], Direction), DiagramError> {
    // A column with one value, or with row numbers, says nothing about the order.
    let is_idle = |column: usize| {
        let values = HashSet::<&Literal>::from_iter(rows.iter().map(|row| &row.cells[column]));
        width > 2 && [1, rows.len()].contains(&values.len())
    };
    let busy = Vec::from_iter((0..width).filter(|&column| !is_idle(column)));
    let named = header.clone().and_then(|names| named_columns(names, &busy, width));
    let mut remarks = Remarks::default();
    let (ends, mut direction) = match (named, &busy[..]) {
        (Some(named), _) => named,
        (None, &[from, to]) => {
            match header.as_ref().map(|title| title.join(" ")) {
                Some(title) if Phrase::of(&title).is_foreign => remarks.add_unclear(&title),
                title => remarks.add(&title.unwrap_or_default()),
            }
            ([from, to], Direction::default())
        }
        _ if width < 2 => return fault("this table has only one column", TWO_COLUMNS),
        _ => {
            return fault(
                format!("cannot tell which two of the {width} columns have the pairs"),
                TWO_COLUMNS,
            );
        }
    };
    // The pairs of several lattices together could be those of yet another.
    if let Some(other) = busy.iter().find(|column| !ends.contains(column)) {
        return fault(format!("column {} may tell several lattices apart", other + 1), ONE_LATTICE);
    }
    rows.iter().take(1).for_each(|row| add_labels(row, ends, &mut remarks));
    let names = header.into_iter().flatten().filter(|_| width > 2);
    names.for_each(|name| remarks.add_label(name));
    remarks.weigh(&mut direction);
    Ok((ends, direction))
}

/// Adds what `row` has beside its `ends`. Between them it is likely a verb or a sign, as in "4 > 3".
fn add_labels(row: &Row, ends: [usize; 2], remarks: &mut Remarks) {
    let between = ends[0].min(ends[1])..ends[0].max(ends[1]);
    for (column, label) in row.names().into_iter().enumerate() {
        let is_verb = between.contains(&column) && !label.contains(char::is_numeric);
        match is_verb {
            _ if ends.contains(&column) || label.is_empty() || is_sign_up(label) => {}
            true => remarks.add_unclear(label),
            false => remarks.add_label(label),
        }
    }
}

/// The columns of the pairs by the `names` of a header, if they fit. Names beyond `width` are those of
/// empty columns.
fn named_columns(
    mut names: Vec<&str>,
    busy: &[usize],
    width: usize,
) -> Option<([usize; 2], Direction)> {
    // R gives its column of row numbers no name at all, and pandas an empty one.
    if width > 2 && names.len() + 1 == width {
        names.insert(if busy.contains(&0) { names.len() } else { 0 }, "");
    }
    let among = |chosen: &[usize]| {
        let chosen_names = Vec::from_iter(chosen.iter().map(|&column| names[column]));
        let (ends, direction) = columns(&chosen_names)?;
        Some((ends.map(|end| chosen[end]), direction))
    };
    let with_names = Vec::from_iter((0..names.len()).filter(|&column| !names[column].is_empty()));
    let found = among(&with_names).or_else(|| (names.len() == width).then(|| among(busy))?)?;
    (names.len() >= width && found.0.iter().all(|&end| end < width)).then_some(found)
}
