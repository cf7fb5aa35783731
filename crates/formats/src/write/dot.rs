//! Graphviz.

use std::cmp::Ordering;

use num_bigint::BigUint;
use petgraph::dot::{Config, Dot};
use petgraph::graph::DiGraph;
use rank3_core::{GradedLattice, Lattice};

/// The Hasse diagram as a Graphviz digraph, drawn from the bottom up.
pub fn to_dot(lattice: &Lattice, index: &BigUint) -> String {
    let name = format!("lattice {} {} {index}", lattice.coatoms(), lattice.atoms());
    digraph(&name, &lattice.to_petgraph())
}

/// The same for any rank.
pub fn graded_to_dot(lattice: &GradedLattice) -> String {
    if let Some((index, lattice)) = lattice.index().zip(lattice.of_rank_3()) {
        return to_dot(&lattice, index);
    }
    let sizes: String = lattice.sizes.iter().map(|size| format!(" {size}")).collect();
    digraph(&format!("graded lattice{sizes}"), &lattice.to_petgraph())
}

fn digraph(name: &str, diagram: &DiGraph<(), ()>) -> String {
    // In rank 0 the only element is the bottom.
    let bottom = diagram.node_count().saturating_sub(2);
    let label = |element: usize| match element.cmp(&bottom) {
        Ordering::Less => element.to_string(),
        Ordering::Equal => "bottom".to_owned(),
        Ordering::Greater => "top".to_owned(),
    };
    let diagram = diagram.map(|node, ()| label(node.index()), |_, ()| "");
    format!(
        "digraph \"{name}\" {{\n    rankdir = BT\n    edge [ arrowhead = none ]\n{}}}\n",
        Dot::with_config(&diagram, &[Config::EdgeNoLabel, Config::GraphContentOnly]),
    )
}
