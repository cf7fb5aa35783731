//! Whole lattices: a connection graph with its loners.

/// The rule that a would-be lattice breaks. Coatoms and atoms each count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LatticeError {
    /// There is no atom or no coatom.
    #[error("a lattice of rank 3 has at least one atom and one coatom")]
    Empty,
    /// A cover relation names an element that does not exist, or is repeated.
    #[error("the relation between coatom {0} and atom {1} is out of range or repeated")]
    BadCover(usize, usize),
    /// This coatom covers no atom.
    #[error("every coatom must cover an atom, and coatom {0} covers none")]
    BareCoatom(usize),
    /// This atom lies under no coatom.
    #[error("every atom must lie under a coatom, and atom {0} lies under none")]
    BareAtom(usize),
    /// Two coatoms cover the same two atoms.
    #[error("two coatoms cover the same two atoms, so they have no meet")]
    NoMeet,
}

/// A graded lattice of rank 3, as the cover relations between its coatoms and its atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lattice {
    coatoms: usize,
    atoms: usize,
    covers: Vec<(usize, usize)>,
}

/// Two coatoms and two atoms that both cover, if there are such among these pairs (coatom, atom).
pub fn square(
    coatoms: usize,
    atoms: usize,
    covers: &[(usize, usize)],
) -> Option<([usize; 2], [usize; 2])> {
    // The condition is self-dual, and the smaller side has few pairs.
    if coatoms > atoms {
        let turned: Vec<_> = covers.iter().map(|&(coatom, atom)| (atom, coatom)).collect();
        return square(atoms, coatoms, &turned).map(|(lower, upper)| (upper, lower));
    }
    let mut by_atom = covers.to_vec();
    let mut by_coatom = covers.to_vec();
    by_atom.sort_by_key(|cover| cover.1);
    by_coatom.sort_unstable();
    // For each other coatom, the last coatom that had an atom in common with it, and that atom.
    let mut shared = vec![None; coatoms];
    for (coatom, atom) in by_coatom {
        let above = &by_atom[by_atom.partition_point(|cover| cover.1 < atom)..];
        for &(other, _) in
            above.iter().take_while(|cover| cover.1 == atom).filter(|cover| cover.0 > coatom)
        {
            if let Some((_, earlier)) =
                shared[other].replace((coatom, atom)).filter(|last| last.0 == coatom)
            {
                return Some(([coatom, other], [earlier, atom]));
            }
        }
    }
    None
}

impl Lattice {
    /// The lattice with these pairs (coatom, atom), or the rule that they break.
    pub fn new(
        coatoms: usize,
        atoms: usize,
        mut covers: Vec<(usize, usize)>,
    ) -> Result<Self, LatticeError> {
        if coatoms == 0 || atoms == 0 {
            return Err(LatticeError::Empty);
        }
        covers.sort_unstable_by_key(|&(coatom, atom)| (atom, coatom));
        for (i, &(coatom, atom)) in covers.iter().enumerate() {
            if coatom >= coatoms || atom >= atoms || covers.get(i + 1) == Some(&(coatom, atom)) {
                return Err(LatticeError::BadCover(coatom, atom));
            }
        }
        let first_missing = |count: usize, side: fn(&(usize, usize)) -> usize| {
            // With more elements than relations, one of the first few is already bare.
            let mut seen = vec![false; count.min(covers.len() + 1)];
            for element in covers.iter().map(side) {
                if let Some(seen) = seen.get_mut(element) {
                    *seen = true;
                }
            }
            seen.iter().position(|&seen| !seen)
        };
        if let Some(coatom) = first_missing(coatoms, |cover| cover.0) {
            return Err(LatticeError::BareCoatom(coatom));
        }
        if let Some(atom) = first_missing(atoms, |cover| cover.1) {
            return Err(LatticeError::BareAtom(atom));
        }
        match square(coatoms, atoms, &covers) {
            Some(_) => Err(LatticeError::NoMeet),
            None => Ok(Self { coatoms, atoms, covers }),
        }
    }

    /// The same, for pairs that keep the rules.
    pub(crate) fn known_to_be_one(
        coatoms: usize,
        atoms: usize,
        mut covers: Vec<(usize, usize)>,
    ) -> Self {
        covers.sort_unstable_by_key(|&(coatom, atom)| (atom, coatom));
        Self { coatoms, atoms, covers }
    }

    /// The number of coatoms.
    pub fn coatoms(&self) -> usize {
        self.coatoms
    }

    /// The number of atoms.
    pub fn atoms(&self) -> usize {
        self.atoms
    }

    /// The pairs (coatom, atom) in which the coatom covers the atom, by atom and then by coatom.
    pub fn covers(&self) -> &[(usize, usize)] {
        &self.covers
    }

    /// The pairs of [`Self::covers`], one slice for each atom.
    pub fn covers_by_atom(&self) -> impl Iterator<Item = &[(usize, usize)]> {
        self.covers.chunk_by(|one, next| one.1 == next.1)
    }

    /// Every cover relation, as (lower, upper). The coatoms are numbered first, then the atoms, the
    /// bottom and the top.
    #[doc(hidden)]
    pub fn hasse_diagram(&self) -> impl Iterator<Item = (usize, usize)> {
        let coatoms = self.coatoms;
        let bottom = self.coatoms + self.atoms;
        let middle = self.covers.iter().map(move |&(coatom, atom)| (coatoms + atom, coatom));
        let lowest = (coatoms..bottom).map(move |atom| (bottom, atom));
        lowest.chain(middle).chain((0..coatoms).map(move |coatom| (coatom, bottom + 1)))
    }

    /// The lattice upside down.
    pub fn dual(&self) -> Self {
        let mut covers = self.covers.clone();
        covers.sort_unstable();
        Self {
            coatoms: self.atoms,
            atoms: self.coatoms,
            covers: covers.into_iter().map(|(coatom, atom)| (atom, coatom)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_has_its_error() {
        let build = |c, a, covers: &[_]| Lattice::new(c, a, covers.to_vec()).unwrap_err();
        assert_eq!(build(0, 1, &[]), LatticeError::Empty);
        assert_eq!(build(1, 1, &[(0, 1)]), LatticeError::BadCover(0, 1));
        assert_eq!(build(1, 1, &[(0, 0), (0, 0)]), LatticeError::BadCover(0, 0));
        assert_eq!(build(usize::MAX, 1, &[(0, 0)]), LatticeError::BareCoatom(1));
        assert_eq!(build(1, 2, &[(0, 1)]), LatticeError::BareAtom(0));
        let square = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)];
        assert_eq!(build(2, 2, &square[..4]), LatticeError::NoMeet);
        assert_eq!(build(3, 2, &square), LatticeError::NoMeet);
    }
}
