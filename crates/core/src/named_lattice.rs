//! A graded lattice that a user has given, with the user's names for its elements.

use crate::error::{Error, Result};
use crate::graded_lattice::GradedLattice;
use crate::lattice::Lattice;

/// A path through these elements, for a message.
pub(crate) fn path(mut names: Vec<&str>) -> String {
    /// At each of its ends.
    const SHOWN: usize = 5;
    if names.len() > 2 * SHOWN + 1 {
        names.splice(SHOWN..names.len() - SHOWN, ["..."]);
    }
    names.join(" -> ")
}

/// A graded lattice of any rank, and what a message calls its elements.
#[derive(Clone, Debug)]
pub struct NamedLattice {
    /// With its own numbers for the elements.
    pub lattice: GradedLattice,
    /// By those numbers. Empty if the elements have no other names.
    pub(crate) names: Vec<String>,
}

impl From<&Lattice> for NamedLattice {
    fn from(lattice: &Lattice) -> Self {
        Self { lattice: lattice.into(), names: Vec::new() }
    }
}

impl NamedLattice {
    /// That of the element with this number.
    pub fn name(&self, element: usize) -> String {
        self.names.get(element).cloned().unwrap_or_else(|| element.to_string())
    }

    /// The same upside down. Each element keeps its name.
    pub fn dual(mut self) -> Self {
        // The levels change places, each in its own order, and so do bottom and top.
        let lattice = self.lattice.dual();
        if !self.names.is_empty() {
            let inner = lattice.sizes.iter().sum();
            let (mut levels, ends) = self.names.split_at_mut(inner);
            ends.reverse();
            levels.reverse();
            for &size in &lattice.sizes {
                levels.split_off_mut(..size).expect("each element has a name").reverse();
            }
        }
        Self { lattice, names: self.names }
    }

    /// The same as coatoms and atoms, or a chain that shows another rank.
    pub fn of_rank_3(&self) -> Result<Lattice> {
        if let Some(lattice) = self.lattice.of_rank_3() {
            return Ok(lattice);
        }
        let mut above = vec![None; self.lattice.elements()];
        self.lattice.hasse_diagram().for_each(|(lower, upper)| above[lower] = Some(upper));
        let bottom = self.lattice.sizes.iter().sum();
        let chain = std::iter::successors(Some(bottom), |&element: &usize| above[element]);
        let names = Vec::from_iter(chain.map(|element| self.name(element)));
        let chain = path(names.iter().map(String::as_str).collect());
        let rank = self.lattice.rank();
        let cause = format!("not of rank 3: the chain {chain} from end to end shows rank {rank}");
        let question = if rank < 3 { " Are top and bottom included?" } else { "" };
        Err(Error::refusal(cause, &format!("Only lattices of rank 3 have an index.{question}")))
    }
}
