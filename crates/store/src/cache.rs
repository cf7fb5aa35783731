//! Results that can be computed again. Whatever goes wrong in the user's cache is a miss, never an
//! error.
//!
//! A `Cache` and its clones serve one count, and keep a *trail* of the entries that they read and write: all that
//! the count rests on. The *record* of a result is a further entry, with the checks that not every result has passed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use rank3_context::Context;
use rank3_core::{Error, Result};

use crate::atomic;
use crate::checksum::{in_seal, seal, unseal};
use crate::layout::names_in;

const KIND: &str = "cache";
const PIECE: &str = "piece-";
const RECORD: &str = "checks-";

/// Whether `entry` is a piece of the work of this `name`, in any version.
pub fn is_piece_of(name: &str, entry: &str) -> bool {
    entry.starts_with(&format!("{PIECE}{name}-"))
}

#[derive(Default)]
struct Trail {
    /// The checksums by the names.
    entries: BTreeMap<String, String>,
    /// The checks of this call.
    passed: BTreeSet<String>,
}

/// Folders of sealed entries. An entry is written to all, and read from the first that has it.
#[derive(Clone, Default)]
pub struct Cache {
    user: Option<PathBuf>,
    /// The user's folder, if the settings turn it off. It may still hold the very entry that a check refutes.
    pub(crate) bypassed: Option<PathBuf>,
    /// A folder of a run. It promises to resume, so a failure to write there is an error.
    run: Option<PathBuf>,
    /// The run folder whose work the count adds up.
    pub whole_run: Option<PathBuf>,
    trail: Arc<Mutex<Trail>>,
}

impl Cache {
    /// The user's cache, unless the settings turn it off. Each version has a folder, so releases can share a home.
    pub fn of_user(context: Context<'_>) -> Self {
        let absolute = |variable| {
            std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
        };
        let home = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")));
        let folder = home.map(|home| home.join("rank3/v1"));
        match context.settings.cache {
            true => Self { user: folder, ..Self::default() },
            false => Self { bypassed: folder, ..Self::default() },
        }
    }

    /// The same whatever the settings, to see what was refuted there.
    pub fn even_if_bypassed(self) -> Self {
        Self { user: self.user.or(self.bypassed), ..Self::default() }
    }

    pub fn of_run(folder: PathBuf) -> Self {
        Self::default().and_run(folder)
    }

    /// For a count that adds up the work of the run in `folder`, and so rests on all of it.
    pub fn adding_up(self, folder: PathBuf) -> Self {
        Self { whole_run: Some(folder), ..self }
    }

    /// The same folders, for another count.
    pub fn with_new_trail(&self) -> Self {
        Self { trail: Arc::default(), ..self.clone() }
    }

    fn trail(&self) -> MutexGuard<'_, Trail> {
        self.trail.lock().expect("no thread panics")
    }

    /// Says why the run's entry of this name cannot be read, unless it is simply not there.
    pub fn check_readable(&self, name: &str) -> Result<()> {
        self.run.iter().try_for_each(|folder| atomic::read_if_there(&folder.join(name)).map(drop))
    }

    pub fn and_run(self, folder: PathBuf) -> Self {
        Self { run: Some(folder), ..self }
    }

    pub(crate) fn folders(&self) -> impl Iterator<Item = &PathBuf> {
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

    /// The content and the checksum of an intact entry. It holds its own name, so that a renamed file is a miss.
    pub(crate) fn read(&self, name: &str) -> Option<(Vec<u8>, String)> {
        self.folders().find_map(|folder| {
            let bytes = fs::read(folder.join(name)).ok()?;
            let body = unseal(KIND, 1, &bytes).ok()?;
            Some((body.strip_prefix(format!("{name}\n").as_bytes())?.to_vec(), in_seal(&bytes)))
        })
    }

    /// The entry, if it is intact.
    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        let (content, checksum) = self.read(name)?;
        self.trail().entries.insert(name.to_owned(), checksum);
        Some(content)
    }

    /// Says whether the entry was stored anywhere. The checksum makes an fsync needless.
    pub fn put(&self, name: &str, content: &[u8]) -> Result<bool> {
        let sealed = seal(KIND, 1, &[name.as_bytes(), b"\n", content].concat());
        self.trail().entries.insert(name.to_owned(), in_seal(&sealed));
        let store = |folder: &Path, mode: u32| -> io::Result<()> {
            fs::DirBuilder::new().recursive(true).mode(mode).create(folder)?;
            let mut draft = atomic::draft(folder)?;
            draft.write_all(&sealed)?;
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

    /// Whether the entry of this `name` is on the trail, or is a piece that would give one there again.
    pub(crate) fn rests_on(&self, name: &str) -> bool {
        self.trail().entries.keys().any(|entry| entry == name || is_piece_of(entry, name))
    }

    /// The entries on the trail that are no pieces, with their checksums.
    pub fn results(&self) -> BTreeMap<String, String> {
        let entries = self.trail().entries.clone();
        entries.into_iter().filter(|(name, _)| !name.starts_with(PIECE)).collect()
    }

    /// Says that the finished count has passed `check`. A record that cannot be written only leaves that untold.
    pub fn pass(&self, check: &str) {
        self.trail().passed.insert(check.to_owned());
        for (name, checksum) in self.results() {
            let mut record = self.record(&name, &checksum);
            if record.insert(check.to_owned()) {
                let text = format!("{checksum}\n{}\n", Vec::from_iter(record).join("\n"));
                let _ = self.with_new_trail().put(&format!("{RECORD}{name}"), text.as_bytes());
            }
        }
    }

    /// The checks of this call, and those that all results on the trail have passed in earlier ones.
    pub fn passed(&self) -> BTreeSet<String> {
        let records = self.results().into_iter().map(|(name, sum)| self.record(&name, &sum));
        let earlier = records.reduce(|common, record| &common & &record).unwrap_or_default();
        &earlier | &self.trail().passed
    }

    /// A record holds only for the very entry whose `checksum` it begins with.
    fn record(&self, name: &str, checksum: &str) -> BTreeSet<String> {
        let (content, _) = self.read(&format!("{RECORD}{name}")).unwrap_or_default();
        let text = String::from_utf8_lossy(&content);
        let checks = text.strip_prefix(&format!("{checksum}\n")).unwrap_or_default();
        checks.lines().map(String::from).collect()
    }
}
