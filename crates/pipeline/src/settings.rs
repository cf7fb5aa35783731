//! `pipeline.toml`, which explains each key.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::error::{Error, Result};

/// The most atoms that a list of counts may run to. For one large number, use the closed form.
pub const MAX_ATOMS: u64 = 100_000_000;
/// The most parts that a run may have.
pub const MAX_PARTS: u64 = 100_000;
/// The most threads.
pub const MAX_THREADS: u64 = 1024;

const LARGEST_FILE: u64 = 1 << 20;

/// Who lists the graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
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

/// How a run without input files gets its counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// By graphs up to c = 9, and directly above.
    Auto,
    /// By Burnside's lemma, listing nothing.
    Direct,
    /// By listing the connection graphs.
    Graphs,
}

/// An amount of memory or disk, written as `500MB`, `20G` or `2GiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let parse = || {
            let text = text.trim().to_ascii_lowercase();
            let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
            let power = "kmgt".find(unit.get(..1)?)? as u32 + 1;
            let base: u128 = match &unit[1..] {
                "" | "b" => 1000,
                "ib" => 1024,
                _ => return None,
            };
            let (whole, decimals) = number.trim().split_once('.').unwrap_or((number.trim(), ""));
            let digits: u64 = format!("{whole}{decimals}").parse().ok()?;
            u64::try_from(
                u128::from(digits) * base.pow(power) / 10u128.checked_pow(decimals.len() as u32)?,
            )
            .ok()
        };
        parse().map(Self).ok_or_else(|| {
            format!("{text:?} is no size: expected a number and a unit, such as 500MB or 20GB")
        })
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1000).ilog10() / 3).min(4);
        let tenths = self.0.div_ceil(1000u64.pow(power) / 10);
        write!(f, "{}.{} {}B", tenths / 10, tenths % 10, ["k", "M", "G", "T"][power as usize - 1])
    }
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
    /// Any further options.
    pub options: Vec<String>,
}

impl Default for Slurm {
    fn default() -> Self {
        let (account, partition, time, memory, options) = Default::default();
        Self { account, partition, time, memory, max_running: 0, max_array_size: 1000, options }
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
    /// The number of parts of a run, or 0 to choose by c.
    #[serde(deserialize_with = "within::<0, MAX_PARTS, _>")]
    pub parts: u64,
    /// The time between checkpoints inside one archive.
    pub checkpoint_seconds: u64,
    /// The memory that the direct method works within. `None` is 80% of the machine's, up to 20 GB.
    #[serde(deserialize_with = "size_or_auto")]
    pub memory_limit: Option<Bytes>,
    /// Whether to read and write the cache.
    pub cache: bool,
    /// Whether the direct method computes everything again in another order, and compares.
    #[serde(skip)]
    pub double_check: bool,
    /// What `make slurm` passes to `sbatch`.
    pub slurm: Slurm,
}

fn within<'de, const LEAST: u64, const MOST: u64, D: Deserializer<'de>>(
    input: D,
) -> std::result::Result<u64, D::Error> {
    let number = u64::deserialize(input)?;
    match (LEAST..=MOST).contains(&number) {
        true => Ok(number),
        false => Err(D::Error::custom(format!("{number} is not within {LEAST} to {MOST}"))),
    }
}

fn size_or_auto<'de, D: Deserializer<'de>>(
    input: D,
) -> std::result::Result<Option<Bytes>, D::Error> {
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
            parts: 0,
            checkpoint_seconds: 2,
            memory_limit: None,
            cache: true,
            double_check: false,
            slurm: Slurm::default(),
        }
    }
}

/// UTF-8, or UTF-16 as Notepad and PowerShell save it.
fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units)
            .map_err(|_| "this is not valid UTF-16: save it as UTF-8".to_owned())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let lines =
                memchr::memchr_iter(b'\n', &bytes[..error.utf8_error().valid_up_to()]).count();
            format!("line {}: this is not UTF-8: save the file as UTF-8", lines + 1)
        })?,
    };
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

impl Settings {
    /// Reads a settings file. An unknown key is an error.
    pub fn load(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let file = std::fs::File::open(path).map_err(Error::reading(path))?;
        if file.take(LARGEST_FILE).read_to_end(&mut bytes).map_err(Error::reading(path))? as u64
            == LARGEST_FILE
        {
            return Err(Error::in_file(path, "this is too large to be a settings file"));
        }
        let text = decode(&bytes).map_err(|fault| Error::in_file(path, fault))?;
        toml::from_str(&text).map_err(|error| {
            let before =
                &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
            let number = memchr::memchr_iter(b'\n', before).count();
            let line = text.lines().nth(number).unwrap_or_default().trim();
            Error::in_file(
                path,
                format!(
                    "line {}: {}\n  in: {}",
                    number + 1,
                    error.message().trim_end(),
                    line.escape_debug()
                )
                .replace("\\\"", "\""),
            )
        })
    }

    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads.min(MAX_THREADS) as usize,
        }
    }

    pub(crate) fn memory_bytes(&self) -> u64 {
        const ENOUGH: u64 = 20_000_000_000;
        let auto = || crate::system::memory().map_or(ENOUGH, |memory| ENOUGH.min(memory / 5 * 4));
        self.memory_limit.map_or_else(auto, |limit| limit.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn sizes_parse_exactly() {
        for (text, bytes) in [("20GB", 20_000_000_000), ("1.5 g", 1_500_000_000), ("2MiB", 2 << 20)]
        {
            assert_eq!(text.parse(), Ok(Bytes(bytes)));
        }
        for text in ["", "20", "GB", "-1GB", "1xB", "99999999999TB", "1gé"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
        assert_eq!(Bytes(144_000_001).to_string(), "144.1 MB");
    }
}
