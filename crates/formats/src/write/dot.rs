//! Graphviz.

use std::cmp::Ordering;

use petgraph::dot::{Config, Dot};
use rank3_core::GradedLattice;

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
