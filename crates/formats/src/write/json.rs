//! Elements and cover relations, as Sage's `LatticePoset` takes them.

use rank3_core::GradedLattice;

/// One line of JSON.
pub fn to_json(lattice: &GradedLattice) -> String {
    let lists = [
        serde_json::to_string(&lattice.sizes),
        serde_json::to_string(&Vec::from_iter(0..lattice.elements())),
        serde_json::to_string(&Vec::from_iter(lattice.hasse_diagram())),
    ];
    let [sizes, elements, covers] = lists.map(|list| list.expect("numbers"));
    let head = match (lattice.sizes(), lattice.index()) {
        ([coatoms, atoms], Some(index)) => format!(
            r#""rank3 lattice","version":1,"coatoms":{coatoms},"atoms":{atoms},"index":"{index}""#
        ),
        _ => format!(r#""rank3 graded lattice","version":1,"sizes":{sizes}"#),
    };
    format!("{{\"format\":{head},\"elements\":{elements},\"covers\":{covers}}}\n")
}
