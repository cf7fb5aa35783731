//! What one thread has counted: the census of its graphs, and for rank 4 their polynomials too.

use rank3_context::Context;
use rank3_core::{ConnectionGraph, PointSet, Result};
use rank3_generator::Family;
use rank3_rank4::middle::MiddleSum;
use rank3_store::Subject;
use rank3_worker::Tally;

use crate::census_file::CensusFile;

pub(crate) struct Counter {
    census: Tally,
    middle: Option<MiddleSum>,
    free_pairs: Vec<PointSet>,
}

impl Counter {
    pub(crate) fn new(context: Context<'_>, subject: Subject) -> Self {
        let middle = matches!(subject, Subject::Rank4(_))
            .then(|| MiddleSum::new(context.cancellation.clone()));
        Self { census: Tally::default(), middle, free_pairs: Vec::new() }
    }

    pub(crate) fn add_all(&mut self, graphs: &[ConnectionGraph]) -> Result<()> {
        self.census.add_all(graphs);
        let Some(middle) = &mut self.middle else { return Ok(()) };
        Ok(graphs.iter().try_for_each(|graph| middle.add(graph, &[]))?)
    }

    /// Counts all members at once, since they have one group. Says how many they are.
    pub(crate) fn add_family(&mut self, family: &Family<'_>) -> Result<u128> {
        let mut graphs = 0;
        let sizes = family.sizes().inspect(|size| graphs += size.1);
        match family.involution {
            Some(g) => self.census.add_with_involution(family.coatoms, g, family.isolated(), sizes),
            None => self.census.add_alike(&family.base(), sizes),
        }
        // A listing for rank 4 has no range of connectors, so every subset of the pairs is a member.
        if let Some(middle) = &mut self.middle {
            self.free_pairs.clear();
            self.free_pairs.extend(family.free_pairs());
            middle.add(&family.base(), &self.free_pairs)?;
        }
        Ok(graphs)
    }

    pub(crate) fn finish(&self) -> Result<CensusFile> {
        let polynomials = self.middle.as_ref().map(|middle| middle.polynomials()).transpose()?;
        Ok(CensusFile { census: self.census.census()?, polynomials, ..CensusFile::default() })
    }
}
