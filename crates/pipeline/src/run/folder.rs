//! The run folder: its layout, its lock, and the rule that it holds one run only.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::plan::{Origin, Plan};
use crate::error::{Error, Result, shown};
use crate::inputs::Input;
use crate::observer::Observer;
use crate::store::atomic;
use crate::store::census_file::CensusFile;
use crate::store::checksum::Unsealed;

pub(super) const MANIFEST: &str = "manifest";
const LOCK: &str = "rank3.lock";
const SCRATCH: &str = "tmp";
pub(super) const GRAPHS: &str = "graphs";
pub(super) const CHECKSUMS: &str = "checksums";
pub(super) const CENSUSES: &str = "censuses";
pub(super) const CHECKPOINTS: &str = "checkpoints";
pub(super) const POLYNOMIALS: &str = "polynomials";
pub(super) const TOTAL: &str = "total.census";
pub(super) const COUNTS: &str = "counts.txt";
pub(super) const SUMMARY: &str = "summary.json";
pub(super) const FORMULAS: [&str; 4] = ["formula.txt", "formula.tex", "formula.gp", "formula.json"];

/// All that a run may write or delete, apart from its own drafts.
fn ours() -> impl Iterator<Item = &'static str> {
    [MANIFEST, GRAPHS, CHECKSUMS, CENSUSES, CHECKPOINTS, POLYNOMIALS, TOTAL, COUNTS, SUMMARY]
        .into_iter()
        .chain(FORMULAS)
}

/// Whether a run has been begun in `path`.
pub(crate) fn is_run_folder(path: &Path) -> bool {
    let marked = |manifest: Vec<u8>| manifest.starts_with(b"rank3 run");
    path.join(MANIFEST).is_file()
        && (path.join(LOCK).exists() || fs::read(path.join(MANIFEST)).is_ok_and(marked))
}

/// The census that a run folder stands for.
pub(crate) fn census_of_folder(path: &Path) -> Result<PathBuf> {
    let lacks = match Folder::plan_in(path) {
        Ok(Some(Plan { origin: Origin::Direct, coatoms, .. })) => {
            format!("a direct run has no census\n  Give -c {coatoms} and no FILE.")
        }
        _ if path.join(TOTAL).exists() && path.join(SUMMARY).exists() => {
            return Ok(path.join(TOTAL));
        }
        _ => "this run is not finished, so it has no census yet\n  Its own command finishes it."
            .to_owned(),
    };
    Err(Error::in_file(path, lacks))
}

/// The names in a folder; none if it is not there.
pub(super) fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// Nothing else may run in the folder.
    Whole,
    /// Other parts may.
    Part,
}

pub(super) struct Folder {
    pub(super) path: PathBuf,
    /// The kernel lets go of it when the process ends, however that happens.
    lock: Option<File>,
    /// Whether this process began the run.
    is_new: bool,
}

impl Folder {
    /// For looking only.
    pub(super) fn unlocked(path: PathBuf) -> Self {
        Self { path, lock: None, is_new: false }
    }

    /// The plan in the manifest, if there is a manifest.
    pub(super) fn plan_in(path: &Path) -> std::result::Result<Option<Plan>, Unsealed> {
        match fs::read(path.join(MANIFEST)) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            bytes => Plan::from_bytes(&bytes.map_err(|_| Unsealed::Damaged)?).map(Some),
        }
    }

    /// Whether some process is at work in the folder.
    pub(super) fn is_busy(&self) -> bool {
        File::open(self.path.join(LOCK))
            .is_ok_and(|lock| matches!(lock.try_lock(), Err(TryLockError::WouldBlock)))
    }

    /// Makes the folder for `plan`, or opens it if it holds that very run.
    pub(super) fn open(
        path: PathBuf,
        plan: &Plan,
        inputs: &[Input],
        access: Access,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let mut folder = Self::unlocked(path);
        folder.keep_clear_of(inputs)?;
        // Once before the lock, so that a refused folder is not touched at all.
        folder.needs_manifest(plan)?;
        folder.create(SCRATCH)?;
        folder.lock = folder.take_lock(access)?;
        // Without the lock, a draft may belong to a run that is alive.
        if access == Access::Whole && folder.lock.is_some() {
            for draft in names_in(&folder.scratch()).iter().filter(|name| atomic::is_draft(name)) {
                let _ = fs::remove_file(folder.scratch().join(draft));
            }
        }
        folder.is_new = folder.claim(plan, observer)? && access == Access::Whole;
        Ok(folder)
    }

    /// Makes the manifest say `plan`, or refuses. Says whether there was no manifest before.
    fn claim(&self, plan: &Plan, observer: &dyn Observer) -> Result<bool> {
        let manifest = self.path.join(MANIFEST);
        let is_new = manifest.symlink_metadata().is_err() && self.needs_manifest(plan)?;
        if is_new {
            atomic::write_first(&manifest, &self.scratch(), &plan.to_bytes())?;
        }
        // Parts of two different runs may both have found the folder empty. The loser is refused here.
        if self.needs_manifest(plan)? {
            if !matches!(Self::plan_in(&self.path), Ok(Some(_))) {
                observer.note("The manifest is damaged. The folder's files fit this run, so it is written again.");
            }
            self.write(MANIFEST, &plan.to_bytes())?;
        }
        Ok(is_new)
    }

    /// After a failure. A run that got nowhere does not keep its folder from a corrected command.
    pub(super) fn release_if_unused(&self) {
        let unused = [GRAPHS, CENSUSES, CHECKPOINTS, POLYNOMIALS]
            .iter()
            .all(|name| names_in(&self.path.join(name)).is_empty());
        if self.is_new && unused {
            let _ = fs::remove_file(self.path.join(MANIFEST));
        }
    }

    /// The results there, if any, are no longer what the run's inputs give.
    pub(super) fn mark_unfinished(&self) {
        let _ = fs::remove_file(self.path.join(SUMMARY));
    }

    fn summary(&self) -> Option<serde_json::Value> {
        serde_json::from_slice(&fs::read(self.path.join(SUMMARY)).ok()?).ok()
    }

    fn keep_clear_of(&self, inputs: &[Input]) -> Result<()> {
        let Ok(home) = self.path.canonicalize() else { return Ok(()) };
        let inside = |input: &&Input| {
            input
                .path
                .canonicalize()
                .is_ok_and(|path| ours().any(|name| path.starts_with(home.join(name))))
        };
        inputs.iter().find(inside).map_or(Ok(()), |input| {
            Err(Error::in_file(&input.path, "this input lies where the run would write\n  Give the run another folder, with --dir."))
        })
    }

    /// `None` where the file system has no locks, as some on clusters. Files still appear whole.
    fn take_lock(&self, access: Access) -> Result<Option<File>> {
        let path = self.path.join(LOCK);
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path)
            .map_err(Error::writing(&path))?;
        // `rank3 status` holds the lock for an instant, to see whether anyone else does.
        for _ in 0..5 {
            match if access == Access::Whole { lock.try_lock() } else { lock.try_lock_shared() } {
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(std::time::Duration::from_millis(10))
                }
                Err(TryLockError::Error(_)) => return Ok(None),
                Ok(()) => return Ok(Some(lock)),
            }
        }
        Err(Error::new(format!(
            "another run is using {} right now, and holds its lock\n  Wait for it, or give this one another folder, with --dir.",
            shown(&self.path)
        )))
    }

    /// Refuses a folder that holds something else. Says whether the manifest is still to be written.
    fn needs_manifest(&self, plan: &Plan) -> Result<bool> {
        let refuse = |holds: String| {
            Err(Error::new(format!(
                "{} {holds}\n  This run has: {plan}\n  \
                 Nothing was changed. Repeat that run's flags, or give this one another folder: --dir, or dir= for make.",
                shown(&self.path)
            )))
        };
        match Self::plan_in(&self.path) {
            Ok(Some(existing)) if existing == *plan => Ok(false),
            // The list of archives may be mended or extended until it has proved complete.
            Ok(Some(existing))
                if (existing.origin, plan.origin, existing.coatoms)
                    == (Origin::Archives, Origin::Archives, plan.coatoms)
                    && (existing.inputs == plan.inputs
                        || self
                            .summary()
                            .is_none_or(|summary| summary["check"] != "certified")) =>
            {
                Ok(true)
            }
            Ok(Some(existing)) => refuse(format!("holds a run with other parameters: {existing}")),
            Err(Unsealed::Newer) => refuse("holds a run of a later version of rank3".to_owned()),
            // Another part of this run may have begun since we looked for the manifest.
            Ok(None) | Err(Unsealed::Damaged) => match self.misfit(plan) {
                Some(_)
                    if Self::plan_in(&self.path)
                        .is_ok_and(|existing| existing.as_ref() == Some(plan)) =>
                {
                    Ok(false)
                }
                Some(name) => refuse(format!(
                    "has no sound manifest, and {name} there is not known to belong to this run"
                )),
                None => Ok(true),
            },
        }
    }

    /// Without a manifest: a file that we would write over or mix with, and that is not of `plan`.
    fn misfit(&self, plan: &Plan) -> Option<String> {
        if !self.path.join(LOCK).is_file() {
            return ours()
                .find(|name| self.path.join(name).symlink_metadata().is_ok())
                .map(String::from);
        }
        let shards: std::collections::HashSet<String> =
            plan.shards(None).into_iter().map(|shard| shard.name).collect();
        let fits = |folder: &str, name: &str| match plan.origin {
            Origin::Archives => {
                folder == CENSUSES && name.starts_with(&format!("c{}-file-", plan.coatoms))
            }
            _ => {
                (folder == CENSUSES || plan.keeps_graphs())
                    && name.split('.').next().is_some_and(|stem| shards.contains(stem))
            }
        };
        let stray = [GRAPHS, CENSUSES].into_iter().find_map(|folder| {
            names_in(&self.path.join(folder))
                .into_iter()
                .find(|name| !fits(folder, name))
                .map(|name| format!("{folder}/{name}"))
        });
        let other_summary = self.summary().is_some_and(|summary| {
            summary["coatoms"] != plan.coatoms
                || (summary["method"] == "direct") != (plan.origin == Origin::Direct)
        });
        stray.or(other_summary.then(|| SUMMARY.to_owned()))
    }

    /// Makes sure that a subfolder is there.
    pub(super) fn create(&self, subfolder: &str) -> Result<()> {
        fs::create_dir_all(self.path.join(subfolder)).map_err(Error::writing(&self.path))
    }

    pub(super) fn scratch(&self) -> PathBuf {
        self.path.join(SCRATCH)
    }

    pub(super) fn write_with(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> Result<()> {
        atomic::write(&self.path.join(name), &self.scratch(), fill)
    }

    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.write_with(name, |output| output.write_all(bytes))
    }

    pub(super) fn census_name(stem: &str) -> String {
        format!("{CENSUSES}/{stem}.census")
    }

    /// The census of this name, or "missing" or "damaged".
    pub(super) fn census(&self, stem: &str) -> std::result::Result<CensusFile, &'static str> {
        let bytes = fs::read(self.path.join(Self::census_name(stem))).map_err(|_| MISSING)?;
        CensusFile::from_bytes(&bytes).map_err(|_| "damaged")
    }
}

pub(super) const MISSING: &str = "missing";
