//! Where the graphs of a census came from, so that none is counted twice.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use rank3_context::MAX_PARTS;
use rank3_core::{Error, Part, Result};

use crate::split::Split;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A file or stream with this SHA-256.
    File(String),
    /// A part of what a generator lists, for one number of connectors or for all.
    Part { generator: String, part: Part, connectors: Option<usize> },
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(checksum) => write!(f, "file {checksum}"),
            Self::Part { generator, part, connectors: None } => {
                write!(f, "part {part} {generator}")
            }
            Self::Part { generator, part, connectors: Some(r) } => {
                write!(f, "part {part} {generator} r={r}")
            }
        }
    }
}

impl Source {
    pub fn parse(text: &str) -> Option<Self> {
        let part = |part: &str, generator: &str, connectors| {
            Some(Self::Part {
                generator: generator.to_owned(),
                part: part.parse().ok()?,
                connectors,
            })
        };
        match text.split(' ').collect::<Vec<_>>()[..] {
            ["file", checksum] => Some(Self::File(checksum.to_owned())),
            ["part", number, generator] => part(number, generator, None),
            ["part", number, generator, r] => {
                part(number, generator, Some(r.strip_prefix("r=")?.parse().ok()?))
            }
            _ => None,
        }
    }

    /// What all the parts of one split have in common.
    pub fn split(&self) -> Option<(&str, u64, bool)> {
        match self {
            Self::File(_) => None,
            Self::Part { generator, part, connectors } => {
                Some((generator, part.modulus(), connectors.is_some()))
            }
        }
    }
}

/// Refuses a source that stands twice, and parts of two splits. Each comes with who brought it.
pub(crate) fn check_disjoint<'a>(
    sources: impl Iterator<Item = (&'a Source, &'a str)>,
) -> Result<()> {
    let mut seen = BTreeMap::new();
    let mut first_part = None;
    for (source, holder) in sources {
        if let Some(earlier) = seen.insert(source, holder) {
            let fault = match source {
                Source::File(_) => "the same graphs are given twice:".to_owned(),
                _ => format!("{source} is repeated: it is given twice,"),
            };
            let message = format!("{fault} in {earlier} and in {holder}");
            return Err(Error::input(message).with_hint("Leave one out."));
        }
        if source.split().is_some() {
            let &mut (first, earlier) = first_part.get_or_insert((source, holder));
            if first.split() != source.split() {
                let message = format!(
                    "{holder} holds {source}, which is foreign to the split of {earlier} ({first})"
                );
                let hint = "Parts of different splits overlap. Give the parts of one.";
                return Err(Error::input(message).with_hint(hint));
            }
        }
    }
    Ok(())
}

/// The parts that the split of `sources` has and `sources` lack; at most the first hundred.
pub fn missing_parts(sources: &[Source], coatoms: usize) -> Vec<Source> {
    let split = sources.iter().find_map(Source::split);
    let Some((split, modulus)) =
        split.and_then(|(name, modulus, _)| Some((Split::named(name)?, modulus)))
    else {
        return Vec::new();
    };
    let present: BTreeSet<&Source> = sources.iter().collect();
    let of_part = |part| {
        let each = split
            .connectors(coatoms)
            .into_iter()
            .filter(move |&r| split.has_shard(coatoms, r, part));
        each.map(move |connectors| Source::Part {
            generator: split.name().to_owned(),
            part,
            connectors,
        })
    };
    let parts = Part::all(modulus).take(MAX_PARTS as usize);
    parts.flat_map(of_part).filter(|source| !present.contains(source)).take(100).collect()
}
