//! Results that can be computed again. Whatever goes wrong in the user's cache is a miss, never an
//! error.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use rank3_context::Context;
use rank3_core::{Error, Result};

use crate::atomic;
use crate::checksum::{seal, unseal};
use crate::layout::names_in;

const KIND: &str = "cache";

/// Folders of sealed entries. An entry is written to all, and read from the first that has it.
#[derive(Clone, Default)]
pub struct Cache {
    user: Option<PathBuf>,
    /// A folder of a run. It promises to resume, so a failure to write there is an error.
    run: Option<PathBuf>,
}

impl Cache {
    /// The user's cache, unless the settings turn it off. Each version has a folder, so releases can share a home.
    pub fn of_user(context: Context<'_>) -> Self {
        let absolute = |variable| {
            std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
        };
        let home = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")));
        Self {
            user: home.filter(|_| context.settings.cache).map(|home| home.join("rank3/v1")),
            run: None,
        }
    }

    pub fn of_run(folder: PathBuf) -> Self {
        Self { user: None, run: Some(folder) }
    }

    /// Says why the run's entry of this name cannot be read, unless it is simply not there.
    pub fn check_readable(&self, name: &str) -> Result<()> {
        self.run.iter().try_for_each(|folder| atomic::read_if_there(&folder.join(name)).map(drop))
    }

    pub fn and_run(self, folder: PathBuf) -> Self {
        Self { run: Some(folder), ..self }
    }

    fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        self.user.iter().chain(&self.run)
    }

    /// This one if `wanted`, and else one that keeps nothing.
    pub fn only_if(&self, wanted: bool) -> Self {
        if wanted { self.clone() } else { Self::default() }
    }

    pub fn is_anywhere(&self) -> bool {
        self.folders().next().is_some()
    }

    /// Whether there is an entry of this name. It may be damaged, so this serves only for estimates.
    pub fn has(&self, name: &str) -> bool {
        self.folders().any(|folder| folder.join(name).is_file())
    }

    /// The names of all such entries, each once.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.folders().flat_map(|folder| names_in(folder)));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The entry, if it is intact. It holds its own name, so that a renamed file is a miss.
    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        self.folders().find_map(|folder| {
            let bytes = fs::read(folder.join(name)).ok()?;
            unseal(KIND, 1, &bytes)
                .ok()?
                .strip_prefix(format!("{name}\n").as_bytes())
                .map(<[u8]>::to_vec)
        })
    }

    /// Says whether the entry was stored anywhere. The checksum makes an fsync needless.
    pub fn put(&self, name: &str, content: &[u8]) -> Result<bool> {
        let store = |folder: &Path, mode: u32| -> io::Result<()> {
            fs::DirBuilder::new().recursive(true).mode(mode).create(folder)?;
            let mut draft = atomic::draft(folder)?;
            draft.write_all(&seal(KIND, 1, &[name.as_bytes(), b"\n", content].concat()))?;
            draft.persist(folder.join(name)).map(drop).map_err(|failure| failure.error)
        };
        // The XDG specification asks for private folders.
        let with_user = self.user.as_ref().is_some_and(|folder| store(folder, 0o700).is_ok());
        match &self.run {
            Some(folder) => {
                store(folder, 0o777).map(|()| true).map_err(Error::writing(&folder.join(name)))
            }
            None => Ok(with_user),
        }
    }

    /// Removes the entries whose names are `unwanted`.
    pub fn remove(&self, unwanted: impl Fn(&str) -> bool) {
        for entry in self.folders().flat_map(fs::read_dir).flatten().flatten() {
            if entry.file_name().to_str().is_some_and(&unwanted) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// The error for two results that differ. There is no telling which is wrong, so all these `entries` go.
pub fn disputed(entries: &[(Cache, String)], fault: &str) -> Error {
    entries.iter().for_each(|(cache, entry)| cache.remove(|name| name == entry));
    Error::self_check(fault).with_hint(
        "What was cached of it is removed. If it happens again, test the machine's memory and report it.",
    )
}
