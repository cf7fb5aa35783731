//! Which counts a series holds.

/// The sequences of ranks 3 and 4 that have names. [`OpenSizes`](crate::OpenSizes) says the same
/// in any rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sequence {
    /// R(c,a), by a.
    Rank3 {
        /// c.
        coatoms: usize,
    },
    /// R(c,m,a), by a.
    Rank4ByAtoms {
        /// c.
        coatoms: usize,
        /// m.
        middle: usize,
    },
    /// R(c,m,a), by m.
    Rank4ByMiddle {
        /// c.
        coatoms: usize,
        /// a.
        atoms: usize,
    },
    /// Any other, which only its [`OpenSizes`](crate::OpenSizes) can name. It cannot be asked for.
    Other,
}

impl Sequence {
    /// The number of coatoms, or 0 for [`Self::Other`].
    pub fn coatoms(self) -> usize {
        match self {
            Self::Rank3 { coatoms }
            | Self::Rank4ByAtoms { coatoms, .. }
            | Self::Rank4ByMiddle { coatoms, .. } => coatoms,
            Self::Other => 0,
        }
    }
}
