//! A lattice as the table of its meets or its joins.

use std::collections::HashSet;

use num_bigint::BigUint;
use rank3_stream::Error;

use super::direction::Arcs;
use super::elements::{Declared, Elements, element_of_node};
use super::literal::Literal;
use super::relation::{Notes, Read, Relation};

/// Refuses `lists` if they could be the rows of such a table, or of its triangle. Those of meets would pass
/// for lists of lower elements, and give the dual. But one is about as long as the table, and one repeats an entry.
pub(super) fn refuse_bare_table(lists: &Literal<'_>) -> Result<(), Error> {
    let count = lists.values().count();
    let longest = lists.values().map(|list| list.values().count()).max().unwrap_or(0);
    let has_repeat = |list: &Literal<'_>| {
        HashSet::<&Literal<'_>>::from_iter(list.members()).len() < list.members().count()
    };
    if longest.abs_diff(count) > 1 || !lists.values().any(has_repeat) {
        return Ok(());
    }
    Err(Error::new(
        "this square table could hold meets or joins, or be a matrix",
        "Put a table of meets or joins under the key \"meet\" or \"join\". For a matrix, give its pairs [lower, upper].",
    ))
}

/// The entries of a square table, as places. An element is its own meet, so the diagonal has their names.
fn square<'a>(table: &'a Literal<'a>) -> Option<(Elements<'a>, Vec<Vec<usize>>)> {
    let keys = Vec::from_iter(table.entries().iter().map(|(key, _)| key));
    let entries = |row: &'a Literal<'a>| match row {
        Literal::List(entries) => Some(Vec::from_iter(entries)),
        _ => (row.members().eq(keys.iter().copied())).then(|| Vec::from_iter(row.values())),
    };
    let rows: Vec<_> = table.values().map(entries).collect::<Option<_>>()?;
    let mut elements = Elements::default();
    for (i, row) in rows.iter().enumerate() {
        if row.len() != rows.len() || elements.place(row[i]) != i {
            return None;
        }
    }
    let places = |row: &Vec<&Literal<'_>>| row.iter().map(|entry| elements.find(entry)).collect();
    let places = rows.iter().map(places).collect::<Option<_>>()?;
    Some((elements, places))
}

/// A table of joins, for `Up`, or of meets. The arcs that it gives point up.
pub(super) fn of_table<'a>(table: &'a Literal<'a>, way: Arcs, notes: &Notes<'a>) -> Read {
    let operation = if way == Arcs::Up { "join" } else { "meet" };
    let mend =
        "Expected a row for each element, with its results in the same order, and no header.";
    let cause = || {
        format!(
            "this is no table of {operation}s: it must be square, with each of its entries once on the diagonal"
        )
    };
    let (mut elements, table) = square(table).ok_or_else(|| Error::new(cause(), mend))?;
    // Sage's tables have positions in the list of elements.
    let nodes = notes.declared.map(Declared::nodes).unwrap_or_default();
    let counts_from =
        |first| elements.names.iter().zip(first..).all(|(name, i)| name.as_number() == Some(i));
    if counts_from(0) || counts_from(1) {
        let declared = Elements::of(nodes.iter().map(element_of_node));
        elements = if declared.names.len() == table.len() { declared } else { elements };
    }
    let all = || (0..table.len()).flat_map(|x| (0..table.len()).map(move |y| (x, y)));
    // Bit y of `beyond[x]`: y is at or above x, for joins; at or below it, for meets.
    let mut beyond = vec![BigUint::ZERO; table.len()];
    let related = Vec::from_iter(all().filter(|&(x, y)| table[x][y] == y));
    related.iter().for_each(|&(x, y)| beyond[x].set_bit(y as u64, true));
    if let Some((x, y)) = all().find(|&(x, y)| beyond[table[x][y]] != &beyond[x] & &beyond[y]) {
        let [x, y, entry] = [x, y, table[x][y]].map(|place| elements.names[place].shown());
        let cause = format!(
            "not a lattice: by the other entries of the table, the {operation} of {x} and {y} is not {entry}"
        );
        return Err(Error::new(cause, ""));
    }
    let upwards = |(x, y)| if way == Arcs::Up { (x, y) } else { (y, x) };
    Relation { elements, arcs: related.into_iter().map(upwards).collect() }.order(notes)
}
