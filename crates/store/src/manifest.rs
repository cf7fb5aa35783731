//! The parameters that a run folder is bound to, and the file that holds them.

use std::fmt;
use std::path::Path;

use rank3_context::{GeneratorKind, MAX_PARTS};
use rank3_graded::{Choice, MOST_POINTS};
use serde::{Deserialize, Serialize};

use crate::atomic::read_if_there;
use crate::checksum::{Unsealed, seal, unseal};
use crate::layout::MANIFEST;
use crate::subject::Subject;

const KIND: &str = "run";

/// Where the counts of a run come from, which is its kind.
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

pub enum Manifest {
    Absent,
    Damaged,
    Newer,
    Sound(Parameters),
}

impl Manifest {
    pub fn of(folder: &Path) -> rank3_core::Result<Self> {
        let Some(bytes) = read_if_there(&folder.join(MANIFEST))? else { return Ok(Self::Absent) };
        Ok(match Parameters::from_bytes(&bytes) {
            Ok(parameters) => Self::Sound(parameters),
            Err(Unsealed::Damaged) => Self::Damaged,
            Err(Unsealed::Newer) => Self::Newer,
        })
    }

    pub fn parameters(self) -> Option<Parameters> {
        if let Self::Sound(parameters) = self { Some(parameters) } else { None }
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let parts = plural(self.parts, "part");
        write!(f, "{}, ", self.subject)?;
        match self.origin {
            Origin::Direct { passes: None } => write!(f, "direct method"),
            Origin::Direct { passes: Some(_) } => write!(f, "direct method, {parts}"),
            Origin::Levels | Origin::Shapes => write!(f, "all ranks, {parts}"),
            Origin::Archives => {
                write!(f, "{}", plural(self.inputs.len() as u64, "given file"))?;
                let more = if self.inputs.len() > 1 { ", ..." } else { "" };
                self.inputs.first().map_or(Ok(()), |first| write!(f, " ({first}{more})"))
            }
            Origin::Generator { generator, fused, .. } => {
                let graphs = if fused { "fused" } else { "graphs kept" };
                write!(f, "generator {generator}, {graphs}, {parts}")
            }
        }
    }
}
