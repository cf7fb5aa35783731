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
use rank3_aggregator::OpenSizes;
use rank3_core::{GradedLattice, LatticeClass};
use rank3_pipeline::{Counts, Error, Extent, Lattices, Pipeline, Population, of_rank};

use crate::lattices::Selection;

/// The number of lattices of `class` whose levels have these `sizes`.
pub fn value(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    sizes: &[BigUint],
) -> Result<BigUint, Error> {
    pipeline.value_in_class(class, sizes)
}

/// The counts for the sizes 1 to `last` of the open level, which is at most 64.
pub fn counts_by_sizes(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    sizes: &OpenSizes,
    last: u64,
) -> Result<Counts, Error> {
    pipeline.counts_in_class(class, sizes, last)
}

/// The numbers of lattices of `class` with 0 to `elements` elements: of this `rank`, or of all.
pub fn totals(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    elements: usize,
    rank: Option<usize>,
) -> Result<Vec<BigUint>, Error> {
    Ok(of_rank(&pipeline.totals(elements, rank, Some(class))?, rank))
}

/// The same by rank: entry `[n][rank]`, for each rank below n.
pub fn totals_by_rank(
    pipeline: &Pipeline<'_>,
    class: LatticeClass,
    elements: usize,
) -> Result<Vec<Vec<BigUint>>, Error> {
    pipeline.totals(elements, None, Some(class))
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
    pipeline.each_lattice(&Lattices::new(population, selection.choice(), None)?, visit)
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
    pipeline.each_lattice(&Lattices::new(population, selection.choice(), None)?, visit)
}
