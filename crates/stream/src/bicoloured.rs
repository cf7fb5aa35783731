//! From a list of edges to a connection graph, or to the rule that it breaks.

use rank3_core::{ConnectionGraph, Error, GraphError, MAX_COATOMS, Result};

use crate::edges::{Edges, loop_at};

const RELABELLED: &str = "The coatoms must come first. Was the file relabelled without colours? labelg needs -f, \
                          with one letter for each coatom: -faaaaaa for six.";
const OTHER_FLAGS: &str =
    "Make connection graphs with: genbgL -d0:2 -Z1 C R (not -d1, which gives whole lattices).";

impl Edges {
    /// The formats have no colours. The coatoms end at the first vertex with an earlier neighbour.
    pub(crate) fn coatoms(&self) -> Result<usize> {
        self.check_undirected()?;
        let coatoms = self.list.first().map_or(self.vertices, |edge| edge.0 as usize);
        let of_atoms = self.list.iter().find(|edge| edge.1 as usize >= coatoms);
        let Some((v, u)) = of_atoms else { return Ok(coatoms) };
        let cause = format!(
            "no edge may join two atoms, but after {coatoms} coatoms, vertices {u} and {v} are joined"
        );
        Err(Error::refusal(cause, RELABELLED))
    }

    /// `expected` is the number of coatoms, if that is known.
    pub(crate) fn connection_graph(&self, expected: Option<usize>) -> Result<ConnectionGraph> {
        let coatoms = self.coatoms()?;
        let broken = |rule: GraphError| {
            let mend = match rule {
                GraphError::Coatoms(_) => "Is this a file of connection graphs?",
                GraphError::ShortConnector(_) if expected.is_some_and(|c| c != coatoms) => {
                    RELABELLED
                }
                _ => OTHER_FLAGS,
            };
            Error::refusal(format!("not a connection graph: {rule}"), mend)
        };
        let mut graph = ConnectionGraph::new(coatoms).map_err(broken)?;
        let mut columns = self.list.chunk_by(|one, next| one.0 == next.0).peekable();
        for vertex in coatoms..self.vertices {
            let column =
                columns.next_if(|column| column[0].0 as usize == vertex).unwrap_or_default();
            let points = column.iter().map(|edge| edge.1 as usize % MAX_COATOMS);
            graph.push(points.fold(0, |set, point| set | 1 << point)).map_err(broken)?;
        }
        match expected {
            Some(expected) if expected != coatoms => Err(Error::refusal(
                format!("this graph has c = {coatoms} coatoms, but c = {expected} was expected"),
                "Count one value of c at a time. Or was the file relabelled by labelg without -f?",
            )),
            _ => Ok(graph),
        }
    }

    /// The same for a graph whose last `coatoms` vertices are the coatoms.
    pub(crate) fn with_coatoms_last(&self, coatoms: usize) -> Result<ConnectionGraph> {
        self.check_undirected()?;
        let fault = |cause: String| {
            let mend = match self.connection_graph(Some(coatoms)) {
                Ok(_) => "The coatoms come first here: leave out --coatoms-last.",
                Err(_) => "Let -c agree with the graphs, and make them with: genbgL -d2:0 -Z1 R C",
            };
            let cause = format!("not a connection graph with its {coatoms} coatoms last: {cause}");
            Error::refusal(cause, mend)
        };
        let broken = |rule: GraphError| fault(rule.to_string());
        let mut graph = ConnectionGraph::new(coatoms).map_err(broken)?;
        let Some(first) = self.vertices.checked_sub(coatoms) else {
            return Err(fault(format!("there are only {} vertices", self.vertices)));
        };
        let mut connectors = vec![0; first];
        for &(v, u) in &self.list {
            if u as usize >= first || (v as usize) < first {
                return Err(fault(format!("vertices {u} and {v} are of one class, and joined")));
            }
            connectors[u as usize] |= 1 << (v as usize - first);
        }
        connectors.into_iter().try_for_each(|set| graph.push(set)).map_err(broken)?;
        Ok(graph)
    }

    fn check_undirected(&self) -> Result<()> {
        match self.one_way {
            None => Ok(()),
            Some((from, to)) if from == to => Err(loop_at(from as usize)),
            Some((from, to)) => Err(Error::refusal(
                format!("the digraph has an arc from {from} to {to} but none back"),
                "Connection graphs are read only from symmetric digraph6. For Hasse diagrams, use `rank3 index`.",
            )),
        }
    }
}
