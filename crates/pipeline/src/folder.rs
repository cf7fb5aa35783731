//! Reading and writing in a run folder.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_graphs::CensusFile;
use rank3_store::atomic::{self, Fill};
use rank3_store::layout::{CENSUSES, COUNTS, SCRATCH, SUMMARY, WORK, names_in};
use rank3_store::{Cache, Found, Lack};

pub(crate) fn census_name(stem: &str) -> String {
    format!("{CENSUSES}/{stem}.census")
}

pub(crate) struct Folder {
    pub(crate) path: PathBuf,
}

impl Folder {
    pub(crate) fn join(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub(crate) fn names_in(&self, subfolder: &str) -> Vec<String> {
        names_in(&self.join(subfolder))
    }

    pub(crate) fn create(&self, subfolder: &str) -> Result<()> {
        fs::create_dir_all(self.join(subfolder)).map_err(Error::writing(&self.path))
    }

    pub(crate) fn write_with(&self, name: &str, fill: Fill<'_>) -> Result<()> {
        name.split_once('/').map_or(Ok(()), |(subfolder, _)| self.create(subfolder))?;
        atomic::write(&self.join(name), &self.join(SCRATCH), fill)
    }

    pub(crate) fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.write_with(name, &|output| output.write_all(bytes))
    }

    pub(crate) fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        atomic::read_if_there(&self.join(name))
    }

    pub(crate) fn census(&self, stem: &str) -> Result<Found<CensusFile>> {
        let bytes = self.read(&census_name(stem))?.ok_or(Lack::Missing);
        Ok(bytes.and_then(|bytes| CensusFile::from_bytes(&bytes).map_err(|_| Lack::Damaged)))
    }

    pub(crate) fn summary(&self) -> Option<serde_json::Value> {
        serde_json::from_slice(&fs::read(self.join(SUMMARY)).ok()?).ok()
    }

    pub(crate) fn has_results(&self) -> bool {
        [SUMMARY, COUNTS].iter().all(|name| self.join(name).exists())
    }

    /// Whether a check of another command has refuted what this run gave to the user's cache.
    pub(crate) fn is_refuted_in_cache(&self, context: Context<'_>) -> bool {
        let cache = Cache::of_user(context).even_if_bypassed();
        let summary = self.summary().unwrap_or_default();
        let mut entries = summary["cached"].as_object().into_iter().flatten();
        entries
            .any(|(name, checksum)| cache.has_refuted(name, checksum.as_str().unwrap_or_default()))
    }

    /// When the oldest piece of its work was written.
    pub(crate) fn begun(&self) -> Option<SystemTime> {
        let pieces = WORK.iter().flat_map(|name| fs::read_dir(self.join(name))).flatten().flatten();
        pieces.filter_map(|piece| piece.metadata().ok()?.modified().ok()).min()
    }

    /// The results there, if any, are no longer what the run's inputs give.
    pub(crate) fn mark_unfinished(&self) {
        let _ = fs::remove_file(self.join(SUMMARY));
    }
}
