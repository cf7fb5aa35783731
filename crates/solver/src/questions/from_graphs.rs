//! Counts from connection graphs that the user names, and not by whichever method is cheapest.

use std::path::PathBuf;
use std::sync::Arc;

use rank3_aggregator::{ClosedForm, GeneratingFunction, Rank4Formula};
use rank3_context::Context;
use rank3_core::Result;
use rank3_generator::Generator;
use rank3_graphs::{CensusFile, census_by_listing, census_of_files};
use rank3_store::{Cache, Subject};

use super::tables;
use crate::methods::verdict::{Counts, Verdict};
use crate::methods::{certification, graph_numbers, middle};
use crate::plan::Plan;

/// Where connection graphs come from.
#[derive(Clone, Debug)]
pub enum Graphs {
    /// From our generator, for this many coatoms. None is kept.
    Listed(usize),
    /// From graph files, censuses, folders of those, and `-` for standard input. They must be on so many `coatoms`.
    Files { files: Vec<PathBuf>, coatoms: Option<usize> },
    /// From such files on `middle` points, for R(c,m,a) with so many `coatoms`.
    FilesOfRank4 { files: Vec<PathBuf>, coatoms: usize, middle: usize },
}

impl Graphs {
    /// The graphs in `files`: of rank 4 if both other numbers are given.
    pub fn in_files(files: Vec<PathBuf>, coatoms: Option<usize>, middle: Option<usize>) -> Self {
        match coatoms.zip(middle) {
            Some((coatoms, middle)) => Self::FilesOfRank4 { files, coatoms, middle },
            None => Self::Files { files, coatoms },
        }
    }
}

/// The census of `files`, which must be of this `subject` if one is given.
pub fn census(
    context: Context<'_>,
    files: &[PathBuf],
    subject: Option<Subject>,
) -> Result<CensusFile> {
    let Some(Subject::Rank4(middle)) = subject else {
        return census_of_files(context, files, subject);
    };
    middle::admit(middle)?;
    census_of_files(middle::fitting(context, middle)?, files, subject)
}

pub(crate) fn counts(
    context: Context<'_>,
    graphs: &Graphs,
    last: u64,
    partial: bool,
) -> Result<Plan<Counts>> {
    let file = match *graphs {
        Graphs::Listed(coatoms) => {
            // A graph with more connectors than there are atoms adds nothing.
            let connectors = 0..=usize::try_from(last).unwrap_or(usize::MAX);
            let total = graph_numbers::admit(context, coatoms, &connectors, 1)?;
            let generator = Generator::new(coatoms)?.connectors(connectors);
            census_by_listing(context, Subject::Rank3(coatoms), &generator, total)?
        }
        Graphs::Files { ref files, coatoms } => {
            census(context, files, coatoms.map(Subject::Rank3))?
        }
        Graphs::FilesOfRank4 { ref files, coatoms, middle } => {
            return Ok(rank_4_formula(context, middle, files)?.then(move |_, formula| {
                Ok(Counts::new(formula.by_atoms(coatoms)?, last, Verdict::Certified))
            }));
        }
    };
    if !partial {
        return certification::plan(context, file, last);
    }
    file.coatoms()?;
    let function = GeneratingFunction::from_census(&file.census)?;
    Ok(Plan::ready(Counts::new(function, last, Verdict::Partial)))
}

/// The graphs must be certified for every number of atoms.
pub(crate) fn closed_form(context: Context<'_>, graphs: &Graphs) -> Result<Plan<ClosedForm>> {
    Ok(counts(context, graphs, u64::MAX, false)?
        .then(|_, counts| ClosedForm::new(counts.function().expect("all graphs give a series"))))
}

/// Without any `files`, it comes from the cache or from our generator.
pub(crate) fn rank_4_formula(
    context: Context<'_>,
    middle: usize,
    files: &[PathBuf],
) -> Result<Plan<Arc<Rank4Formula>>> {
    let formula = match files {
        [] => middle::plan(context, middle)?,
        _ => {
            let file = census(context, files, Some(Subject::Rank4(middle)))?;
            middle::plan_of_census(context, file, false, Cache::of_user(context))?
        }
    };
    tables::of_one_middle(context, formula)
}
