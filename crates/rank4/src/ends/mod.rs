//! Few coatoms and atoms, the two *ends*, and any number of middle elements.
//!
//! A lattice gives a *relation*: the matrix that has a *cell* where a coatom, a row, is above an atom,
//! a column. A middle element is a rectangle of cells. Each maximal rectangle of at least 2 by 2, a
//! *block*, must be one. The others are lines within one row or one column, on pairs of cells that no
//! block holds together, or loners on one cell. A cell in no block is *exposed*, and needs a loner if
//! no line covers it. So the lattices of one relation that its automorphism g fixes have the series
//!
//! ```text
//! z^blocks * sum over the sets D of exposed cells that g fixes of
//!     product over the orbits of k cells in D of (z^k - 1)
//!     * product over the orbits of l rows or columns of N_h(H - D)(z^l)
//! ```
//!
//! over the product of 1 - z^k for all orbits of cells. Here H is the graph of those pairs in one row
//! or column of the orbit, and H - D lacks the cells of D. N_h is the direct method's N for h = g^l.
//! `docs/proofs/rank4.md` has the proof.

mod burnside;
mod contraction;
mod lines;
mod network;
mod relation;
mod relations;

use rank3_core::{Cancellation, FractionSum, Part, Result};

use burnside::EndsSum;

pub use relations::{ENDS_PIECES, MOST_ENDS, for_each_relation};

/// What the relations of one `part` add to the sum, for this number of coatoms and of atoms.
pub fn sum_of_part(
    size: (usize, usize),
    part: Part,
    cancellation: &Cancellation,
) -> Result<FractionSum> {
    let mut sum = EndsSum::new(cancellation.clone());
    for_each_relation(size, part, |relation, group| sum.add(relation, group))?;
    Ok(sum.into_polynomials())
}
