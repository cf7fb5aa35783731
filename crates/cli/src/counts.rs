//! Numbers of lattices, and formulas for them.

use std::path::PathBuf;
use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, OpenSizes, Rank4Formula, Sequence};
use rank3_pipeline::{Counts, Error, Pipeline, of_rank};

/// The number of graded lattices whose levels have these `sizes`: R(c,a) for two sizes, R(c,m,a)
/// for three, and so on.
pub fn value(pipeline: &Pipeline<'_>, sizes: &[BigUint]) -> Result<BigUint, Error> {
    pipeline.value_of_sizes(sizes)
}

/// The counts for the sizes 1 to `last` of the open level: from a series, or else term by term.
pub fn counts_by_sizes(
    pipeline: &Pipeline<'_>,
    sizes: &OpenSizes,
    last: u64,
) -> Result<Counts, Error> {
    pipeline.counts_of_sizes(sizes, last)
}

/// The generating function, quasipolynomial and recurrence in the size of the open level.
pub fn formula_by_sizes(pipeline: &Pipeline<'_>, sizes: &OpenSizes) -> Result<ClosedForm, Error> {
    pipeline.closed_form(sizes).map(Arc::unwrap_or_clone)
}

/// [`counts_by_sizes`] for a `sequence` that has a name.
pub fn counts(pipeline: &Pipeline<'_>, sequence: Sequence, last: u64) -> Result<Counts, Error> {
    pipeline.counts(sequence, last)
}

/// [`formula_by_sizes`] for a `sequence` that has a name.
pub fn formula(pipeline: &Pipeline<'_>, sequence: Sequence) -> Result<ClosedForm, Error> {
    formula_by_sizes(pipeline, &Pipeline::sizes_of(sequence)?)
}

/// The numbers of graded lattices with 0 to `elements` elements: of this `rank`, or of all.
pub fn totals(
    pipeline: &Pipeline<'_>,
    elements: usize,
    rank: Option<usize>,
) -> Result<Vec<BigUint>, Error> {
    Ok(of_rank(&pipeline.totals(elements, rank, None)?, rank))
}

/// The totals by rank: entry `[n][rank]`, for each rank below n.
pub fn totals_by_rank(
    pipeline: &Pipeline<'_>,
    elements: usize,
) -> Result<Vec<Vec<BigUint>>, Error> {
    pipeline.totals(elements, None, None)
}

/// R(c,m,a) for this number of `middle` elements, from 1 to 10, and all c and a.
pub fn rank4_formula(pipeline: &Pipeline<'_>, middle: usize) -> Result<Rank4Formula, Error> {
    pipeline.rank4_formula(middle, &[])
}

/// R(c,a) for a from 1 to the settings' `max_atoms`, from files of connection graphs or censuses.
/// The graphs are certified, and must have this number of `coatoms` if one is given.
pub fn count_files(
    pipeline: &Pipeline<'_>,
    files: &[PathBuf],
    coatoms: Option<usize>,
) -> Result<Counts, Error> {
    pipeline.certified_counts(&pipeline.census_of_files(files, coatoms)?)
}

/// The closed form from such files, which must hold all the graphs.
pub fn formula_of_files(
    pipeline: &Pipeline<'_>,
    files: &[PathBuf],
    coatoms: Option<usize>,
) -> Result<ClosedForm, Error> {
    let function = pipeline.certified_function(&pipeline.census_of_files(files, coatoms)?)?;
    Ok(ClosedForm::new(&function)?)
}

/// Each `[c, m, a]` with R(c,m,a), for c + m + a up to `max_sum`: by that sum, then by c, then by m.
pub fn rank4_table(
    pipeline: &Pipeline<'_>,
    max_sum: usize,
) -> Result<Vec<([usize; 3], BigUint)>, Error> {
    pipeline.rank4_table(max_sum)
}

/// A sequence of the kind that the OEIS lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// A300260: R(c,a) by antidiagonals.
    Rank3 {
        /// The largest c + a.
        max_sum: usize,
    },
    /// A300221: the lattices of rank 3 with n elements.
    Rank3Totals {
        /// The largest c + a, which is n - 2.
        max_sum: usize,
    },
    /// The lattices of rank 4 with n elements.
    Rank4Totals {
        /// The largest c + m + a, which is n - 2.
        max_sum: usize,
    },
    /// A278691: the graded lattices of any rank with n elements.
    Graded {
        /// The largest n, up to 25.
        elements: usize,
    },
    /// A001200: the linear spaces on n points, up to isomorphism.
    LinearSpaces {
        /// The largest n, up to 16.
        points: usize,
    },
    /// A056642: the linear spaces on n labelled points.
    LabelledLinearSpaces {
        /// The largest n, up to 16.
        points: usize,
    },
}

impl Table {
    /// The number of its first term, as in the OEIS.
    pub fn offset(self) -> usize {
        usize::from(!matches!(self, Self::LinearSpaces { .. }))
    }
}

/// The terms of `table`, from its [offset](Table::offset) on.
pub fn table(pipeline: &Pipeline<'_>, table: Table) -> Result<Vec<BigUint>, Error> {
    let from_1 =
        |elements, rank| totals(pipeline, elements, rank).map(|mut totals| totals.split_off(1));
    let spaces = |points| pipeline.linear_spaces(points).map(Vec::into_iter);
    Ok(match table {
        Table::Rank3 { max_sum } => pipeline.antidiagonals(max_sum)?.concat(),
        // A lattice has two elements besides those of its levels.
        Table::Rank3Totals { max_sum } => from_1(max_sum.saturating_add(2), Some(3))?,
        Table::Rank4Totals { max_sum } => from_1(max_sum.saturating_add(2), Some(4))?,
        Table::Graded { elements } => from_1(elements, None)?,
        Table::LinearSpaces { points } => spaces(points)?.map(|[classes, _]| classes).collect(),
        Table::LabelledLinearSpaces { points } => {
            spaces(points)?.skip(1).map(|[_, all]| all).collect()
        }
    })
}
