//! How far one archive is counted.

use std::time::Duration;

use rank3_core::Result;
use rank3_store::checksum::{seal, unseal};

use crate::census_file::{CensusFile, LATEST_VERSION};
use crate::sources::Source;

const KIND: &str = "checkpoint";

/// The census of the first lines of an input.
#[derive(Clone, Default)]
pub struct Checkpoint {
    pub lines: u64,
    /// It has no source.
    pub(crate) file: CensusFile,
}

/// Where the count of an input begins, and how often it is to `save` how far it has come.
pub struct Checkpoints<'a> {
    pub start: Checkpoint,
    pub interval: Duration,
    pub save: &'a dyn Fn(&Checkpoint) -> Result<()>,
}

impl Checkpoint {
    /// `checksum` is that of the whole input.
    pub fn to_bytes(&self, checksum: &str) -> Vec<u8> {
        let sources = vec![Source::File(checksum.to_owned())];
        let file = CensusFile { sources, ..self.file.clone() };
        seal(KIND, file.version(), format!("lines {}\n{}", self.lines, file.body()).as_bytes())
    }

    /// Gives `None` unless `bytes` are a sound checkpoint of the input with this checksum.
    pub fn from_bytes(bytes: &[u8], checksum: &str) -> Option<Self> {
        let text = str::from_utf8(unseal(KIND, LATEST_VERSION, bytes).ok()?).ok()?;
        let (lines, body) = text.strip_prefix("lines ")?.split_once('\n')?;
        let mut file = CensusFile::from_body(body).ok()?;
        let is_ours = std::mem::take(&mut file.sources) == [Source::File(checksum.to_owned())];
        is_ours.then_some(Self { lines: lines.parse().ok()?, file })
    }
}
