//! How the graphs of a run are divided into shards. Begun runs rest on every number here.

use rank3_context::GeneratorKind;
use rank3_core::{MAX_COATOMS, Part, pair_count};
use rank3_generator::PARTS_VERSION;

use crate::pieces::versioned;

/// Below these, genbgL lists all graphs of one r in a few seconds.
const FIRST_SLOW_COATOMS: usize = 8;
const FIRST_SLOW_CONNECTORS: usize = 10;

/// The shards of two splits overlap, so each split has a name of its own, which its files and censuses bear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Our generator deals out its subtrees, in this version. It can list only those of [`PARTS_VERSION`].
    Internal(u32),
    /// Each r goes to all parts, which genbgL tells apart two connectors before the end. So each walks
    /// nearly the whole tree, and a new run takes this split only if it has one part.
    GenbglLate,
    /// A quick r goes whole to one part. For any other, genbgL tells the parts apart near its root.
    GenbglEarly,
}

/// The graphs that one job of stage 1 lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub split: Split,
    pub coatoms: usize,
    pub part: Part,
    /// genbgL takes one r at a time, and our generator all at once.
    pub connectors: Option<usize>,
}

impl Split {
    pub fn new(generator: GeneratorKind, early: bool) -> Self {
        match generator {
            GeneratorKind::Internal => Self::Internal(PARTS_VERSION),
            GeneratorKind::Genbgl if early => Self::GenbglEarly,
            GeneratorKind::Genbgl => Self::GenbglLate,
        }
    }

    pub fn generator(self) -> GeneratorKind {
        match self {
            Self::Internal(_) => GeneratorKind::Internal,
            Self::GenbglLate | Self::GenbglEarly => GeneratorKind::Genbgl,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Internal(version) => versioned("internal", version),
            Self::GenbglLate => "genbgl".to_owned(),
            Self::GenbglEarly => "genbglx".to_owned(),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let version = name.split_once("-v").map_or(Ok(1), |(_, version)| version.parse()).ok()?;
        let all = [Self::Internal(version), Self::GenbglLate, Self::GenbglEarly];
        all.into_iter().find(|split| split.name() == name)
    }

    /// The shards of one `part`, by their number of connectors.
    pub fn shards(self, coatoms: usize, part: Part) -> Vec<Shard> {
        let shard = |connectors| Shard { split: self, coatoms, part, connectors };
        if let Self::Internal(_) = self {
            return vec![shard(None)];
        }
        let is_here =
            |&r: &usize| !shard(Some(r)).is_whole() || r as u64 % part.modulus() == part.residue();
        (0..=pair_count(coatoms.min(MAX_COATOMS))).filter(is_here).map(Some).map(shard).collect()
    }
}

impl Shard {
    fn is_whole(self) -> bool {
        self.split == Split::GenbglEarly
            && (self.coatoms < FIRST_SLOW_COATOMS || self.connectors < Some(FIRST_SLOW_CONNECTORS))
    }

    /// Which of the graphs with its connectors it has.
    pub fn share(self) -> Part {
        if self.is_whole() { Part::WHOLE } else { self.part }
    }

    /// What genbgL is told, unless the shard is one of our generator.
    pub fn genbgl_arguments(self) -> Option<Vec<String>> {
        let r = self.connectors?;
        let mut arguments = vec!["-d0:2".to_owned(), "-Z1".to_owned()];
        if self.split == Split::GenbglEarly && !self.is_whole() {
            // Every part lists all graphs with up to this many connectors. One more would cost four
            // times as much, and one less would make the parts twice as uneven.
            let level = if self.coatoms == FIRST_SLOW_COATOMS { 7 } else { 8 };
            // -X moves that level from its usual place. genbgL's help omits it.
            arguments.push(format!("-X-{}", r - 2 - level));
        }
        arguments.extend([self.coatoms.to_string(), r.to_string(), self.share().to_string()]);
        Some(arguments)
    }
}

#[cfg(test)]
mod tests {
    use super::Split;

    #[test]
    fn each_version_of_our_split_has_its_own_name() {
        for (version, name) in [(1, "internal"), (2, "internal-v2"), (10, "internal-v10")] {
            assert_eq!(Split::Internal(version).name(), name);
            assert_eq!(Split::named(name), Some(Split::Internal(version)));
        }
        for name in ["internal-v1", "internal-v02", "internal-v", "genbgl-v2"] {
            assert_eq!(Split::named(name), None);
        }
    }
}
