//! The classes of graded lattices that can be asked for.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// A class of finite lattices, all of which are graded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum LatticeClass {
    /// Upper semimodular: any two elements that cover a third are covered by a fourth. OEIS A229202.
    Semimodular,
    /// The duals of those.
    LowerSemimodular,
    /// Both upper and lower semimodular. OEIS A006981.
    Modular,
    /// Meets distribute over joins. OEIS A006982.
    Distributive,
    /// Upper semimodular, and each element is a join of atoms. OEIS A281574.
    Geometric,
}

impl LatticeClass {
    /// All classes.
    pub const ALL: &[Self] = &[
        Self::Semimodular,
        Self::LowerSemimodular,
        Self::Modular,
        Self::Distributive,
        Self::Geometric,
    ];

    /// As the command spells it, such as `lower-semimodular`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Semimodular => "semimodular",
            Self::LowerSemimodular => "lower-semimodular",
            Self::Modular => "modular",
            Self::Distributive => "distributive",
            Self::Geometric => "geometric",
        }
    }

    /// Whether it has the dual of each of its lattices.
    pub fn has_duals(self) -> bool {
        matches!(self, Self::Modular | Self::Distributive)
    }
}

#[doc(hidden)]
impl LatticeClass {
    /// Whether it has the lattices that stand one on top of another of its lattices.
    pub fn has_stacks(self) -> bool {
        self != Self::Geometric
    }

    /// Whether it has the lattice of rank 2 with so many `atoms`, which are two or more.
    pub fn has_rank_2(self, atoms: usize) -> bool {
        atoms == 2 || self != Self::Distributive
    }
}

impl fmt::Display for LatticeClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Reads a [name](LatticeClass::name) in upper or lower case, with or without its hyphen, which may also
/// be `_` or a space. `upper-semimodular` is `semimodular`.
impl FromStr for LatticeClass {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let letters = |text: &str| text.trim().replace(['-', '_', ' '], "").to_ascii_lowercase();
        let given = letters(text);
        if given == "uppersemimodular" {
            return Ok(Self::Semimodular);
        }
        let class = Self::ALL.iter().copied().find(|class| letters(class.name()) == given);
        let all = "semimodular, lower-semimodular, modular, distributive and geometric";
        class.ok_or_else(|| Error::input(format!("a class is one of {all}")))
    }
}
