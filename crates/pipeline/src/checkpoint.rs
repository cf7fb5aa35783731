//! How far one archive is counted, as a file.

use rank3_graphs::{CensusFile, Checkpoint};
use rank3_store::Source;
use rank3_store::checksum::{seal, unseal};

const KIND: &str = "checkpoint";

/// `checksum` is that of the whole input.
pub(crate) fn to_bytes(Checkpoint { lines, file }: &Checkpoint, checksum: &str) -> Vec<u8> {
    let file = CensusFile { sources: vec![Source::File(checksum.to_owned())], ..file.clone() };
    seal(KIND, file.version(), format!("lines {lines}\n{}", file.body()).as_bytes())
}

/// Gives `None` unless `bytes` are a sound checkpoint of the input with this checksum.
pub(crate) fn from_bytes(bytes: &[u8], checksum: &str) -> Option<Checkpoint> {
    let text = str::from_utf8(unseal(KIND, CensusFile::LATEST_VERSION, bytes).ok()?).ok()?;
    let (lines, body) = text.strip_prefix("lines ")?.split_once('\n')?;
    let mut file = CensusFile::from_body(body).ok()?;
    let is_ours = std::mem::take(&mut file.sources) == [Source::File(checksum.to_owned())];
    is_ours.then_some(Checkpoint { lines: lines.parse().ok()?, file })
}
