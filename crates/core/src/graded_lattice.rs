//! Graded lattices of any rank.

use num_bigint::BigUint;

use crate::lattice::Lattice;

/// A graded lattice of rank 1 or more, as its Hasse diagram.
///
/// The elements are numbered from 0, level by level from the coatoms to the atoms; then come bottom
/// and top. Two are equal if they have the same sizes and index, and the same covers in the same order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct GradedLattice {
    #[doc(hidden)]
    pub sizes: Vec<usize>,
    /// The covers in which neither bottom nor top has a part.
    #[doc(hidden)]
    pub inner_covers: Vec<(usize, usize)>,
    #[doc(hidden)]
    pub index: Option<BigUint>,
}

impl GradedLattice {
    /// The caller knows that these make a graded lattice.
    #[doc(hidden)]
    pub fn new(sizes: Vec<usize>, inner_covers: Vec<(usize, usize)>) -> Self {
        Self { sizes, inner_covers, index: None }
    }

    /// The caller knows that `lattice` has this `index`.
    #[doc(hidden)]
    pub fn numbered(index: BigUint, lattice: &Lattice) -> Self {
        let coatoms = lattice.coatoms();
        let covers = lattice.covers().iter().map(|&(coatom, atom)| (coatoms + atom, coatom));
        Self { index: Some(index), ..Self::new(vec![coatoms, lattice.atoms()], covers.collect()) }
    }

    /// The sizes of the levels, from the coatoms down to the atoms.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The length of a chain from bottom to top.
    pub fn rank(&self) -> usize {
        self.sizes.len() + 1
    }

    /// Its number among the lattices of its sizes, from 1. Only those of rank 3 have one, unless they were
    /// listed for a class.
    pub fn index(&self) -> Option<&BigUint> {
        self.index.as_ref()
    }

    /// The number of elements, with bottom and top.
    pub fn elements(&self) -> usize {
        self.sizes.iter().sum::<usize>() + 2
    }

    /// Every cover relation, as (lower, upper).
    pub fn hasse_diagram(&self) -> impl Iterator<Item = (usize, usize)> {
        let bottom = self.elements() - 2;
        let top = bottom + 1;
        // In rank 1 the only atom is the top.
        let atoms = self.sizes.last().map_or(top..top + 1, |atoms| bottom - atoms..bottom);
        let coatoms = 0..self.sizes.first().copied().unwrap_or(0);
        let lowest = atoms.map(move |atom| (bottom, atom));
        lowest
            .chain(self.inner_covers.iter().copied())
            .chain(coatoms.map(move |coatom| (coatom, top)))
    }

    /// The same as pairs of a coatom and an atom, if its rank is 3.
    pub fn of_rank_3(&self) -> Option<Lattice> {
        let [coatoms, atoms] = self.sizes[..] else { return None };
        let covers = self.inner_covers.iter().map(|&(atom, coatom)| (coatom, atom - coatoms));
        Some(Lattice::known_to_be_one(coatoms, atoms, covers.collect()))
    }
}
