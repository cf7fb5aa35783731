//! What a run counts, and the names for that.

use std::fmt;

use rank3_core::LatticeClass;
use serde::{Deserialize, Serialize};

/// What a run counts. Each has a key of its own in the manifest, so that a release which does not
/// know it refuses the folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    /// R(c,a) for this c.
    #[serde(rename = "coatoms")]
    Rank3(usize),
    /// R(c,m,a) for this m.
    #[serde(rename = "middle")]
    Rank4(usize),
    /// All graded lattices with up to this many elements.
    #[serde(rename = "elements")]
    Graded(usize),
    /// Those of a class.
    #[serde(rename = "lattices")]
    InClass {
        /// Which.
        #[serde(with = "by_name")]
        class: LatticeClass,
        /// The most.
        elements: usize,
    },
}

mod by_name {
    use rank3_core::LatticeClass;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(class: &LatticeClass, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(class.name())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<LatticeClass, D::Error> {
        String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
    }
}

impl Subject {
    /// The c, m or n that it is named by.
    pub fn number(self) -> usize {
        match self {
            Self::Rank3(number) | Self::Rank4(number) => number,
            Self::Graded(elements) | Self::InClass { elements, .. } => elements,
        }
    }

    /// The class that it is restricted to, if any.
    pub fn class(self) -> Option<LatticeClass> {
        if let Self::InClass { class, .. } = self { Some(class) } else { None }
    }

    /// Whether it has the lattices of all ranks.
    pub(crate) fn is_by_elements(self) -> bool {
        matches!(self, Self::Graded(_) | Self::InClass { .. })
    }

    /// The number of points of its connection graphs, or 0 if it has none.
    pub fn points(self) -> usize {
        if self.is_by_elements() { 0 } else { self.number() }
    }

    /// The key for its number, in the manifest and the summary.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rank3(_) => "coatoms",
            Self::Rank4(_) => "middle",
            Self::Graded(_) | Self::InClass { .. } => "elements",
        }
    }

    /// The letter for its number, in messages and names.
    pub fn letter(self) -> char {
        match self {
            Self::Rank3(_) => 'c',
            Self::Rank4(_) => 'm',
            Self::Graded(_) | Self::InClass { .. } => 'n',
        }
    }

    /// For folders and files: `c8`, or `modular-n30`.
    pub fn name(self) -> String {
        let class = self.class().map_or(String::new(), |class| format!("{class}-"));
        format!("{class}{}{}", self.letter(), self.number())
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.class().map_or(Ok(()), |class| write!(f, "{class}, "))?;
        write!(f, "{} = {}", self.letter(), self.number())
    }
}
