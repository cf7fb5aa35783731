//! The lattices themselves, and the indices of those of rank 3.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_aggregator::Extent;
use rank3_core::{Error, GradedLattice, Lattice};
use rank3_lattices::{Lattices, Population, Selection};

use crate::pipeline::Pipeline;

/// Hands `visit` the selected lattices with these level `sizes`, in any rank, until that breaks.
/// Gives what it broke with.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let pipeline = rank3::Pipeline::default();
/// let mut covers = Vec::new();
/// rank3::each_lattice(&pipeline, &[1, 17, 1], rank3::Selection::All, |lattice| {
///     covers.push(lattice.hasse_diagram().count());
///     ControlFlow::<()>::Continue(())
/// })?;
/// assert_eq!(covers, [1 + 17 + 17 + 1]);
/// # Ok::<(), rank3::Error>(())
/// ```
pub fn each_lattice<B>(
    pipeline: &Pipeline<'_>,
    sizes: &[usize],
    selection: Selection,
    visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let population = Population::Sizes(sizes.to_vec(), None);
    Lattices::new(population, selection, None)?.each(pipeline.context(), visit)
}

/// The same for the lattices with so many `elements`: those of this `rank`, or of all. They have no index.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let pipeline = rank3::Pipeline::default();
/// let mut ranks = Vec::new();
/// rank3::each_lattice_by_elements(&pipeline, 5, None, rank3::Selection::All, |lattice| {
///     ranks.push(lattice.rank());
///     ControlFlow::<()>::Continue(())
/// })?;
/// ranks.sort();
/// assert_eq!(ranks, [2, 3, 3, 4]);
/// # Ok::<(), rank3::Error>(())
/// ```
pub fn each_lattice_by_elements<B>(
    pipeline: &Pipeline<'_>,
    elements: usize,
    rank: Option<usize>,
    selection: Selection,
    visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let population = Population::Elements(Extent { elements, rank, class: None });
    Lattices::new(population, selection, None)?.each(pipeline.context(), visit)
}

/// The index of `lattice`. Two of one size are isomorphic exactly if their indices are equal.
///
/// Hasse diagrams come and go as graphs of [`petgraph`](crate::petgraph):
///
/// ```
/// use rank3::petgraph::graph::DiGraph;
/// use rank3::{Lattice, Pipeline, Selection};
///
/// // The subsets of three things, each under those with one more.
/// let covers = (0..8).flat_map(|set| [1, 2, 4].map(|thing| (set, set | thing)));
/// let cube = DiGraph::<(), ()>::from_edges(covers.filter(|(lower, upper)| lower != upper));
/// let pipeline = Pipeline::default();
/// let index = rank3::index(&pipeline, &Lattice::from_petgraph(&cube)?)?;
///
/// let diagram = |ours: &rank3::GradedLattice| std::ops::ControlFlow::Break(ours.to_petgraph());
/// let ours = rank3::each_lattice(&pipeline, &[3, 3], Selection::Index(index), diagram)?.unwrap();
/// assert!(rank3::petgraph::algo::is_isomorphic(&ours, &cube));
/// # Ok::<(), rank3::Error>(())
/// ```
pub fn index(pipeline: &Pipeline<'_>, lattice: &Lattice) -> Result<BigUint, Error> {
    rank3_lattices::index(pipeline.context(), lattice)
}
