//! Elements and cover relations, as Sage's `LatticePoset` takes them.

use rank3_core::GradedLattice;

pub fn to_json(lattice: &GradedLattice) -> String {
    let head = match (lattice.sizes(), lattice.index()) {
        ([coatoms, atoms], Some(index)) => format!(
            r#"{{"format":"rank3 lattice","version":1,"coatoms":{coatoms},"atoms":{atoms},"index":"{index}""#
        ),
        (sizes, _) => {
            let sizes = serde_json::to_string(sizes).expect("numbers");
            format!(r#"{{"format":"rank3 graded lattice","version":1,"sizes":{sizes}"#)
        }
    };
    let elements = serde_json::to_string(&Vec::from_iter(0..lattice.elements())).expect("numbers");
    let covers = serde_json::to_string(&Vec::from_iter(lattice.hasse_diagram())).expect("numbers");
    [&head, ",\"elements\":", &elements, ",\"covers\":", &covers, "}\n"].concat()
}
