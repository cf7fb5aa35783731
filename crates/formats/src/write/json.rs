//! Elements and cover relations, as Sage's `LatticePoset` takes them.

use num_bigint::BigUint;
use rank3_core::{GradedLattice, Lattice};

/// One line of JSON.
pub fn to_json(lattice: &Lattice, index: &BigUint) -> String {
    let coatoms = lattice.coatoms();
    let atoms = lattice.atoms();
    let elements: Vec<usize> = (0..coatoms + atoms + 2).collect();
    let covers: Vec<(usize, usize)> = lattice.hasse_diagram().collect();
    let [elements, covers] = [serde_json::to_string(&elements), serde_json::to_string(&covers)]
        .map(|list| list.expect("numbers"));
    format!(
        "{{\"format\":\"rank3 lattice\",\"version\":1,\"coatoms\":{coatoms},\"atoms\":{atoms},\"index\":\"{index}\",\
         \"elements\":{elements},\"covers\":{covers}}}\n"
    )
}

/// The same for any rank, where a lattice need have no index.
pub fn graded_to_json(lattice: &GradedLattice) -> String {
    if let Some((index, lattice)) = lattice.index().zip(lattice.of_rank_3()) {
        return to_json(&lattice, index);
    }
    let object = serde_json::json!({
        "format": "rank3 graded lattice",
        "version": 1,
        "sizes": lattice.sizes,
        "elements": Vec::from_iter(0..lattice.elements()),
        "covers": Vec::from_iter(lattice.hasse_diagram()),
    });
    format!("{object}\n")
}
