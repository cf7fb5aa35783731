//! One lattice as a table of pairs.

use std::collections::{HashMap, HashSet};

use rank3_stream::{Error, FIRST_ROWS, SEPARATORS, Splitter, is_row};

use super::direction::Arcs;
use super::keys::{Header, SIGNS};
use super::literal::{Literal, quoted};
use super::relation::{Notes, Read, Relation, is_lattice, only_reading};

const PAIRS: &str = "Each row under the header is taken for a pair. Put # before notes and sums.";
const ONE_LATTICE: &str = "A table has one lattice. Give each a file of its own, or write JSON.";

struct Row {
    line: u64,
    /// Without the empty ones at its end.
    cells: Vec<String>,
}

impl Row {
    fn new(splitter: &mut Splitter, (line, text): (u64, &str)) -> Self {
        let mut cells = Vec::from_iter(splitter.cells(text).into_iter().map(String::from));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Self { line, cells }
    }

    /// What it says as the header of rows of this `width`, if it is a known one.
    fn header(&self, width: usize) -> Option<Header> {
        let header = Header::of(&Vec::from_iter(self.cells.iter().map(String::as_str)));
        header.filter(|header| header.ends.iter().all(|&end| end < width))
    }

    fn values(&self) -> impl Iterator<Item = Literal<'_>> {
        self.cells.iter().filter(|cell| !cell.is_empty()).map(|cell| Literal::word(cell))
    }
}

/// The number of cells in a typical row, if that is two or more.
fn width(rows: &[Row]) -> Option<usize> {
    let mut widths = Vec::from_iter(rows.iter().map(|row| row.cells.len()));
    widths.sort_unstable();
    widths.get(rows.len() / 2).copied().filter(|&width| width > 1)
}

/// The first separator that gives a known header, or else the first that cuts most rows.
fn splitter(lines: &[(u64, &str)]) -> Option<Splitter> {
    let tried = SEPARATORS.into_iter().filter_map(|separator| {
        let mut splitter = Splitter::new(separator);
        let rows = Vec::from_iter(
            lines.iter().take(FIRST_ROWS).map(|&line| Row::new(&mut splitter, line)),
        );
        Some((known_header(&rows, width(&rows)?).is_none(), splitter))
    });
    tried.min_by_key(|(lacks_header, _)| *lacks_header).map(|(_, splitter)| splitter)
}

/// How often each name stands in the rows of this `width`.
fn uses(rows: &[Row], width: usize) -> HashMap<Literal<'_>, usize> {
    let mut uses = HashMap::new();
    for name in rows.iter().filter(|row| row.cells.len() == width).flat_map(Row::values) {
        *uses.entry(name).or_default() += 1;
    }
    uses
}

/// The first row that names the two ends of an arc, unless a pair stands above it. Then it is one too.
fn known_header(rows: &[Row], width: usize) -> Option<usize> {
    let names_ends = |row: &Row| row.header(width).is_some_and(|header| !header.only_counts);
    let at = rows.iter().take(FIRST_ROWS).position(names_ends)?;
    let uses = uses(rows, width);
    let is_pair = |row: &Row| {
        let shared = row.values().filter(|name| uses.get(name) > Some(&1)).count();
        let meets_header = row.values().any(|name| rows[at].values().any(|other| other == name));
        row.cells.len() == width && (shared > 1 || meets_header)
    };
    (!rows[..at].iter().any(is_pair)).then_some(at)
}

/// The first row that is a pair, where no header is known. Each pair of a lattice shares an element
/// with another, and a header or a title shares none.
fn first_pair(rows: &[Row], width: usize) -> Option<usize> {
    let uses = uses(rows, width);
    rows.iter().position(|row| {
        // A row of another width is then a damaged pair, and will be refused.
        let least = if row.cells.len() == width { 2 } else { 1 };
        let is_shared = row.values().any(|name| uses.get(&name) >= Some(&least));
        is_shared || row.values().all(|name| name.as_number().is_some())
    })
}

/// Whether `line`, a comment or a title, is nothing but a known header with the upper element or the target
/// first, as numpy writes one. It is not heeded, but to pass over it would give the dual.
fn is_turning_header(line: &str, width: usize) -> bool {
    let names = line.split(['#', '"', ',', ';', '\t', ' ']).filter(|name| !name.is_empty());
    let names = Vec::from_iter(names);
    let turns = |header: Header| header.arcs == Some(Arcs::Down) || header.ends[0] > header.ends[1];
    names.len() <= width && Header::of(&names).is_some_and(turns)
}

/// The order in `text`, whose first line has this number.
pub(super) fn order_of_table(text: &str, first_line: u64) -> Read {
    // A spreadsheet may call its row numbers #.
    let is_row = |line: &str| {
        is_row(
            line.strip_prefix('#')
                .filter(|rest| rest.starts_with([',', ';', '\t']))
                .unwrap_or(line),
        )
    };
    let lines = Vec::from_iter((first_line..).zip(text.lines()).filter(|(_, line)| is_row(line)));
    let no_table = || {
        let (line, row) = lines.first().copied().unwrap_or_default();
        Error::unknown_form(format!("it begins with {}", quoted(row))).at(line)
    };
    let mut splitter = splitter(&lines).ok_or_else(no_table)?;
    let rows = lines.iter().map(|&line| Row::new(&mut splitter, line));
    let rows = Vec::from_iter(rows.filter(|row| !row.cells.is_empty()));
    let width = width(&rows).ok_or_else(no_table)?;
    let start = known_header(&rows, width).map(|at| at + 1);
    let start = start.or_else(|| first_pair(&rows, width).filter(|_| rows.len() > 1));
    let (head, pairs) = rows.split_at(start.ok_or_else(no_table)?);
    if pairs.is_empty() {
        return Err(Error::new("this table has a header, and no pairs", ""));
    }
    let under = |header, rows| Table { header: Some(header), rows, width }.order(Notes::default());
    // A single cell is a title.
    if let Some(header) = head.last().filter(|row| row.cells.len() > 1) {
        return under(header, pairs);
    }

    let mut notes = Notes::default();
    let mut above = text.lines().take((pairs[0].line - first_line) as usize);
    if let Some(line) = above.find(|line| is_turning_header(line, width)) {
        notes.direction.doubt(format!("{} may be a remark or a header", quoted(line)));
    }
    let without_header = Table { header: None, rows: pairs, width }.order(notes);
    match pairs[0].header(width).filter(|header| header.only_counts && pairs.len() > 1) {
        Some(Header { ends: [0, _], .. }) => only_reading(vec![
            ("with its first row as a pair", without_header),
            ("with that row as a header", under(&pairs[0], &pairs[1..])),
        ]),
        // pandas gives its row numbers an empty name.
        Some(_) => under(&pairs[0], &pairs[1..]),
        None => without_header,
    }
}

struct Table<'a> {
    header: Option<&'a Row>,
    /// At least one.
    rows: &'a [Row],
    width: usize,
}

/// The order of `pairs`. Each of their cells gives an element in this `way`.
fn order<'a>(pairs: &[[&'a str; 2]], way: fn(&'a str) -> Literal<'a>, notes: &Notes<'_>) -> Read {
    Relation::of_pairs(pairs.iter().map(|pair| pair.map(way))).order(notes)
}

impl<'a> Table<'a> {
    /// The columns from which and to which the arcs go.
    fn ends(&self, notes: &mut Notes<'_>) -> Result<[usize; 2], Error> {
        let header = self.header.and_then(|row| row.header(self.width));
        let names = self.header.map_or(&[][..], |row| &row.cells);
        if self.header.is_some() {
            notes.add_header(header, || quoted(&names.join(",")))?;
        }
        let values = |column| {
            HashSet::<Option<&String>>::from_iter(self.rows.iter().map(|row| row.cells.get(column)))
                .len()
        };
        // R gives its row numbers no name at all.
        let unnamed = usize::from(names.len() + 1 == self.width && values(0) == self.rows.len());
        // Under a known header, the last cells may be empty.
        let widths = if header.is_some() {
            0..=self.width.max(names.len())
        } else {
            self.width..=self.width
        };
        if let Some(row) = self.rows.iter().find(|row| !widths.contains(&row.cells.len())) {
            let cause =
                format!("this row has {} columns, and others have {}", row.cells.len(), self.width);
            let error = if header.is_some() {
                Error::new(cause, PAIRS)
            } else {
                Error::unknown_form(cause)
            };
            return Err(error.at(row.line));
        }
        // A column with one value, or with row numbers, has no ends of arcs.
        let mut columns = Vec::from_iter(0..self.width);
        for idle in [1, self.rows.len()] {
            let has_spare = header.is_none() && columns.len() > 2;
            columns.retain(|&column| !has_spare || values(column) != idle);
        }
        let named = header.map(|header| header.ends.map(|end| end + unnamed));
        let [from, to] = named.or(columns.try_into().ok()).ok_or_else(|| {
            Error::unknown_form(format!(
                "no header says which two of its {} columns have pairs",
                self.width
            ))
        })?;
        let between = |row: &'a Row| row.cells.iter().take(from.max(to)).skip(from.min(to) + 1);
        let mut signs = self.rows.iter().flat_map(between);
        if let Some(sign) = signs.find(|cell| !SIGNS.contains(&cell.as_str())) {
            notes
                .direction
                .doubt(format!("{} between the elements is not a known sign", quoted(sign)));
        }
        Ok([from, to])
    }

    /// Whether the values in `column` part the `pairs` into several lattices.
    fn parts_lattices(&self, column: usize, pairs: &[[&str; 2]]) -> bool {
        let mut parts = HashMap::<_, Vec<_>>::new();
        for (row, &pair) in self.rows.iter().zip(pairs) {
            parts.entry(row.cells.get(column)).or_default().push(pair);
        }
        let is_one = |part: &Vec<_>| is_lattice(&order(part, Literal::word, &Notes::default()));
        parts.len() > 1 && parts.values().any(|part| part.len() > 2) && parts.values().all(is_one)
    }

    fn order(&self, mut notes: Notes<'_>) -> Read {
        let ends = self.ends(&mut notes)?;
        let mut pairs = Vec::new();
        let mut seen = HashSet::new();
        for row in self.rows {
            let pair = ends.map(|end| row.cells.get(end).map_or("", String::as_str));
            pairs.push(pair);
            seen.insert(pair);
            if pair.contains(&"") {
                return Err(Error::new("this row lacks an element", PAIRS).at(row.line));
            }
            // The pairs of two lattices that overlap could together be those of a third.
            if pairs.len() > seen.len() + 1 {
                return Err(Error::new(
                    "pairs are repeated, as if another lattice had begun",
                    ONE_LATTICE,
                )
                .at(row.line));
            }
        }
        let starts =
            HashSet::<Literal<'_>>::from_iter(pairs.iter().map(|pair| Literal::word(pair[0])));
        if pairs.len() > 1 && !pairs.iter().any(|pair| starts.contains(&Literal::word(pair[1]))) {
            return Err(Error::unknown_form(
                "as a table of pairs, it has no element in both columns",
            ));
        }
        let mut others = (0..self.width).filter(|column| !ends.contains(column));
        if let Some(column) = others.find(|&column| self.parts_lattices(column, &pairs)) {
            let cause = format!("column {} parts the pairs into several lattices", column + 1);
            return Err(Error::new(cause, ONE_LATTICE));
        }
        let hinted =
            |error: Error| if error.is_ungraded() { error } else { error.with_mend(PAIRS) };
        only_reading(vec![
            ("with 1.0 for the number 1", order(&pairs, Literal::word, &notes).map_err(hinted)),
            ("with 1.0 as a name", order(&pairs, |cell| Literal::Word(cell.into()), &notes)),
        ])
    }
}
