//! From a list of edges or arcs to a lattice, or to the reason why it is none.

use rank3_core::{Diagram, Error, Lattice, NamedLattice, Result};

use crate::edges::Edges;

const LAYOUT: &str = "A graph without directions must have the layout of genbgL -d1 -Z1: all coatoms, then all atoms, \
                      or with --coatoms-last the reverse. In any other order, give the Hasse diagram as digraph6.";

impl Edges {
    /// With its arcs pointing up, or else its coatoms first; and whether it has arcs.
    pub(crate) fn lattice(&self) -> Result<(NamedLattice, bool)> {
        // One vertex is no proper part of a lattice of rank 3, but it is a whole lattice.
        if self.one_way.is_some() || self.vertices == 1 {
            let diagram = Diagram::numbered(self.vertices, self.arcs(|from, to| (from, to)));
            return Ok((diagram.lattice()?, true));
        }
        let read = self.coatoms().and_then(|coatoms| {
            Lattice::new(coatoms, self.vertices - coatoms, self.arcs(|v, u| (u, v - coatoms)))
        });
        let lattice = read.map_err(|error| self.explained(&error))?;
        Ok((NamedLattice::from(&lattice), false))
    }

    /// Why this graph is not the coatoms and atoms of a lattice.
    fn explained(&self, error: &Error) -> Error {
        let Some((one, other)) = self.bounds() else {
            return Error::refusal(error.message(), LAYOUT);
        };
        let cause = format!(
            "this graph includes top and bottom, vertices {one} and {other}, and no direction says which is which"
        );
        Error::refusal(cause, "Give the Hasse diagram as digraph6, or leave out top and bottom.")
    }

    fn arcs(&self, arc: impl Fn(usize, usize) -> (usize, usize)) -> Vec<(usize, usize)> {
        self.list.iter().map(|&(v, u)| arc(v as usize, u as usize)).collect()
    }

    /// Two vertices that would be top and bottom, if this graph is a whole Hasse diagram of rank 3.
    fn bounds(&self) -> Option<(usize, usize)> {
        let mut neighbours = vec![Vec::new(); self.vertices];
        for (v, u) in self.arcs(|v, u| (v, u)) {
            neighbours[v].push(u);
            neighbours[u].push(v);
        }
        // Between them they are joined to all others, so one is joined to half, and there are few such.
        let mut busy = (0..self.vertices).filter(|&v| 2 * neighbours[v].len() + 2 >= self.vertices);
        busy.find_map(|one| {
            let mut level = vec![2usize; self.vertices];
            level[one] = 0;
            neighbours[one].iter().for_each(|&v| level[v] = 1);
            let is_far = |&v: &usize| level[v] == 2 && neighbours[v].iter().all(|&u| level[u] == 2);
            let other = (0..self.vertices).find(is_far)?;
            level[other] = 3;
            let is_graded =
                self.list.iter().all(|&(v, u)| level[v as usize].abs_diff(level[u as usize]) == 1);
            let is_whole = neighbours[one].len() + neighbours[other].len() + 2 == self.vertices;
            (is_graded && is_whole && !neighbours[other].is_empty()).then_some((one, other))
        })
    }
}
