//! Counts, lists and draws of the semimodular, modular, distributive or geometric lattices alone. Each function is that
//! of the same name at the root of this crate, for one [`LatticeClass`].
//!
//! ```
//! use rank3::{LatticeClass, Pipeline, in_class};
//!
//! let pipeline = Pipeline::default();
//! assert_eq!(in_class::totals(&pipeline, LatticeClass::Modular, 12, None)?[12], 766u32.into());
//!
//! // The Fano plane, and a line with one more point.
//! let sizes = [7u8.into(), 7u8.into()];
//! assert_eq!(in_class::value(&pipeline, LatticeClass::Geometric, &sizes)?, 2u8.into());
//! # Ok::<(), rank3::Error>(())
//! ```

use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_aggregator::{Extent, OpenSizes};
use rank3_core::{Error, GradedLattice, LatticeClass};
use rank3_lattices::{Lattices, Population, Selection};
use rank3_solver::{Counts, Question};

use crate::counts::{counts, number, totals_from_0};
use crate::pipeline::Pipeline;

/// The number of lattices of `class` whose levels have these `sizes`.
pub fn value(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    sizes: &[BigUint],
) -> Result<BigUint, Error> {
    number(pipeline, &Question::Value(sizes.to_vec(), Some(class)))
}

/// The counts for the sizes 1 to `last` of the open level, which is at most 64.
pub fn counts_by_sizes(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    sizes: &OpenSizes,
    last: u64,
) -> Result<Counts, Error> {
    counts(pipeline, &Question::Counts { sizes: sizes.clone(), last, class: Some(class) })
}

/// The numbers of lattices of `class` with 0 to `elements` elements: of this `rank`, or of all.
pub fn totals(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    elements: usize,
    rank: Option<usize>,
) -> Result<Vec<BigUint>, Error> {
    totals_from_0(pipeline, elements, rank, Some(class))
}

/// Hands `visit` the lattices of `class` with these level `sizes`, until that breaks. Gives what it broke with.
/// They have no index.
pub fn each_lattice<B>(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    sizes: &[usize],
    selection: Selection,
    visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let population = Population::Sizes(sizes.to_vec(), Some(class));
    Lattices::new(population, selection, None)?.each(pipeline.context(), visit)
}

/// The same for those with so many `elements`: of this `rank`, or of all.
pub fn each_lattice_by_elements<B>(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    elements: usize,
    rank: Option<usize>,
    selection: Selection,
    visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let population = Population::Elements(Extent { elements, rank, class: Some(class) });
    Lattices::new(population, selection, None)?.each(pipeline.context(), visit)
}
