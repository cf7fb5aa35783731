//! How the graphs of a run are divided into shards. Begun runs rest on every number here.

use rank3_core::{MAX_COATOMS, Part, pair_count};

/// Below these, genbgL lists all graphs of one r in a few seconds.
const FIRST_SLOW_COATOMS: usize = 8;
const FIRST_SLOW_CONNECTORS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Our generator deals out its subtrees.
    Internal,
    /// Each r goes to all parts, which genbgL tells apart two connectors before the end. So each walks
    /// nearly the whole tree. Only runs of one part, and those begun this way, use it.
    GenbglLate,
    /// A quick r goes whole to one part. For any other, genbgL tells the parts apart near its root.
    GenbglEarly,
}

impl Split {
    /// For the names of shards, and the sources of censuses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Internal => "internal",
            Self::GenbglLate => "genbgl",
            Self::GenbglEarly => "genbglx",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Internal, Self::GenbglLate, Self::GenbglEarly]
            .into_iter()
            .find(|split| split.name() == name)
    }

    /// The number of connectors of each shard, or `None` for all.
    pub fn connectors(self, coatoms: usize) -> Vec<Option<usize>> {
        match self {
            Self::Internal => vec![None],
            _ => (0..=pair_count(coatoms.min(MAX_COATOMS))).map(Some).collect(),
        }
    }

    /// Whether the graphs with this number of connectors are one shard.
    pub fn keeps_whole(self, coatoms: usize, connectors: Option<usize>) -> bool {
        self == Self::GenbglEarly
            && (coatoms < FIRST_SLOW_COATOMS || connectors < Some(FIRST_SLOW_CONNECTORS))
    }

    /// Whether `part` has a shard with this number of connectors.
    pub fn has_shard(self, coatoms: usize, connectors: Option<usize>, part: Part) -> bool {
        !self.keeps_whole(coatoms, connectors)
            || connectors.unwrap_or(0) as u64 % part.modulus() == part.residue()
    }

    /// What genbgL is told after its flags, for one shard.
    pub fn genbgl_arguments(self, coatoms: usize, connectors: usize, part: Part) -> Vec<String> {
        let whole = self.keeps_whole(coatoms, Some(connectors));
        // Every part lists all graphs with up to this many connectors. One more would cost four
        // times as much, and one less would make the parts twice as uneven.
        let level = if coatoms == FIRST_SLOW_COATOMS { 7 } else { 8 };
        // -X moves that level from its usual place. genbgL's help omits it.
        let shift =
            (self == Self::GenbglEarly && !whole).then(|| format!("-X-{}", connectors - 2 - level));
        let part = if whole { Part::WHOLE } else { part };
        shift
            .into_iter()
            .chain([coatoms.to_string(), connectors.to_string(), part.to_string()])
            .collect()
    }
}
