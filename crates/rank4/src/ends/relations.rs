//! The valid relations, each once up to permuting rows and columns, by canonical augmentation.
//!
//! A relation grows by a column at a time, since it stays valid without one. Its parent lacks its
//! canonical column: a shortest one, among those one with the fullest rows, and among those the last
//! in the canonical labelling. That rule depends on no numbering, so each relation has one parent up to
//! isomorphism. A parent tries one new column from each orbit of its group, and keeps the child only if
//! that column is canonical in it, up to the child's group. So each relation is made once.

use rank3_core::{Part, PointSet, all_points, points};
use rank3_symmetry::Group;

use super::relation::Relation;

/// The most coatoms and atoms together. One more would take hours.
pub const MOST_ENDS: usize = 14;

/// Which relations go to which part. Parts of two versions do not add up. It rests on `DEALT`, on the tree
/// of this file with the order of its children, and on the canonical labelling of `rank3-symmetry` with its
/// hash constants. `tests/rank4/ends.rs` pins it.
pub const ENDS_PIECES: u32 = 1;

/// The relations with this many columns still to come are dealt to the parts in turn.
const DEALT: usize = 2;

/// Hands `visit` one part of the valid relations of this size that have no empty row or column,
/// each with its group, until that fails. It is quickest with no more `rows` than `columns`.
///
/// # Panics
/// If a size is 0, or their sum is above [`MOST_ENDS`].
pub fn for_each_relation<E>(
    (rows, columns): (usize, usize),
    part: Part,
    mut visit: impl FnMut(&Relation, &Group) -> Result<(), E>,
) -> Result<(), E> {
    assert!(rows.min(columns) > 0 && rows + columns <= MOST_ENDS, "a size out of range");
    let empty = Relation::without_columns(rows);
    Walk { columns, part, dealt: 0, visit: &mut visit }.descend(&empty, &Group::of(&empty.graph()))
}

struct Walk<'a, E> {
    columns: usize,
    part: Part,
    dealt: u64,
    visit: &'a mut dyn FnMut(&Relation, &Group) -> Result<(), E>,
}

impl<E> Walk<'_, E> {
    fn descend(&mut self, relation: &Relation, group: &Group) -> Result<(), E> {
        let left = self.columns - relation.columns().len();
        if left == DEALT.min(self.columns) {
            self.dealt += 1;
            if (self.dealt - 1) % self.part.modulus() != self.part.residue() {
                return Ok(());
            }
        }
        if left == 0 {
            return (self.visit)(relation, group);
        }
        let columns = relation.columns();
        // A longer column could not be the canonical one of the child.
        let longest = columns.iter().map(|column| column.count_ones()).min().unwrap_or(u32::MAX);
        let filled_rows = columns.iter().fold(0, |filled, column| filled | column);
        let empty_rows = all_points(relation.rows) & !filled_rows;
        let mut blocks = Vec::new();
        let mut child_group = Group::default();
        relation.blocks(&mut blocks);
        for column in 1..=all_points(relation.rows) {
            let length = column.count_ones();
            // Later columns are no longer than this one, and must fill the empty rows.
            if length <= longest
                && (empty_rows & !column).count_ones() <= (left as u32 - 1) * length
                && relation.admits(&blocks, column)
                && group.least_image(column) == column
            {
                let child = relation.with_column(column);
                if ends_canonically(&child, &mut child_group) {
                    self.descend(&child, &child_group)?;
                }
            }
        }
        Ok(())
    }
}

/// Whether the last column is in the orbit of the canonical one. If so, `group` is the relation's.
fn ends_canonically(relation: &Relation, group: &mut Group) -> bool {
    let last = relation.vertices - 1;
    let merit = |column: usize| {
        let rows: PointSet = relation.cells[column];
        let shortness = rows.count_zeros();
        let fullness: u32 = points(rows).map(|row| relation.cells[row].count_ones().pow(2)).sum();
        (shortness, fullness)
    };
    let ours = merit(last);
    let mut rivals = 1 << last;
    for column in relation.rows..last {
        match merit(column).cmp(&ours) {
            std::cmp::Ordering::Greater => return false,
            std::cmp::Ordering::Equal => rivals |= 1 << column,
            std::cmp::Ordering::Less => {}
        }
    }
    group.assign(&relation.graph());
    group.is_canonical(last, rivals)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// How many relations have each pair of lists: the lengths of the rows, and of the columns.
    fn by_lengths(size: (usize, usize), transposed: bool) -> BTreeMap<[Vec<u32>; 2], u64> {
        let mut numbers = BTreeMap::new();
        let count = |relation: &Relation, _: &Group| {
            let mut lengths = [&relation.cells[..relation.rows], relation.columns()]
                .map(|lines| Vec::from_iter(lines.iter().map(|line| line.count_ones())));
            lengths.iter_mut().for_each(|lengths| lengths.sort_unstable());
            lengths.rotate_left(transposed.into());
            *numbers.entry(lengths).or_default() += 1;
            Ok::<(), ()>(())
        };
        for_each_relation(size, Part::WHOLE, count).unwrap();
        numbers
    }

    /// The search treats rows and columns quite differently, so a lost relation would show.
    fn assert_closed_under_transposing(sum: usize) {
        for rows in 1..=sum / 2 {
            let ours = (rows, sum - rows);
            let turned = (sum - rows, rows);
            assert!(by_lengths(ours, false) == by_lengths(turned, true), "{ours:?}");
        }
    }

    #[test]
    fn small_relations_are_the_same_by_rows_as_by_columns() {
        (2..=11).for_each(assert_closed_under_transposing);
    }

    #[test]
    #[ignore = "slow"]
    fn all_relations_are_the_same_by_rows_as_by_columns() {
        (12..=MOST_ENDS).for_each(assert_closed_under_transposing);
    }
}
