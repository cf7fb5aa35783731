//! Graphviz.

use num_bigint::BigUint;
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};
use rank3_core::{GradedLattice, Lattice};

/// The Hasse diagram as a Graphviz digraph, drawn from the bottom up.
pub fn to_dot(lattice: &Lattice, index: &BigUint) -> String {
    let name = format!("lattice {} {} {index}", lattice.coatoms(), lattice.atoms());
    digraph(&name, lattice.coatoms() + lattice.atoms(), lattice.hasse_diagram())
}

/// The same for any rank.
pub fn graded_to_dot(lattice: &GradedLattice) -> String {
    if let Some((index, lattice)) = lattice.index().zip(lattice.of_rank_3()) {
        return to_dot(&lattice, index);
    }
    let sizes: String = lattice.sizes.iter().map(|size| format!(" {size}")).collect();
    digraph(&format!("graded lattice{sizes}"), lattice.elements() - 2, lattice.hasse_diagram())
}

fn digraph(name: &str, inner: usize, covers: impl Iterator<Item = (usize, usize)>) -> String {
    let mut diagram = DiGraph::<String, &str>::new();
    for label in
        (0..inner).map(|element| element.to_string()).chain(["bottom".to_owned(), "top".to_owned()])
    {
        diagram.add_node(label);
    }
    for (lower, upper) in covers {
        diagram.add_edge(NodeIndex::new(lower), NodeIndex::new(upper), "");
    }
    format!(
        "digraph \"{name}\" {{\n    rankdir = BT\n    edge [ arrowhead = none ]\n{}}}\n",
        Dot::with_config(&diagram, &[Config::EdgeNoLabel, Config::GraphContentOnly]),
    )
}
