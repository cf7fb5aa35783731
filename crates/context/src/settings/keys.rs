//! The settings and their defaults. `pipeline.toml` explains each key.

use std::fmt;
use std::path::PathBuf;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::bytes::Bytes;
use super::number::within;
use crate::system::{imposed_memory, physical_memory};

/// The most atoms that a list of counts may run to. For one large number, use the closed form.
pub const MAX_ATOMS: u64 = 100_000_000;
/// A run of rank 4 writes the square of this many counts.
pub const MAX_ATOMS_OF_RANK_4: u64 = 10_000;
pub const MAX_PARTS: u64 = 100_000;
pub const MAX_THREADS: u64 = 1024;

/// Who lists the graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum GeneratorKind {
    /// Our own generator.
    Internal,
    /// nauty's `genbgL`.
    #[serde(alias = "genbgL")]
    Genbgl,
}

impl fmt::Display for GeneratorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Internal => "internal",
            Self::Genbgl => "genbgl",
        })
    }
}

/// How a run compresses the graphs that it keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Compression {
    /// Smaller.
    Xz,
    /// Faster.
    #[serde(alias = "zst")]
    Zstd,
}

#[doc(hidden)]
impl Compression {
    pub const ALL: [Self; 2] = [Self::Xz, Self::Zstd];

    /// How the name of such a file ends.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Xz => "xz",
            Self::Zstd => "zst",
        }
    }
}

/// How a run without input files gets its counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// By graphs up to c = 9, and directly above.
    Auto,
    /// By Burnside's lemma, listing nothing.
    Direct,
    /// By listing the connection graphs.
    Graphs,
}

/// What `make slurm` passes to `sbatch`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Slurm {
    /// `--account`, unless empty.
    pub account: String,
    /// `--partition`, unless empty.
    pub partition: String,
    /// `--time` of each job, unless empty.
    pub time: String,
    /// `--mem` of each job, unless empty.
    pub memory: String,
    /// The most tasks of an array that run at once, or 0 for no limit.
    #[serde(deserialize_with = "within::<0, MAX_PARTS, _>")]
    pub max_running: u64,
    /// The most tasks in one array. More parts go into several arrays.
    #[serde(deserialize_with = "within::<1, 4_000_001, _>")]
    pub max_array_size: u64,
    /// The most jobs that a run has in the queue at once, with each task of an array counted.
    #[serde(deserialize_with = "within::<2, 4_000_001, _>")]
    pub max_jobs: u64,
    /// Any further options.
    pub options: Vec<String>,
}

impl Default for Slurm {
    fn default() -> Self {
        Self {
            account: String::new(),
            partition: String::new(),
            time: String::new(),
            memory: String::new(),
            max_running: 0,
            max_array_size: 1000,
            max_jobs: 1000,
            options: Vec::new(),
        }
    }
}

/// What differs in a run of rank 4.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rank4Settings {
    /// Counts run from 1 to this many coatoms, and as many atoms.
    #[serde(deserialize_with = "within::<1, MAX_ATOMS_OF_RANK_4, _>")]
    pub max_atoms: u64,
    /// Whether to count the graphs as they come, and keep none.
    pub fused: bool,
}

impl Default for Rank4Settings {
    fn default() -> Self {
        Self { max_atoms: 100, fused: true }
    }
}

/// The keys of `pipeline.toml`, and what only flags can set.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Counts run from 1 to this many atoms.
    #[serde(deserialize_with = "within::<1, MAX_ATOMS, _>")]
    pub max_atoms: u64,
    /// The number of threads, or 0 for all cores.
    #[serde(deserialize_with = "within::<0, MAX_THREADS, _>")]
    pub threads: u64,
    /// The folder that holds the run folders `c8`, `c9` and so on.
    pub runs: PathBuf,
    /// How a run without input files gets its counts.
    pub method: Method,
    /// Who lists the graphs.
    pub generator: GeneratorKind,
    /// The program to run as `genbgL`. If empty, it is looked for on `PATH`.
    pub genbgl: PathBuf,
    /// Whether to count the graphs as they come, and keep none.
    pub fused: bool,
    /// How a run compresses the graphs that it keeps.
    pub compression: Compression,
    /// The number of parts of a run, or 0 to choose by c.
    #[serde(deserialize_with = "within::<0, MAX_PARTS, _>")]
    pub parts: u64,
    /// The time between checkpoints inside one archive.
    #[serde(deserialize_with = "within::<0, { u64::MAX }, _>")]
    pub checkpoint_seconds: u64,
    /// The memory that the direct method works within. `None` is 80% of what is available, up to
    /// 20 GB, or more where the work needs more and that is there.
    #[serde(deserialize_with = "size_or_auto")]
    pub memory_limit: Option<Bytes>,
    /// Whether to read and write the cache.
    pub cache: bool,
    /// Whether the direct method computes everything again in another order, and compares.
    #[serde(skip)]
    pub double_check: bool,
    /// Whether the coatoms are the last vertices in the user's graphs, and not the first. For
    /// connection graphs their number must then be given.
    #[serde(skip)]
    pub coatoms_last: bool,
    /// Whether the arcs of the user's Hasse diagrams point down, and not up.
    #[serde(skip)]
    pub arcs_down: bool,
    /// The words of the command line, which go with a result.
    #[serde(skip)]
    #[doc(hidden)]
    pub command: Vec<String>,
    /// What `make slurm` passes to `sbatch`.
    pub slurm: Slurm,
    /// What differs in a run of rank 4.
    pub rank4: Rank4Settings,
}

fn size_or_auto<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Bytes>, D::Error> {
    match String::deserialize(input)?.as_str() {
        "auto" => Ok(None),
        size => size.parse().map(Some).map_err(D::Error::custom),
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_atoms: 1000,
            threads: 0,
            runs: "runs".into(),
            method: Method::Auto,
            generator: GeneratorKind::Internal,
            genbgl: PathBuf::new(),
            fused: false,
            compression: Compression::Xz,
            parts: 0,
            checkpoint_seconds: 2,
            memory_limit: None,
            cache: true,
            double_check: false,
            coatoms_last: false,
            arcs_down: false,
            command: Vec::new(),
            slurm: Slurm::default(),
            rank4: Rank4Settings::default(),
        }
    }
}

#[doc(hidden)]
impl Settings {
    pub fn thread_count(&self) -> usize {
        /// The stack of a thread, and the buffers and tables of one that lists or counts graphs.
        const BYTES_OF_THREAD: u64 = 24_000_000;
        let wanted = match self.threads {
            0 => std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64),
            threads => threads.min(MAX_THREADS),
        };
        wanted.min(self.allowed_bytes() / BYTES_OF_THREAD).max(1) as usize
    }

    /// The least of the limits that are set, by the user or by the system.
    pub(crate) fn allowed_bytes(&self) -> u64 {
        let limits = [self.memory_limit.map(|limit| limit.0), imposed_memory()];
        limits.into_iter().flatten().min().unwrap_or(u64::MAX)
    }

    /// What the tables that grow with the work may claim together. The allocator keeps some of what they free.
    pub fn bytes_of_tables(&self) -> u64 {
        const BYTES_OF_PROGRAM: u64 = 12_000_000;
        self.memory_bytes(u64::MAX).saturating_sub(BYTES_OF_PROGRAM) / 8 * 7
    }

    /// The memory for the direct method, which would like to have at least `needed`.
    pub fn memory_bytes(&self, needed: u64) -> u64 {
        let imposed = imposed_memory();
        let available = physical_memory().into_iter().chain(imposed).min().unwrap_or(u64::MAX);
        match self.memory_limit {
            Some(limit) => limit.0.min(imposed.map_or(u64::MAX, most_of)),
            None => automatic_limit(available, needed),
        }
    }
}

/// What the direct method may take of `available` when it must: a little stays for all else.
fn most_of(available: u64) -> u64 {
    available - (available / 5).min(500_000_000)
}

fn automatic_limit(available: u64, needed: u64) -> u64 {
    const ENOUGH: u64 = 20_000_000_000;
    ENOUGH.min(available / 5 * 4).max(needed.min(most_of(available)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_machine_of_16_gib_is_not_refused_the_largest_case() {
        let needed = rank3_direct::least_memory(16, rank3_direct::Counted::ConnectionGraphs);
        // Its kernel keeps some for itself.
        assert_eq!(super::automatic_limit(16_400_000_000, needed), needed);
        assert_eq!(super::automatic_limit(16_400_000_000, 1000), 13_120_000_000);
        assert!(super::automatic_limit(16_000_000_000, needed) < needed);
    }
}
