//! The parameters that a run folder is bound to, and the file that holds them.

use std::fmt;
use std::path::Path;

use rank3_context::{GeneratorKind, MAX_PARTS};
use rank3_core::LatticeClass;
use rank3_graded::{Choice, MOST_POINTS};
use serde::{Deserialize, Serialize};

use crate::atomic::read_if_there;
use crate::checksum::{Unsealed, seal, unseal};
use crate::layout::MANIFEST;

const KIND: &str = "run";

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

    pub fn class(self) -> Option<LatticeClass> {
        if let Self::InClass { class, .. } = self { Some(class) } else { None }
    }

    /// Whether it has the lattices of all ranks.
    pub fn is_by_elements(self) -> bool {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "origin", rename_all = "lowercase")]
pub enum Origin {
    Direct {
        /// In a run in parts, the number of passes of the identity.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        passes: Option<u64>,
    },
    Archives,
    /// Over all ranks: in a class by descent, and without one by shapes.
    Levels,
    Shapes,
    Generator {
        generator: GeneratorKind,
        fused: bool,
        /// Whether genbgL's parts are told apart near the root.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        early_split: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parameters {
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(flatten)]
    pub origin: Origin,
    pub parts: u64,
    /// The user's files, for telling runs apart. Their censuses go by content.
    pub inputs: Vec<String>,
}

impl Parameters {
    pub fn to_bytes(&self) -> Vec<u8> {
        seal(KIND, 1, (serde_json::to_string_pretty(self).expect("plain data") + "\n").as_bytes())
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, Unsealed> {
        let mut parameters: Self =
            serde_json::from_slice(unseal(KIND, 1, bytes)?).map_err(|_| Unsealed::Newer)?;
        // Shapes are far quicker than what is left of a descent. Its parts have other names, and stay where they are.
        if let (Subject::Graded(_), Origin::Levels) = (parameters.subject, parameters.origin) {
            parameters.origin = Origin::Shapes;
        }
        let most = match parameters.subject {
            Subject::Rank3(_) | Subject::Rank4(_) => rank3_core::MAX_COATOMS,
            Subject::Graded(_) => Choice::Cheapest.most_inner() + 2,
            Subject::InClass { .. } => MOST_POINTS + 2,
        };
        let fits_origin = match parameters.origin {
            Origin::Shapes => matches!(parameters.subject, Subject::Graded(_)),
            origin => parameters.subject.is_by_elements() == (origin == Origin::Levels),
        };
        let in_range = (1..=most).contains(&parameters.subject.number())
            && fits_origin
            && (1..=MAX_PARTS).contains(&parameters.parts)
            && !matches!(parameters.origin, Origin::Direct { passes: Some(passes) } if !passes.is_power_of_two() || passes > 64);
        in_range.then_some(parameters).ok_or(Unsealed::Newer)
    }

    /// Whether stage 1 leaves graphs.
    pub fn keeps_graphs(&self) -> bool {
        matches!(self.origin, Origin::Generator { fused: false, .. })
    }
}

/// What a folder has for a manifest.
pub enum Manifest {
    Absent,
    Damaged,
    Newer,
    Sound(Parameters),
}

impl Manifest {
    pub fn of(folder: &Path) -> rank3_core::Result<Self> {
        Ok(
            match read_if_there(&folder.join(MANIFEST))?.map(|bytes| Parameters::from_bytes(&bytes))
            {
                None => Self::Absent,
                Some(Err(Unsealed::Damaged)) => Self::Damaged,
                Some(Err(Unsealed::Newer)) => Self::Newer,
                Some(Ok(parameters)) => Self::Sound(parameters),
            },
        )
    }

    pub fn parameters(self) -> Option<Parameters> {
        if let Self::Sound(parameters) = self { Some(parameters) } else { None }
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        write!(f, "{}, ", self.subject)?;
        match self.origin {
            Origin::Direct { passes: None } => write!(f, "direct method"),
            Origin::Direct { passes: Some(_) } => {
                write!(f, "direct method, {}", plural(self.parts, "part"))
            }
            Origin::Levels | Origin::Shapes => {
                write!(f, "all ranks, {}", plural(self.parts, "part"))
            }
            Origin::Archives => {
                write!(f, "{}", plural(self.inputs.len() as u64, "given file"))?;
                let more = if self.inputs.len() > 1 { ", ..." } else { "" };
                self.inputs.first().map_or(Ok(()), |first| write!(f, " ({first}{more})"))
            }
            Origin::Generator { generator, fused, .. } => {
                write!(
                    f,
                    "generator {generator}, {}, {}",
                    if fused { "fused" } else { "graphs kept" },
                    plural(self.parts, "part")
                )
            }
        }
    }
}
