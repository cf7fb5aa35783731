//! Whole lattices of rank 3: a connection graph with its loners.

use crate::error::{Error, Result};

type Pair = (usize, usize);

/// A graded lattice of rank 3, as the cover relations between its coatoms and its atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lattice {
    coatoms: usize,
    atoms: usize,
    covers: Vec<Pair>,
}

/// Each pair the other way round, and sorted.
fn turned(pairs: &[Pair]) -> Vec<Pair> {
    let mut turned = Vec::from_iter(pairs.iter().map(|&(one, other)| (other, one)));
    turned.sort_unstable();
    turned
}

/// The least number that is not among `numbers`.
fn first_missing(numbers: impl ExactSizeIterator<Item = usize>) -> usize {
    let count = numbers.len();
    let mut seen = vec![false; count];
    numbers.filter(|&number| number < count).for_each(|number| seen[number] = true);
    seen.iter().position(|&seen| !seen).unwrap_or(count)
}

/// Two of `count` points that lie on the same two lines, and those lines. The pairs (point, line) and
/// (line, point) are both sorted.
fn square(count: usize, by_point: &[Pair], by_line: &[Pair]) -> Option<[[usize; 2]; 2]> {
    // For each other point, the last point that had a line in common with it, and that line.
    let mut shared = vec![None; count];
    for &(point, line) in by_point {
        let later = &by_line[by_line.partition_point(|&pair| pair <= (line, point))..];
        for &(_, other) in later.iter().take_while(|pair| pair.0 == line) {
            match shared[other].replace((point, line)) {
                Some((last, earlier)) if last == point => {
                    return Some([[point, other], [earlier, line]]);
                }
                _ => {}
            }
        }
    }
    None
}

impl Lattice {
    /// The lattice with these pairs (coatom, atom), or the rule that they break. Coatoms and atoms each count from 0.
    pub fn new(coatoms: usize, atoms: usize, covers: Vec<Pair>) -> Result<Self> {
        let lattice = Self::unchecked(coatoms, atoms, covers);
        match lattice.broken_rule() {
            Some(rule) => Err(Error::input(format!("not a lattice: {rule}"))),
            None => Ok(lattice),
        }
    }

    pub(crate) fn unchecked(coatoms: usize, atoms: usize, mut covers: Vec<Pair>) -> Self {
        covers.sort_unstable_by_key(|&(coatom, atom)| (atom, coatom));
        Self { coatoms, atoms, covers }
    }

    fn broken_rule(&self) -> Option<String> {
        if self.coatoms == 0 || self.atoms == 0 {
            return Some("a lattice of rank 3 has at least one atom and one coatom".to_owned());
        }
        for (i, &(coatom, atom)) in self.covers.iter().enumerate() {
            let is_repeated = self.covers.get(i + 1) == Some(&(coatom, atom));
            if coatom >= self.coatoms || atom >= self.atoms || is_repeated {
                return Some(format!(
                    "the relation between coatom {coatom} and atom {atom} is out of range or repeated"
                ));
            }
        }
        let coatom = first_missing(self.covers.iter().map(|cover| cover.0));
        let atom = first_missing(self.covers.iter().map(|cover| cover.1));
        if coatom < self.coatoms {
            return Some(format!(
                "every coatom must cover an atom, and coatom {coatom} covers none"
            ));
        }
        if atom < self.atoms {
            return Some(format!(
                "every atom must lie under a coatom, and atom {atom} lies under none"
            ));
        }
        let [p, q, u, v] = self.square()?;
        Some(format!(
            "two coatoms cover the same two atoms, so they have no meet: \
             vertices {p} and {q} are both joined to {u} and {v}"
        ))
    }

    /// Two coatoms, and two atoms that both cover. Here the atoms are numbered after the coatoms.
    pub(crate) fn square(&self) -> Option<[usize; 4]> {
        let by_atom = turned(&self.covers);
        let by_coatom = turned(&by_atom);
        // The condition is self-dual, and the smaller side has few pairs.
        let [[p, q], [u, v]] = match self.coatoms <= self.atoms {
            true => square(self.coatoms, &by_coatom, &by_atom)?,
            false => square(self.atoms, &by_atom, &by_coatom).map(|[uv, pq]| [pq, uv])?,
        };
        Some([p, q, self.coatoms + u, self.coatoms + v])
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
    pub fn covers(&self) -> &[Pair] {
        &self.covers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_has_its_error() {
        let refusal = |c, a, covers: &[_], rule: &str| {
            let error = Lattice::new(c, a, covers.to_vec()).unwrap_err();
            assert!(error.message().contains(rule), "{error}");
        };
        refusal(0, 1, &[], "at least one atom and one coatom");
        refusal(1, 1, &[(0, 1)], "coatom 0 and atom 1 is out of range");
        refusal(1, 1, &[(0, 0), (0, 0)], "coatom 0 and atom 0 is out of range or repeated");
        refusal(usize::MAX, 1, &[(0, 0)], "coatom 1 covers none");
        refusal(1, 2, &[(0, 1)], "atom 0 lies under none");
        let square = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)];
        refusal(2, 2, &square[..4], "0 and 1 are both joined to 2 and 3");
        refusal(3, 2, &square, "0 and 1 are both joined to 3 and 4");
    }
}
