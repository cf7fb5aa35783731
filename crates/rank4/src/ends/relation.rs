//! Which coatoms are above which atoms.

use rank3_core::{
    Adjacency, ConnectionGraph, MAX_COATOMS, PointSet, all_points, has_several, points,
};

/// A bicoloured graph: its vertices are the rows, and then the columns.
///
/// It is *valid* if, wherever two rows have two or more columns in common, each other row has all of
/// those or at most one. The same then holds with rows and columns exchanged.
#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub(super) rows: usize,
    pub(super) vertices: usize,
    /// For each row its columns, and for each column its rows.
    pub(super) cells: Adjacency,
}

impl Relation {
    pub(super) fn without_columns(rows: usize) -> Self {
        Self { rows, vertices: rows, cells: [0; MAX_COATOMS] }
    }

    /// Each column as a set of rows.
    pub(super) fn columns(&self) -> &[PointSet] {
        &self.cells[self.rows..self.vertices]
    }

    pub(super) fn with_column(mut self, column: PointSet) -> Self {
        points(column).for_each(|row| self.cells[row] |= 1 << self.vertices);
        self.cells[self.vertices] = column;
        self.vertices += 1;
        self
    }

    /// Replaces `blocks` by the set of rows of each block. Any two of its columns have just those.
    pub(super) fn blocks(&self, blocks: &mut Vec<PointSet>) {
        blocks.clear();
        let columns = self.columns();
        for (i, one) in columns.iter().enumerate() {
            for common in columns[..i].iter().map(|other| one & other) {
                if has_several(common) && !blocks.contains(&common) {
                    blocks.push(common);
                }
            }
        }
    }

    /// Whether the relation, with these `blocks`, stays valid with one more column.
    pub(super) fn admits(&self, blocks: &[PointSet], column: PointSet) -> bool {
        let fits = |block: PointSet, column: PointSet| {
            !has_several(block & column) || block & !column == 0
        };
        let mut new_blocks =
            self.columns().iter().map(|other| other & column).filter(|&block| has_several(block));
        blocks.iter().all(|&block| fits(block, column))
            && new_blocks.all(|block| self.columns().iter().all(|&other| fits(block, other)))
    }

    /// A connection graph with the same automorphisms. The cells are its short lines. Its one long
    /// line, through the columns, tells them from the rows, and has further points if it needs them.
    pub(super) fn graph(&self) -> ConnectionGraph {
        let points_in_all = self.vertices.max(self.rows + 3);
        let mut lines = [0; 1 + MAX_COATOMS * MAX_COATOMS / 4];
        lines[0] = all_points(points_in_all) & !all_points(self.rows);
        let mut count = 1;
        for row in 0..self.rows {
            for column in points(self.cells[row]) {
                lines[count] = 1 << row | 1 << column;
                count += 1;
            }
        }
        ConnectionGraph::from_connectors(points_in_all, &lines[..count])
            .expect("at most 16 points, and no pair twice")
    }
}

/// The blocks of a valid relation, and what they leave to the other middle elements.
#[derive(Default)]
pub(super) struct Blocks {
    /// The set of rows of each.
    pub(super) rows: Vec<PointSet>,
    /// Joins two rows, or two columns, if they have just one neighbour in common. Within the cells of a
    /// row or column, this is the graph H of the pairs that no block holds together.
    pub(super) graph_h: Adjacency,
    /// For each row and column, its cells that lie in no block.
    pub(super) exposed: Adjacency,
}

impl Blocks {
    pub(super) fn assign(&mut self, relation: &Relation) {
        relation.blocks(&mut self.rows);
        for v in 0..relation.vertices {
            // The vertices that have one neighbour or more in common with `v`, and those with two.
            let mut once = 0;
            let mut twice = 0;
            for neighbour in points(relation.cells[v]) {
                twice |= once & relation.cells[neighbour];
                once |= relation.cells[neighbour];
            }
            self.graph_h[v] = once & !twice & !(1 << v);
        }
        for v in 0..relation.vertices {
            let cells = relation.cells[v];
            // A block that has the cell would hold it together with another one of these.
            let is_exposed = |&cell: &usize| cells & !self.graph_h[cell] == 1 << cell;
            self.exposed[v] = points(cells).filter(is_exposed).fold(0, |set, cell| set | 1 << cell);
        }
    }
}
