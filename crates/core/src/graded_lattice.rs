//! Graded lattices of any rank.

use num_bigint::BigUint;

use crate::lattice::Lattice;

/// A graded lattice, as its Hasse diagram.
///
/// The elements are numbered from 0, level by level from the coatoms to the atoms; then come bottom
/// and top, which in rank 0 are one element. Two are equal if they have the same rank, sizes and index,
/// and the same covers in the same order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GradedLattice {
    #[doc(hidden)]
    pub sizes: Vec<usize>,
    /// The covers in which neither bottom nor top has a part.
    #[doc(hidden)]
    pub inner_covers: Vec<(usize, usize)>,
    #[doc(hidden)]
    pub index: Option<BigUint>,
    /// Whether its bottom is its top. Neither that lattice nor the one of rank 1 has any sizes.
    is_trivial: bool,
}

impl From<&Lattice> for GradedLattice {
    fn from(lattice: &Lattice) -> Self {
        let coatoms = lattice.coatoms();
        let covers = lattice.covers().iter().map(|&(coatom, atom)| (coatoms + atom, coatom));
        Self::new(vec![coatoms, lattice.atoms()], covers.collect())
    }
}

impl GradedLattice {
    /// The sizes of the levels, from the coatoms down to the atoms.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The length of a chain from bottom to top.
    #[inline]
    pub fn rank(&self) -> usize {
        self.sizes.len() + usize::from(!self.is_trivial)
    }

    /// Its number among the lattices of its sizes, from 1. Only those of rank 3 with at most 9 coatoms
    /// or atoms have one, and only if they were asked for by their sizes, and in no class.
    pub fn index(&self) -> Option<&BigUint> {
        self.index.as_ref()
    }

    /// The number of elements, with bottom and top.
    #[inline]
    pub fn elements(&self) -> usize {
        self.sizes.iter().sum::<usize>() + 1 + usize::from(!self.is_trivial)
    }

    /// Every cover relation, as (lower, upper).
    #[inline]
    pub fn hasse_diagram(&self) -> impl Iterator<Item = (usize, usize)> {
        let bottom = self.sizes.iter().sum::<usize>();
        let top = bottom + 1;
        // In rank 1 the only atom is the top, and in rank 0 there is none.
        let atoms =
            self.sizes.last().map_or(top..top + self.rank(), |atoms| bottom - atoms..bottom);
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
        Some(Lattice::unchecked(coatoms, atoms, covers.collect()))
    }
}

#[doc(hidden)]
impl GradedLattice {
    /// The caller knows that these make a graded lattice.
    pub fn new(sizes: Vec<usize>, inner_covers: Vec<(usize, usize)>) -> Self {
        Self { sizes, inner_covers, index: None, is_trivial: false }
    }

    /// The lattice of one element.
    pub fn trivial() -> Self {
        Self { is_trivial: true, ..Self::new(Vec::new(), Vec::new()) }
    }

    /// The caller knows that `lattice` has this `index`.
    pub fn numbered(index: BigUint, lattice: &Lattice) -> Self {
        Self { index: Some(index), ..lattice.into() }
    }

    /// The same upside down. Each level keeps the order of its elements, and the index is lost.
    pub fn dual(&self) -> Self {
        let mut dual = Self::trivial();
        self.dual_into(&mut dual);
        dual
    }

    /// Makes `dual` that, in the memory which it has.
    #[inline]
    pub fn dual_into(&self, dual: &mut Self) {
        // The new numbers of the elements borrow the place of the sizes.
        let numbers = &mut dual.sizes;
        numbers.clear();
        let mut after = self.sizes.iter().sum::<usize>();
        for &size in &self.sizes {
            after -= size;
            numbers.extend(after..after + size);
        }
        let turned = |&(lower, upper): &(usize, usize)| (numbers[upper], numbers[lower]);
        dual.inner_covers.clear();
        dual.inner_covers.extend(self.inner_covers.iter().map(turned));
        dual.sizes.clear();
        dual.sizes.extend(self.sizes.iter().rev());
        dual.index = None;
        dual.is_trivial = self.is_trivial;
    }

    /// Puts it on top of `lower`, which is not trivial, so that its bottom is the top of that.
    #[inline]
    pub fn stack_on(&mut self, lower: &Self) {
        debug_assert!(self.index.is_none() && !lower.is_trivial);
        let mut first = 0;
        if !std::mem::take(&mut self.is_trivial) {
            let shared = self.sizes.iter().sum::<usize>();
            first = shared + 1;
            let above = shared - self.sizes.last().unwrap_or(&0)..shared;
            let under = first..first + lower.sizes.first().unwrap_or(&0);
            self.inner_covers.extend(above.map(|atom| (shared, atom)));
            self.inner_covers.extend(under.map(|coatom| (coatom, shared)));
            self.sizes.push(1);
        }
        self.sizes.extend_from_slice(&lower.sizes);
        // Bound: both are elements of the result.
        let moved = |&(u, v): &(usize, usize)| (first.wrapping_add(u), first.wrapping_add(v));
        self.inner_covers.extend(lower.inner_covers.iter().map(moved));
    }

    /// Hands `visit` what [`Self::stack_on`] gives, and is then as it was.
    #[inline]
    pub fn while_on<T>(&mut self, lower: &Self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.sizes.len(), self.inner_covers.len(), self.is_trivial);
        self.stack_on(lower);
        let result = visit(self);
        self.sizes.truncate(before.0);
        self.inner_covers.truncate(before.1);
        self.is_trivial = before.2;
        result
    }
}
