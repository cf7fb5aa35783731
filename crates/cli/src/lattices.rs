//! The lattices themselves, and the indices of those of rank 3.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use rank3_core::{GradedLattice, Lattice, Part};
use rank3_pipeline::{Choice, Error, Extent, Lattices, Pipeline, Population};

/// Which of the lattices of one size to give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The one with this index, counted from 1. Only in rank 3.
    Index(BigUint),
    /// Uniform and independent draws without end, which depend on this random seed alone. Where the lattices
    /// have an index, they are the same in every release.
    Random(u64),
    /// All. In rank 3 they come by index.
    All,
    /// One part of all. In rank 3, those whose index less 1 is the part's RES, modulo its MOD.
    Part(Part),
}

impl Selection {
    pub(crate) fn choice(self) -> Choice {
        match self {
            Self::Index(index) => Choice::Index(index),
            Self::Random(random_seed) => Choice::Random(random_seed),
            Self::All => Choice::Part(Part::WHOLE),
            Self::Part(part) => Choice::Part(part),
        }
    }
}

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
    pipeline.each_lattice(
        &Lattices::new(Population::Sizes(sizes.to_vec(), None), selection.choice(), None)?,
        visit,
    )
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
    pipeline.each_lattice(&Lattices::new(population, selection.choice(), None)?, visit)
}

/// Those of rank 3 with at most 9 coatoms or atoms, as an iterator, with their indices. Each is built when it is asked for.
pub fn lattices(
    pipeline: &Pipeline<'_>,
    coatoms: usize,
    atoms: usize,
    selection: Selection,
) -> Result<impl Iterator<Item = Result<(BigUint, Lattice), Error>> + Send + use<>, Error> {
    let mut enumerator = pipeline.enumerator(coatoms, atoms)?;
    let indices = selection.choice().indices(&enumerator);
    Ok(indices.map(move |index| Ok(enumerator.lattice(&index).map(|lattice| (index, lattice))?)))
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
/// let (_, ours) = rank3::lattices(&pipeline, 3, 3, Selection::Index(index))?.next().unwrap()?;
/// assert!(rank3::petgraph::algo::is_isomorphic(&ours.to_petgraph(), &cube));
/// # Ok::<(), rank3::Error>(())
/// ```
pub fn index(pipeline: &Pipeline<'_>, lattice: &Lattice) -> Result<BigUint, Error> {
    pipeline.index(lattice)
}
