//! Lattices for other programs and for the eye. `rank3-stream` has graph6.
//!
//! All formats number the elements as graph6 does, coatoms and then atoms, and add the bottom and
//! the top after those.

mod dot;
mod json;
mod layout;
mod svg;

use rank3_core::Lattice;

pub use dot::to_dot;
pub use json::{from_json, to_json};
pub use svg::to_svg;

/// Every cover relation, as (lower, upper).
fn hasse_diagram(lattice: &Lattice) -> impl Iterator<Item = (usize, usize)> {
    let (coatoms, bottom) = (lattice.coatoms(), lattice.coatoms() + lattice.atoms());
    let middle = lattice.covers().iter().map(move |&(coatom, atom)| (coatoms + atom, coatom));
    let lowest = (coatoms..bottom).map(move |atom| (bottom, atom));
    lowest.chain(middle).chain((0..coatoms).map(move |coatom| (coatom, bottom + 1)))
}
