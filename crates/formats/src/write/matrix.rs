//! Adjacency matrices, as rows of 0 and 1.

use graph6_rs::{DiGraph, GraphConversion};
use rank3_core::GradedLattice;

/// The text of a larger matrix would pass 2 MB, and nearly all of it would be zeros.
pub const MOST_ELEMENTS_OF_MATRIX: usize = 1000;

/// The adjacency matrix of the Hasse diagram: row i has a 1 in column j if j covers i. Each row is a
/// line, and an empty line ends the matrix.
pub fn to_matrix(lattice: &GradedLattice) -> String {
    let n = lattice.elements();
    let mut entries = vec![0; n * n];
    for (lower, upper) in lattice.hasse_diagram() {
        entries[lower * n + upper] = 1;
    }
    DiGraph { bit_vec: entries, n }.to_adjmat() + "\n"
}
