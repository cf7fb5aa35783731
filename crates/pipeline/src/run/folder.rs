//! Reading and writing in a run folder.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::pieces::{Found, Lack};
use crate::store::atomic;
use crate::store::census_file::CensusFile;
use crate::store::layout::{CENSUSES, COUNTS, SCRATCH, SUMMARY, names_in};

pub(super) struct Folder {
    pub(super) path: PathBuf,
}

impl Folder {
    pub(super) fn join(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub(super) fn names_in(&self, subfolder: &str) -> Vec<String> {
        names_in(&self.join(subfolder))
    }

    /// Makes sure that a subfolder is there.
    pub(super) fn create(&self, subfolder: &str) -> Result<()> {
        fs::create_dir_all(self.join(subfolder)).map_err(Error::writing(&self.path))
    }

    pub(super) fn write_with(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        name.split_once('/').map_or(Ok(()), |(subfolder, _)| self.create(subfolder))?;
        atomic::write(&self.join(name), &self.join(SCRATCH), fill)
    }

    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.write_with(name, |output| output.write_all(bytes))
    }

    pub(super) fn census_name(stem: &str) -> String {
        format!("{CENSUSES}/{stem}.census")
    }

    pub(super) fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        atomic::read_if_there(&self.join(name))
    }

    pub(super) fn census(&self, stem: &str) -> Result<Found<CensusFile>> {
        let bytes = self.read(&Self::census_name(stem))?.ok_or(Lack::Missing);
        Ok(bytes.and_then(|bytes| CensusFile::from_bytes(&bytes).map_err(|_| Lack::Damaged)))
    }

    pub(super) fn summary(&self) -> Option<serde_json::Value> {
        serde_json::from_slice(&fs::read(self.join(SUMMARY)).ok()?).ok()
    }

    pub(super) fn has_results(&self) -> bool {
        [SUMMARY, COUNTS].iter().all(|name| self.join(name).exists())
    }

    /// The results there, if any, are no longer what the run's inputs give.
    pub(super) fn mark_unfinished(&self) {
        let _ = fs::remove_file(self.join(SUMMARY));
    }
}
