//! The parameters that a run folder is bound to, and its manifest.

use std::fmt;

use rank3_core::{Part, pair_count};
use serde::{Deserialize, Serialize};

use super::Request;
use crate::error::{Error, Result, shown};
use crate::inputs::Input;
use crate::listing::default_parts;
use crate::settings::{GeneratorKind, MAX_PARTS, Method, Settings};
use crate::store::checksum::{Unsealed, seal, unseal};
use crate::store::sources::Source;

const KIND: &str = "run";
/// Above this, listing takes long and the direct method no time.
const LAST_LISTED: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "origin", rename_all = "lowercase")]
pub(super) enum Origin {
    Direct,
    Archives,
    Generator { generator: GeneratorKind, fused: bool },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Plan {
    pub(super) coatoms: usize,
    #[serde(flatten)]
    pub(super) origin: Origin,
    pub(super) parts: u64,
    /// The user's files, for telling runs apart. Their censuses go by content.
    pub(super) inputs: Vec<String>,
}

/// What one job of stage 1 lists.
#[derive(Clone, Debug)]
pub(super) struct Shard {
    pub(super) part: Part,
    /// genbgL takes one r at a time.
    pub(super) connectors: Option<usize>,
    /// The file name without its ending. It spells out the plan, for when the manifest is lost.
    pub(super) name: String,
    pub(super) source: Source,
}

impl Plan {
    /// `existing` is what the folder holds. It decides the number of parts, unless the settings do.
    pub(super) fn new(
        settings: &Settings,
        request: &Request,
        inputs: &[Input],
        in_parts: bool,
        existing: Option<&Self>,
    ) -> Result<Self> {
        let coatoms = request.coatoms;
        let origin = match settings.method {
            _ if !request.files.is_empty() => Origin::Archives,
            Method::Direct if in_parts => {
                return Err(Error::new(
                    "the direct method does not run in parts\n  Use --method graphs.",
                ));
            }
            Method::Direct => Origin::Direct,
            Method::Auto if coatoms > LAST_LISTED && !in_parts => Origin::Direct,
            _ => Origin::Generator { generator: settings.generator, fused: settings.fused },
        };
        let parts = match (origin, settings.parts, existing) {
            (Origin::Direct, ..) => 1,
            (_, 1..=MAX_PARTS, _) => settings.parts,
            (_, 1.., _) => return Err(Error::new(format!("a run has at most {MAX_PARTS} parts"))),
            (Origin::Archives, 0, existing)
                if existing.is_none_or(|plan| plan.inputs.len() != inputs.len()) =>
            {
                (inputs.len() as u64).clamp(1, 1000)
            }
            (_, 0, Some(existing)) if existing.origin == origin => existing.parts,
            // Each part of genbgL repeats the top of its search, and it splits by r already.
            (Origin::Generator { generator: GeneratorKind::Genbgl, .. }, ..)
                if coatoms <= LAST_LISTED =>
            {
                default_parts(coatoms).div_ceil(8)
            }
            _ => default_parts(coatoms),
        };
        let name = |input: &Input| match input.size {
            Some(_) => shown(&input.path.canonicalize().unwrap_or_else(|_| input.path.clone())),
            None => "a pipe".to_owned(),
        };
        let mut inputs: Vec<String> = inputs.iter().map(name).collect();
        inputs.sort_unstable();
        Ok(Self { coatoms, origin, parts, inputs })
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        seal(KIND, (serde_json::to_string_pretty(self).expect("plain data") + "\n").as_bytes())
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> std::result::Result<Self, Unsealed> {
        let plan: Self =
            serde_json::from_slice(unseal(KIND, bytes)?).map_err(|_| Unsealed::Newer)?;
        let in_range = (1..=rank3_core::MAX_COATOMS).contains(&plan.coatoms)
            && (1..=MAX_PARTS).contains(&plan.parts);
        in_range.then_some(plan).ok_or(Unsealed::Newer)
    }

    /// Whether stage 1 leaves graphs.
    pub(super) fn keeps_graphs(&self) -> bool {
        matches!(self.origin, Origin::Generator { fused: false, .. })
    }

    /// The shards of one part, or of all.
    pub(super) fn shards(&self, only: Option<Part>) -> Vec<Shard> {
        let Origin::Generator { generator, .. } = self.origin else { return Vec::new() };
        let (coatoms, parts, pairs) = (self.coatoms, self.parts, pair_count(self.coatoms));
        let mut each: Vec<Option<usize>> = match generator {
            GeneratorKind::Internal => vec![None],
            GeneratorKind::Genbgl => (0..=pairs).map(Some).collect(),
        };
        // The long jobs are in the middle, and should not come last.
        each.sort_by_key(|r| r.map(|r| r.abs_diff(pairs * 3 / 5)));
        let shard = |connectors: Option<usize>, part: Part| {
            let r = connectors.map_or(String::new(), |r| format!("-r{r:02}"));
            let width = parts.ilog10() as usize + 1;
            let name = format!("c{coatoms}-{generator}{r}-{:0width$}of{parts}", part.residue());
            Shard {
                part,
                connectors,
                name,
                source: Source::Part { generator: generator.to_string(), part, connectors },
            }
        };
        let chosen: Vec<Part> = only.map_or_else(|| Part::all(parts).collect(), |part| vec![part]);
        each.iter().flat_map(|&r| chosen.iter().map(move |&part| shard(r, part))).collect()
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        write!(f, "c = {}, ", self.coatoms)?;
        match self.origin {
            Origin::Direct => write!(f, "direct method"),
            Origin::Archives => {
                write!(f, "{}", plural(self.inputs.len() as u64, "given file"))?;
                let more = if self.inputs.len() > 1 { ", ..." } else { "" };
                self.inputs.first().map_or(Ok(()), |first| write!(f, " ({first}{more})"))
            }
            Origin::Generator { generator, fused } => {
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
