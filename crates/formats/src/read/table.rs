//! One lattice as a table of pairs.

use rank3_core::{Error, Result};
use rank3_stream::{FIRST_ROWS, SEPARATORS, Splitter, is_row, unknown_form};
use rustc_hash::{FxHashMap, FxHashSet};

use super::direction::Arcs;
use super::keys::{Header, SIGNS};
use super::literal::{Literal, shown, whole_number};
use super::relation::{Notes, Read, Relation, is_lattice, only_reading};

const PAIRS: &str = "Each row under the header is taken for a pair. Put # before notes and sums.";
const ONE_LATTICE: &str = "A table has one lattice. Give each a file of its own, or write JSON.";

/// Its line, and its cells without the empty ones at the end.
type Row = (u64, Vec<String>);

#[derive(Clone, Copy)]
struct Table<'a> {
    rows: &'a [Row],
    /// The number of cells in a typical row.
    width: usize,
}

fn rows(lines: &[(u64, &str)], separator: u8) -> Vec<Row> {
    let mut splitter = Splitter::new(separator);
    let row = |&(line, text): &(u64, &str)| {
        let mut cells = Vec::from_iter(splitter.cells(text).into_iter().map(String::from));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (line, cells)
    };
    lines.iter().map(row).filter(|(_, cells)| !cells.is_empty()).collect()
}

fn names(cells: &[String]) -> impl Iterator<Item = Literal> {
    cells.iter().filter(|cell| !cell.is_empty()).map(|cell| Literal::word(cell))
}

/// The order of `pairs`, whose cells give their elements in this `way`.
fn order(pairs: &[[&str; 2]], way: fn(&str) -> Literal, notes: &Notes<'_>) -> Read {
    let mut relation = Relation::default();
    pairs.iter().for_each(|[from, to]| relation.add_pair(&way(from), &way(to)));
    relation.order(notes)
}

/// The order in `text`, whose first line has this number.
pub(super) fn order_of_table(text: &str, first_line: u64) -> Read {
    // A spreadsheet may call its row numbers #.
    let is_kept = |line: &str| {
        is_row(line) || ["#,", "#;", "#\t"].iter().any(|start| line.starts_with(start))
    };
    let lines = Vec::from_iter((first_line..).zip(text.lines()).filter(|(_, line)| is_kept(line)));
    let no_table = || unknown_form(&format!("it begins with {}", shown(lines[0].1)));
    // The first separator that gives a known header, or else the first that cuts most rows.
    let tried = SEPARATORS.into_iter().filter_map(|separator| {
        let rows = rows(&lines[..lines.len().min(FIRST_ROWS)], separator);
        Some((separator, Table::of(&rows)?.start()?.1))
    });
    let (separator, _) = tried.min_by_key(|&(_, is_named)| !is_named).ok_or_else(no_table)?;
    let rows = rows(&lines, separator);
    let whole = Table::of(&rows).ok_or_else(no_table)?;
    let (start, _) = whole.start().ok_or_else(no_table)?;
    let from = |start: usize| Table { rows: &rows[start..], ..whole };
    // A single cell is a title.
    if let Some((_, header)) = rows[..start].last().filter(|(_, cells)| cells.len() > 1) {
        return from(start).order(header, Notes::default());
    }

    // No comment or title is heeded. But one may be nothing else than a known header, as numpy writes it.
    let is_turning_header = |line: &&str| {
        let names = line.split(['#', '"', ',', ';', '\t', ' ']).filter(|name| !name.is_empty());
        let names = Vec::from_iter(names);
        let turns =
            |header: Header| header.arcs == Some(Arcs::Down) || header.ends[0] > header.ends[1];
        names.len() <= whole.width && Header::of(&names).is_some_and(turns)
    };
    let (line, first) = &rows[start];
    let mut notes = Notes::default();
    if let Some(line) = text.lines().take((line - first_line) as usize).find(is_turning_header) {
        notes.direction.doubt(format!("\"{}\" may be a remark or a header", shown(line)));
    }
    let without_header = from(start).order(&[], notes);
    let with_header = || from(start + 1).order(first, Notes::default());
    match whole.header(first).filter(|header| header.only_counts) {
        Some(Header { ends: [0, _], .. }) => only_reading(vec![
            ("with its first row as a pair", without_header),
            ("with that row as a header", with_header()),
        ]),
        // pandas gives its row numbers an empty name.
        Some(_) => with_header(),
        None => without_header,
    }
}

impl<'a> Table<'a> {
    fn of(rows: &'a [Row]) -> Option<Self> {
        let mut widths = Vec::from_iter(rows.iter().map(|(_, cells)| cells.len()));
        widths.sort_unstable();
        Some(Self { rows, width: *widths.get(rows.len() / 2).filter(|&&width| width > 1)? })
    }

    fn header(self, cells: &[String]) -> Option<Header> {
        Header::of(cells).filter(|header| header.ends.iter().all(|&end| end < self.width))
    }

    /// The first row that is a pair, and whether a header of known words is above it. Each pair of a lattice
    /// shares an element with another, and a title or an unknown header shares none.
    fn start(self) -> Option<(usize, bool)> {
        let rows = || self.rows.iter().map(|(_, cells)| cells);
        let mut uses = FxHashMap::default();
        rows().flat_map(|row| names(row)).for_each(|name| *uses.entry(name).or_insert(0) += 1);
        let shared = |row: &[String]| names(row).filter(|name| uses[name] > 1).count();
        let named =
            rows().position(|row| self.header(row).is_some_and(|header| !header.only_counts));
        let is_surely_pair = |row: &Vec<String>| row.len() == self.width && shared(row) > 1;
        if let Some(at) = named.filter(|&at| !rows().take(at).any(is_surely_pair)) {
            return Some((at + 1, true));
        }
        let is_pair = |row: &Vec<String>| {
            shared(row) > 0 || names(row).all(|name| name.as_number().is_some())
        };
        rows().position(is_pair).filter(|_| self.rows.len() > 1).map(|at| (at, false))
    }

    /// The number of different cells in `column`.
    fn values(self, column: usize) -> usize {
        self.rows.iter().map(|(_, cells)| cells.get(column)).collect::<FxHashSet<_>>().len()
    }

    /// The columns from which and to which the arcs go, under a header with these `names`, or none.
    fn ends(self, names: &[String]) -> Result<[usize; 2]> {
        let header = self.header(names);
        // Under a known header, the last cells may be empty.
        let fits = |count: usize| count == self.width || header.is_some() && count <= names.len();
        if let Some((line, cells)) = self.rows.iter().find(|(_, cells)| !fits(cells.len())) {
            let cause =
                format!("line {line} has {} columns, and others have {}", cells.len(), self.width);
            return Err(
                header.map_or_else(|| unknown_form(&cause), |_| Error::refusal(&cause, PAIRS))
            );
        }
        if let Some(header) = header {
            // R gives its row numbers no name at all.
            let unnamed =
                usize::from(names.len() + 1 == self.width && self.values(0) == self.rows.len());
            return Ok(header.ends.map(|end| end + unnamed));
        }
        // A column with one value, or with row numbers, has no ends of arcs.
        let mut columns = Vec::from_iter(0..self.width);
        for idle in [1, self.rows.len()] {
            let has_spare = columns.len() > 2;
            columns.retain(|&column| !has_spare || self.values(column) != idle);
        }
        let cause = format!("no header says which two of its {} columns have pairs", self.width);
        columns.try_into().map_err(|_| unknown_form(&cause))
    }

    /// The pairs of several lattices together could be those of yet another.
    fn refuse_several(self, pairs: &[[&str; 2]], ends: [usize; 2]) -> Result<()> {
        if pairs.iter().collect::<FxHashSet<_>>().len() + 1 < pairs.len() {
            let cause = "pairs are repeated, as if another lattice had begun";
            return Err(Error::refusal(cause, ONE_LATTICE));
        }
        for column in (0..self.width).filter(|column| !ends.contains(column)) {
            let mut parts = FxHashMap::<_, Vec<_>>::default();
            for ((_, cells), &pair) in self.rows.iter().zip(pairs) {
                parts.entry(cells.get(column)).or_default().push(pair);
            }
            let is_one = |part: &Vec<_>| is_lattice(&order(part, Literal::word, &Notes::default()));
            if parts.len() > 1
                && parts.values().any(|part| part.len() > 2)
                && parts.values().all(is_one)
            {
                let cause = format!("column {} parts the pairs into several lattices", column + 1);
                return Err(Error::refusal(cause, ONE_LATTICE));
            }
        }
        Ok(())
    }

    fn order(self, names: &[String], mut notes: Notes<'_>) -> Read {
        if !names.is_empty() {
            Header::tell(self.header(names), &names.join(","), &mut notes.direction)?;
        }
        let ends @ [from, to] = self.ends(names)?;
        let mut pairs = Vec::new();
        for (line, cells) in self.rows {
            let pair = ends.map(|end| cells.get(end).map_or("", String::as_str));
            if pair.contains(&"") {
                return Err(Error::refusal(format!("line {line} lacks an element"), PAIRS));
            }
            let between = &cells[from.min(to) + 1..from.max(to)];
            if let Some(sign) = between.iter().find(|cell| !SIGNS.contains(&cell.as_str())) {
                let doubt = format!("\"{}\" between the elements is not a known sign", shown(sign));
                notes.direction.doubt(doubt);
            }
            pairs.push(pair);
        }
        let starts: FxHashSet<_> = pairs.iter().map(|pair| Literal::word(pair[0])).collect();
        if pairs.len() != 1 && !pairs.iter().any(|pair| starts.contains(&Literal::word(pair[1]))) {
            return Err(unknown_form("as a table of pairs, it has no element in both columns"));
        }
        self.refuse_several(&pairs, ends)?;
        let as_numbers = match order(&pairs, Literal::word, &notes) {
            Err(error) if !error.is_ungraded() => Err(Error::refusal(error.message(), PAIRS)),
            read => read,
        };
        if pairs.as_flattened().iter().all(|cell| whole_number(cell).is_none()) {
            return as_numbers;
        }
        only_reading(vec![
            ("with 1.0 for the number 1", as_numbers),
            ("with 1.0 as a name", order(&pairs, |cell| Literal::Word(cell.into()), &notes)),
        ])
    }
}
