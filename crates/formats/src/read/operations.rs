//! A lattice as the table of its meets or its joins.

use num_bigint::BigUint;
use rank3_core::{Error, Result};
use rustc_hash::FxHashSet;

use super::direction::Arcs;
use super::literal::{Literal, shown};
use super::relation::{Notes, Read, Relation};

/// Refuses `lists` if they could be the rows of such a table, or of its triangle. Those of meets would pass
/// for lists of lower elements. But one is about as long as the table, and one repeats an entry.
pub(super) fn refuse_bare_table(lists: &Literal) -> Result<()> {
    let length = |list: &Literal| list.values().count();
    let has_repeat = |list: &Literal| list.members().collect::<FxHashSet<_>>().len() < length(list);
    let longest = lists.values().map(length).max().unwrap_or(0);
    if longest.abs_diff(length(lists)) > 1 || !lists.values().any(has_repeat) {
        return Ok(());
    }
    Err(Error::refusal(
        "this square table could hold meets or joins, or be a matrix",
        "Put a table of meets or joins under the key \"meet\" or \"join\". For a matrix, give its pairs [lower, upper].",
    ))
}

/// The elements of a square table, and its entries as places. An element is its own meet, so the diagonal
/// has their names. If those only count, as in Sage, they are positions among any `declared` names.
fn square(table: &Literal, declared: Vec<&Literal>) -> Option<(Relation, Vec<Vec<usize>>)> {
    let size = table.values().count();
    let is_row =
        |row: &Literal| matches!(row, Literal::List(_)) || row.members().eq(table.members());
    if !table.values().all(|row| is_row(row) && row.values().count() == size) {
        return None;
    }
    let own = Relation::on(table.values().enumerate().filter_map(|(i, row)| row.values().nth(i)))?;
    let places = |row: &Literal| row.values().map(|entry| own.find(entry)).collect();
    let places = table.values().map(places).collect::<Option<_>>()?;
    let counts_from =
        |first| own.names.iter().zip(first..).all(|(name, i)| name.as_number() == Some(i));
    let has_positions = declared.len() == size && (counts_from(0) || counts_from(1));
    Some((if has_positions { Relation::on(declared)? } else { own }, places))
}

/// A table of joins, for `Up`, or of meets. The arcs that it gives point up.
pub(super) fn of_table(table: &Literal, way: Arcs, notes: &Notes<'_>) -> Read {
    let operation = if way == Arcs::Up { "join" } else { "meet" };
    let (mut relation, table) = square(table, notes.names()).ok_or_else(|| {
        let mend =
            "It must be square, with no header, and have each of its entries once on the diagonal.";
        Error::refusal(format!("this is no table of {operation}s"), mend)
    })?;
    let all = || (0..table.len()).flat_map(|x| (0..table.len()).map(move |y| (x, y)));
    // Bit y of `beyond[x]`: y is at or above x, for joins; at or below it, for meets.
    let mut beyond = vec![BigUint::ZERO; table.len()];
    for (x, y) in all().filter(|&(x, y)| table[x][y] == y) {
        beyond[x].set_bit(y as u64, true);
        relation.arcs.push(if way == Arcs::Up { (x, y) } else { (y, x) });
    }
    if let Some((x, y)) = all().find(|&(x, y)| beyond[table[x][y]] != &beyond[x] & &beyond[y]) {
        let [x, y, z] = [x, y, table[x][y]].map(|place| shown(&relation.names[place]));
        let cause = format!(
            "not a lattice: by the other entries, the {operation} of {x} and {y} is not {z}"
        );
        return Err(Error::input(cause));
    }
    relation.order(notes)
}
