//! Level sizes that no lattice has, by a theorem.

use crate::LatticeClass;

/// Whether it takes no search to see that no lattice of `class` has these `sizes`. A size that does not fit is given as
/// `usize::MAX`.
pub fn are_ruled_out(sizes: &[usize], class: Option<LatticeClass>) -> bool {
    let rank = sizes.len() + 1;
    // Each size with the rank of its level, counted from that end.
    let from_atoms = || sizes.iter().copied().rev().zip(1..);
    let from_coatoms = || sizes.iter().copied().zip(1..);
    let (Some(&coatoms), Some(&atoms)) = (sizes.first(), sizes.last()) else { return false };
    sizes.contains(&0)
        || match class {
            // A basis spans a Boolean lattice, and an element of rank k is a join of k atoms. No level is narrower than
            // that of the atoms (C. Greene, 1970).
            Some(LatticeClass::Geometric) => from_atoms()
                .any(|(size, k)| size < atoms.max(binomial(rank, k)) || size > binomial(atoms, k)),
            // It is a sublattice of the Boolean lattice of its rank, and its atoms span a Boolean one, as do its coatoms.
            Some(class @ LatticeClass::Distributive) => {
                from_atoms().any(|(size, k)| size < binomial(atoms, k) || size > binomial(rank, k))
                    || from_coatoms().any(|(size, k)| size < binomial(coatoms, k))
                    || sizes
                        .split(|&size| size == 1)
                        .any(|storey| matches!(storey, &[atoms] if !class.has_rank_2(atoms)))
            }
            _ => false,
        }
}

/// C(`n`, `k`), or `usize::MAX` if that is less.
fn binomial(n: usize, k: usize) -> usize {
    let Some(others) = n.checked_sub(k) else { return 0 };
    // The terms grow, and each product is below 2^128.
    let next =
        |term: usize, i: usize| usize::try_from(term as u128 * (n - i) as u128 / (i as u128 + 1));
    (0..k.min(others)).try_fold(1, next).unwrap_or(usize::MAX)
}
