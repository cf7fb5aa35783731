//! A lattice as text for other programs: JSON as Sage's `LatticePoset` takes it, a matrix, or Graphviz.

use std::cmp::Ordering;

use graph6_rs::{DiGraph, GraphConversion};
use petgraph::dot::{Config, Dot};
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

/// The Hasse diagram as a Graphviz digraph, drawn from the bottom up.
pub fn to_dot(lattice: &GradedLattice) -> String {
    let name = match (lattice.sizes(), lattice.index()) {
        ([coatoms, atoms], Some(index)) => format!("lattice {coatoms} {atoms} {index}"),
        (sizes, _) => {
            sizes.iter().fold("graded lattice".into(), |name, size| format!("{name} {size}"))
        }
    };
    // In rank 0 the only element is the bottom.
    let bottom = lattice.elements().saturating_sub(2);
    let label = |element: usize| match element.cmp(&bottom) {
        Ordering::Less => element.to_string(),
        Ordering::Equal => "bottom".to_owned(),
        Ordering::Greater => "top".to_owned(),
    };
    let diagram = lattice.to_petgraph().map(|node, ()| label(node.index()), |_, ()| "");
    format!(
        "digraph \"{name}\" {{\n    rankdir = BT\n    edge [ arrowhead = none ]\n{}}}\n",
        Dot::with_config(&diagram, &[Config::EdgeNoLabel, Config::GraphContentOnly]),
    )
}
