//! The census: all that the counts need to know about a set of connection graphs.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::{CycleIndex, MAX_COATOMS, pair_count};

/// The graphs of a census that contribute alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class<'a> {
    /// The cycle index of the automorphism group, as it acts on the coatoms.
    pub cycle_index: &'a CycleIndex,
    /// The number of connectors, r.
    pub connectors: usize,
    /// The number of coatoms on no connector, s.
    pub isolated: usize,
    pub graphs: u64,
}

/// How many connection graphs have each cycle index, r and s. Censuses add, and that of no graphs goes with any c.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Census {
    graphs: u64,
    classes: BTreeMap<CycleIndex, BTreeMap<(usize, usize), u64>>,
}

impl Census {
    pub fn overflow() -> Error {
        Error::input("a census holds fewer than 2^64 graphs")
    }

    /// Counts `graphs` more graphs. After an error the census is as it was.
    pub fn add(
        &mut self,
        cycle_index: &CycleIndex,
        connectors: usize,
        isolated: usize,
        graphs: u64,
    ) -> Result<()> {
        let coatoms = cycle_index.degree();
        let possible = (1..=MAX_COATOMS).contains(&coatoms)
            && isolated <= coatoms
            && connectors <= pair_count(coatoms - isolated)
            && (connectors > 0 || isolated == coatoms);
        if !possible {
            let numbers = format!("c = {coatoms}, r = {connectors} and s = {isolated}");
            return Err(Error::input(format!("no connection graph has {numbers}")));
        }
        self.graphs = self.total_with(Some(coatoms), graphs)?;
        if graphs > 0 {
            let counts = self.classes.entry(cycle_index.clone()).or_default();
            *counts.entry((connectors, isolated)).or_insert(0) += graphs;
        }
        Ok(())
    }

    /// Adds another census. After an error this one is as it was.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        self.graphs = self.total_with(other.coatoms(), other.graphs)?;
        for (cycle_index, theirs) in &other.classes {
            let ours = self.classes.entry(cycle_index.clone()).or_default();
            theirs.iter().for_each(|(&class, graphs)| *ours.entry(class).or_insert(0) += graphs);
        }
        Ok(())
    }

    /// The new total. It bounds every other count, so no other sum needs a check.
    fn total_with(&self, coatoms: Option<usize>, graphs: u64) -> Result<u64> {
        match (self.coatoms(), coatoms) {
            (Some(ours), Some(theirs)) if ours != theirs => Err(Error::input(format!(
                "graphs of {ours} coatoms and of {theirs} coatoms cannot be counted together"
            ))),
            _ => self.graphs.checked_add(graphs).ok_or_else(Self::overflow),
        }
    }

    /// The number of coatoms, unless there is no graph.
    pub fn coatoms(&self) -> Option<usize> {
        self.classes.keys().next().map(CycleIndex::degree)
    }

    pub fn graphs(&self) -> u64 {
        self.graphs
    }

    /// The number of graphs whose automorphisms fix every coatom.
    pub fn trivial(&self) -> u64 {
        let trivial = self.classes().filter(|class| class.cycle_index.order() == 1);
        trivial.map(|class| class.graphs).sum()
    }

    /// Each cycle index with its number of graphs, by increasing order of the group.
    pub fn cycle_indices(&self) -> impl ExactSizeIterator<Item = (&CycleIndex, u64)> {
        self.classes.iter().map(|(index, counts)| (index, counts.values().sum()))
    }

    /// The classes that have a graph, by cycle index, then r, then s.
    pub fn classes(&self) -> impl Iterator<Item = Class<'_>> {
        self.classes.iter().flat_map(|(cycle_index, counts)| {
            counts.iter().map(move |(&(connectors, isolated), &graphs)| Class {
                cycle_index,
                connectors,
                isolated,
                graphs,
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_addition_changes_nothing() {
        let five = "x_1^5".parse().unwrap();
        let six = "x_1^6".parse().unwrap();
        let mut census = Census::default();
        census.add(&five, 4, 0, u64::MAX - 1).unwrap();
        let before = census.clone();
        let refusal = |result: Result<()>| result.unwrap_err().to_string();
        assert!(refusal(census.add(&five, 5, 0, 2)).contains("2^64"));
        assert!(refusal(census.merge(&before)).contains("2^64"));
        assert!(refusal(census.add(&six, 5, 0, 1)).contains("of 5 coatoms and of 6"));
        assert!(refusal(census.add(&five, 11, 0, 1)).contains("c = 5, r = 11 and s = 0"));
        assert_eq!(census, before);
    }
}
