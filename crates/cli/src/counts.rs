//! The commonest questions as plain functions.

use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, OpenSizes};
use rank3_core::{Error, LatticeClass};
use rank3_solver::{Answer, Counts, Question};

use crate::pipeline::Pipeline;

const OF_ITS_KIND: &str = "each question has its kind of answer";

/// The number of graded lattices whose levels have these `sizes`: R(c,a) for two sizes, R(c,m,a)
/// for three, and so on.
pub fn value(pipeline: &Pipeline<'_>, sizes: &[BigUint]) -> Result<BigUint, Error> {
    number(pipeline, &Question::Value(sizes.to_vec(), None))
}

/// The counts for the sizes 1 to `last` of the open level: from a series, or else term by term.
pub fn counts_by_sizes(
    pipeline: &Pipeline<'_>,
    sizes: &OpenSizes,
    last: u64,
) -> Result<Counts, Error> {
    counts(pipeline, &Question::Counts { sizes: sizes.clone(), last, class: None })
}

/// The generating function, quasipolynomial and recurrence in the size of the open level.
pub fn formula_by_sizes(pipeline: &Pipeline<'_>, sizes: &OpenSizes) -> Result<ClosedForm, Error> {
    match pipeline.answer(&Question::Formula(sizes.clone()))? {
        Answer::Formula(form) => Ok(Arc::unwrap_or_clone(form)),
        _ => unreachable!("{OF_ITS_KIND}"),
    }
}

/// The numbers of graded lattices with 0 to `elements` elements: of this `rank`, or of all.
pub fn totals(
    pipeline: &Pipeline<'_>,
    elements: usize,
    rank: Option<usize>,
) -> Result<Vec<BigUint>, Error> {
    totals_from_0(pipeline, elements, rank, None)
}

pub(crate) fn number(pipeline: &Pipeline<'_>, question: &Question) -> Result<BigUint, Error> {
    match pipeline.answer(question)? {
        Answer::Number(number) => Ok(number),
        _ => unreachable!("{OF_ITS_KIND}"),
    }
}

pub(crate) fn counts(pipeline: &Pipeline<'_>, question: &Question) -> Result<Counts, Error> {
    match pipeline.answer(question)? {
        Answer::Counts(counts) => Ok(counts),
        _ => unreachable!("{OF_ITS_KIND}"),
    }
}

pub(crate) fn totals_from_0(
    pipeline: &Pipeline<'_>,
    elements: usize,
    rank: Option<usize>,
    class: Option<LatticeClass>,
) -> Result<Vec<BigUint>, Error> {
    match pipeline.answer(&Question::Totals { elements, rank, class })? {
        Answer::Table(rows) => {
            Ok([BigUint::ZERO].into_iter().chain(rows.into_iter().map(|row| row.1)).collect())
        }
        _ => unreachable!("{OF_ITS_KIND}"),
    }
}
