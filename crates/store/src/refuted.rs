//! What a check has refuted moves to `refuted/1`, `refuted/2` and so on in its folder, where no count looks for it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, Permissions};
use std::io::ErrorKind::AlreadyExists;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rank3_core::shown;

use crate::cache::Cache;
use crate::checksum::in_seal;
use crate::layout::{REFUTED, names_in, results_and_work};

/// Moves those of `names` that `folder` has, in their order. Gives a sentence on that, if there were any.
pub fn set_aside(folder: &Path, names: &[impl AsRef<str>]) -> Option<String> {
    let is_there = |name: &&str| folder.join(name).symlink_metadata().is_ok();
    let names = Vec::from_iter(names.iter().map(AsRef::as_ref).filter(is_there));
    let first = names.first()?;
    let _ = fs::create_dir(folder.join(REFUTED));
    let mut places = (1..).map(|number: u64| folder.join(REFUTED).join(number.to_string()));
    let is_taken =
        |place: &PathBuf| fs::create_dir(place).is_err_and(|e| e.kind() == AlreadyExists);
    let place = places.find(|place| !is_taken(place)).expect("the numbers have no end");
    let mut failure = None;
    for name in &names {
        let path = folder.join(name);
        if let Err(error) = fs::rename(&path, place.join(name)) {
            // This takes neither space nor the right to write in the folder.
            let _ = fs::set_permissions(&path, Permissions::from_mode(0o000));
            failure = Some(error);
        }
    }
    let all = names.join(", ");
    let some = if names.len() > 20 { &format!("{first} and more") } else { &all };
    Some(match failure {
        None => format!("Set aside in {}: {some}.", shown(&place)),
        Some(error) => {
            format!("Cannot set aside {all} in {}: {error}. Move them away.", shown(folder))
        }
    })
}

/// The files of this `name` that were set aside in `folder`.
fn copies(folder: &Path, name: &str) -> Vec<PathBuf> {
    let home = folder.join(REFUTED);
    let paths = names_in(&home).into_iter().map(|number| home.join(number).join(name));
    paths.filter(|path| path.exists()).collect()
}

impl Cache {
    /// Sets aside all that the counts of these `caches` rest on. Gives a sentence for each folder that had any of it.
    pub fn set_aside<'a>(caches: impl IntoIterator<Item = &'a Self>) -> Vec<String> {
        let mut by_folder = BTreeMap::<&Path, BTreeSet<String>>::new();
        let mut sentences = Vec::new();
        for cache in caches {
            if let Some(run) = &cache.whole_run {
                sentences.extend(set_aside(run, &results_and_work()));
            }
            for folder in cache.folders() {
                let refuted = names_in(folder).into_iter().filter(|name| cache.rests_on(name));
                by_folder.entry(folder).or_default().extend(refuted);
            }
            if let Some(folder) = &cache.bypassed {
                let (there, mut ours) = (Self::of_run(folder.clone()), cache.results());
                ours.retain(|name, checksum| there.holds(name, checksum));
                by_folder.entry(folder).or_default().extend(ours.into_keys());
            }
        }
        for (folder, names) in by_folder {
            sentences.extend(set_aside(folder, &Vec::from_iter(names)));
        }
        sentences
    }

    /// Whether an entry of this `name` was ever set aside, or anything of the run.
    pub fn is_disputed(&self, name: &str) -> bool {
        self.whole_run.iter().any(|run| run.join(REFUTED).exists())
            || self.folders().any(|folder| !copies(folder, name).is_empty())
    }

    /// When the very entry with this `checksum` was last set aside.
    pub fn last_set_aside(&self, name: &str, checksum: &str) -> Option<SystemTime> {
        let copies = self.folders().flat_map(|folder| copies(folder, name));
        let same =
            copies.filter(|copy| fs::read(copy).is_ok_and(|bytes| in_seal(&bytes) == checksum));
        same.filter_map(|copy| copy.parent()?.metadata().ok()?.modified().ok()).max()
    }

    /// Whether it ever was, unless it has been computed again since.
    pub fn has_refuted(&self, name: &str, checksum: &str) -> bool {
        self.last_set_aside(name, checksum).is_some() && !self.holds(name, checksum)
    }

    fn holds(&self, name: &str, checksum: &str) -> bool {
        self.read(name).is_some_and(|(_, present)| present == checksum)
    }
}
