//! A relation as one of its automorphisms g sees it.
//!
//! Each orbit of rows or of columns is a *node*, and stands for the factor N_h(H - D) of the series. Each
//! orbit of exposed cells is an *edge* between the node of its rows and that of its columns, and may be
//! in D or not. A factor depends only on the edges at its own node.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points, points, size};
use rank3_levels::Result;

use super::lines::{Shape, Table, Tables};
use super::relation::{Blocks, Relation};

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The number of its table, and the length of the orbit.
    pub(super) table: usize,
    pub(super) length: usize,
    /// Its edges, by their positions. There are at most 49 cells.
    pub(super) edges: u64,
}

/// What is in D so far, as the position that each node has reached in its table. That takes a byte,
/// since 13 exposed cells have at most 72 positions. So to add two states adds their positions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct State(u128);

impl State {
    fn at(node: usize, position: u8) -> Self {
        Self(u128::from(position) << Self::shift(node))
    }

    fn shift(node: usize) -> usize {
        8 * (node % MAX_COATOMS)
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    pub(super) fn position(self, node: usize) -> usize {
        usize::from((self.0 >> Self::shift(node)) as u8)
    }

    pub(super) fn without(self, node: usize) -> Self {
        Self(self.0 & !Self::at(node, u8::MAX).0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) nodes: PointSet,
    /// What it adds to the state if it is in D.
    pub(super) step: State,
    /// The number of its cells.
    pub(super) length: usize,
}

/// A node has the number of the first row or column of its orbit.
#[derive(Default)]
pub(super) struct Network {
    pub(super) present: PointSet,
    pub(super) nodes: [Node; MAX_COATOMS],
    pub(super) edges: Vec<Edge>,
    /// For each row and column, the number of its node.
    node_of: [usize; MAX_COATOMS],
}

impl Network {
    /// Becomes the network of `relation`, whose `blocks` these are. Tells `each_orbit` the length of
    /// every orbit of cells, exposed or not.
    pub(super) fn assign(
        &mut self,
        relation: &Relation,
        blocks: &Blocks,
        g: &Permutation,
        tables: &mut Tables,
        mut each_orbit: impl FnMut(usize),
    ) -> Result<()> {
        self.present = 0;
        self.edges.clear();
        // Rows and columns are alike here: each is a vertex, and its cells are its neighbours.
        for orbit in g.cycles(all_points(relation.vertices)) {
            let v = first(orbit);
            let h = power(g, size(orbit));
            let shape = Shape::of(relation.cells[v], blocks.exposed[v], &blocks.graph_h, &h);
            self.present |= 1 << v;
            self.nodes[v] =
                Node { table: tables.number_of(&shape)?, length: size(orbit), edges: 0 };
            points(orbit).for_each(|u| self.node_of[u] = v);
        }
        // An orbit of cells lies in one orbit of rows, and meets its first row in one cycle of h.
        for rows in g.cycles(all_points(relation.rows)) {
            let row = first(rows);
            let h = power(g, size(rows));
            for columns in h.cycles(relation.cells[row]) {
                let length = size(rows) * size(columns);
                each_orbit(length);
                if columns & blocks.exposed[row] != 0 {
                    self.add_edge([row, first(columns)], length, &tables.tables);
                }
            }
        }
        Ok(())
    }

    /// Adds the orbit of `cell`, which is a row and a column. It has `length` cells.
    fn add_edge(&mut self, cell: [usize; 2], length: usize, tables: &[Table]) {
        let mut edge = Edge { nodes: 0, step: State::default(), length };
        for v in cell {
            let number = self.node_of[v];
            let node = &mut self.nodes[number];
            // Each row or column of the node has equally many of these cells, as one cycle of its h.
            debug_assert!(length.is_multiple_of(node.length));
            let stride = tables[node.table].strides[length / node.length];
            edge.step = edge.step.plus(State::at(number, stride));
            edge.nodes |= 1 << number;
            node.edges |= 1 << self.edges.len();
        }
        self.edges.push(edge);
    }
}

fn first(set: PointSet) -> usize {
    set.trailing_zeros() as usize % MAX_COATOMS
}

/// For an `exponent` from 1 on.
fn power(g: &Permutation, exponent: usize) -> Permutation {
    (1..exponent).fold(*g, |power, _| power.then(g))
}
