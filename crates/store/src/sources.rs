//! Where the graphs of a census came from, so that none is counted twice.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use rank3_context::MAX_PARTS;
use rank3_core::{Error, Part, Result};

use crate::split::{Shard, Split};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A file or stream with this SHA-256.
    File(String),
    /// A shard of the split of this name, which may be one that only a later release knows.
    Part { split: String, part: Part, connectors: Option<usize> },
}

impl From<Shard> for Source {
    fn from(shard: Shard) -> Self {
        Self::Part { split: shard.split.name(), part: shard.part, connectors: shard.connectors }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(checksum) => write!(f, "file {checksum}"),
            Self::Part { split, part, connectors: None } => write!(f, "part {part} {split}"),
            Self::Part { split, part, connectors: Some(r) } => {
                write!(f, "part {part} {split} r={r}")
            }
        }
    }
}

impl Source {
    pub fn parse(text: &str) -> Option<Self> {
        let (part, split, connectors) = match text.split(' ').collect::<Vec<_>>()[..] {
            ["file", checksum] => return Some(Self::File(checksum.to_owned())),
            ["part", part, split] => (part, split, None),
            ["part", part, split, r] => (part, split, Some(r.strip_prefix("r=")?.parse().ok()?)),
            _ => return None,
        };
        Some(Self::Part { split: split.to_owned(), part: part.parse().ok()?, connectors })
    }

    /// What all the parts of one split have in common.
    pub fn split(&self) -> Option<(&str, u64, bool)> {
        let Self::Part { split, part, connectors } = self else { return None };
        Some((split, part.modulus(), connectors.is_some()))
    }
}

/// All `sources` in order, unless one stands twice or they have parts of two splits. Each comes with who brought it.
pub fn disjoint_union(sources: &[(&Source, &str)]) -> Result<Vec<Source>> {
    let mut seen = BTreeMap::new();
    let mut first_part = None;
    for &(source, holder) in sources {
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
    Ok(seen.into_keys().cloned().collect())
}

/// The parts that the split of `sources` has and `sources` lack; at most the first hundred.
pub fn missing_parts(sources: &[Source], coatoms: usize) -> Vec<Source> {
    let Some((name, modulus, _)) = sources.iter().find_map(Source::split) else { return vec![] };
    let Some(split) = Split::named(name) else { return vec![] };
    let present: BTreeSet<&Source> = sources.iter().collect();
    let parts = Part::all(modulus).take(MAX_PARTS as usize);
    let all = parts.flat_map(|part| split.shards(coatoms, part)).map(Source::from);
    all.filter(|source| !present.contains(source)).take(100).collect()
}
