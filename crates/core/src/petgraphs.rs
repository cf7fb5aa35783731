//! Hasse diagrams as graphs of `petgraph`, out and in.

use petgraph::Directed;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::diagram::Diagram;
use crate::error::Result;
use crate::graded_lattice::GradedLattice;
use crate::lattice::Lattice;

impl GradedLattice {
    /// The Hasse diagram, with arcs that point up. The index of a node is the number of its element.
    pub fn to_petgraph(&self) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        for _ in 0..self.elements() {
            graph.add_node(());
        }
        for (lower, upper) in self.hasse_diagram() {
            graph.add_edge(NodeIndex::new(lower), NodeIndex::new(upper), ());
        }
        graph
    }
}

impl Lattice {
    /// The Hasse diagram, with arcs that point up. The nodes are the coatoms, then the atoms, then the
    /// bottom and the top.
    pub fn to_petgraph(&self) -> DiGraph<(), ()> {
        GradedLattice::from(self).to_petgraph()
    }

    /// The lattice of rank 3 whose Hasse diagram is `graph`, with top and bottom, and with arcs that
    /// point up. If they point down, give `Reversed(graph)`. Loops, and arcs that follow from the
    /// others, may be there too.
    ///
    /// The nodes may come in any order. The coatoms keep theirs, and so do the atoms. An error names the
    /// nodes that show the fault, by their indices.
    pub fn from_petgraph<G>(graph: G) -> Result<Self>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
        G: GraphProp<EdgeType = Directed>,
    {
        // The indices of a `StableGraph` may have gaps, and a filtered graph may leave out nodes.
        let mut indices = Vec::from_iter(graph.node_identifiers().map(|node| graph.to_index(node)));
        indices.sort_unstable();
        let element = |node| indices.binary_search(&graph.to_index(node)).ok();
        let arc = |edge: G::EdgeRef| element(edge.source()).zip(element(edge.target()));
        let arcs = graph.edge_references().filter_map(arc).collect();
        Diagram::new(indices.iter().map(usize::to_string).collect(), arcs).lattice()?.of_rank_3()
    }
}

#[cfg(test)]
mod tests {
    use petgraph::visit::NodeFiltered;

    use super::*;

    fn example() -> Lattice {
        Lattice::new(2, 3, vec![(0, 0), (0, 1), (1, 1), (1, 2)]).unwrap()
    }

    #[test]
    fn a_lattice_comes_back_as_it_went_out() {
        let graph = example().to_petgraph();
        assert_eq!((graph.node_count(), graph.edge_count()), (7, 3 + 4 + 2));
        assert_eq!(Lattice::from_petgraph(&graph).unwrap(), example());
        let graded = GradedLattice::numbered(1u8.into(), &example());
        assert_eq!(Lattice::from_petgraph(&graded.to_petgraph()).unwrap(), example());
    }

    #[test]
    fn gaps_among_the_indices_are_no_elements() {
        let graph = example().to_petgraph();
        let without_first_atom = NodeFiltered::from_fn(&graph, |node| node.index() != 2);
        let expected = Lattice::new(2, 2, vec![(0, 0), (1, 0), (1, 1)]).unwrap();
        assert_eq!(Lattice::from_petgraph(&without_first_atom).unwrap(), expected);
    }

    #[test]
    fn what_is_no_lattice_of_rank_3_is_refused() {
        let refusal = |arcs: &[(u32, u32)]| {
            Lattice::from_petgraph(&DiGraph::<(), ()>::from_edges(arcs)).unwrap_err().to_string()
        };
        assert!(refusal(&[]).contains("no element"));
        assert!(refusal(&[(0, 1), (1, 0)]).contains("cycle"));
        assert!(refusal(&[(0, 1), (1, 2)]).contains("rank 2"));
        let square = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 5), (4, 5)];
        assert!(refusal(&square).contains("1 and 2 both have arcs to 3 and 4"));
    }
}
