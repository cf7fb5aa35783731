//! The rule that a folder holds one run only, and that a run writes over nothing but its own.

use std::fs::{self, File};

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result, shown};
use rank3_store::layout::{
    CENSUSES, CHECKPOINTS, GRAPHS, LOCK, MANIFEST, POLYNOMIALS, SCRATCH, SUMMARY, TALLIES, ours,
};
use rank3_store::{Manifest, Origin, Parameters, atomic};

use crate::folder::Folder;
use crate::kinds::{Kind, Run};
use crate::lock::{self, Access};

/// The right to work in a folder, for as long as this lives.
pub(crate) struct Claim {
    _lock: Option<File>,
    /// Whether this process began the run.
    is_new: bool,
}

impl Claim {
    /// Makes the folder for `run`, or opens it if it holds that very run.
    pub(crate) fn new(
        context: Context<'_>,
        run: &Run,
        work: &dyn Kind,
        access: Access,
    ) -> Result<Self> {
        let Run { folder, parameters, .. } = run;
        keep_clear_of_inputs(run)?;
        // Once before the lock, so that a refused folder is not touched at all.
        needs_manifest(run, work)?;
        folder.create(SCRATCH)?;
        let lock = lock::take(context, folder, access)?;
        // Without the lock, a draft may belong to a run that is alive.
        if access == Access::Whole && lock.is_some() {
            let paths =
                folder.names_in(SCRATCH).into_iter().map(|name| folder.join(SCRATCH).join(name));
            for draft in paths.filter(|path| atomic::is_abandoned(path)) {
                let _ = fs::remove_file(draft);
            }
        }
        context.warn(atomic::warning_for(&folder.join(SCRATCH)));
        let manifest = folder.join(MANIFEST);
        let is_new = manifest.symlink_metadata().is_err() && needs_manifest(run, work)?;
        if is_new {
            atomic::write_first(&manifest, &folder.join(SCRATCH), &parameters.to_bytes())?;
        }
        // Parts of two different runs may both have found the folder empty. The loser is refused here.
        if needs_manifest(run, work)? {
            match Manifest::of(&folder.path)?.parameters() {
                Some(earlier) if earlier.inputs != parameters.inputs => folder.mark_unfinished(),
                Some(_) => {}
                None => context.note("The manifest is damaged. The folder's files fit this run, so it is written again."),
            }
            folder.write(MANIFEST, &parameters.to_bytes())?;
        }
        Ok(Self { _lock: lock, is_new: is_new && access == Access::Whole })
    }

    /// After a failure. A run that got nowhere does not keep its folder from a corrected command.
    pub(crate) fn release_if_unused(&self, folder: &Folder) {
        let unused = [GRAPHS, CENSUSES, CHECKPOINTS, POLYNOMIALS, TALLIES]
            .iter()
            .all(|name| folder.names_in(name).is_empty());
        if self.is_new && unused {
            let _ = fs::remove_file(folder.join(MANIFEST));
        }
    }
}

fn keep_clear_of_inputs(run: &Run) -> Result<()> {
    let Ok(home) = run.folder.path.canonicalize() else { return Ok(()) };
    let is_ours = |path: std::path::PathBuf| ours().any(|name| path.starts_with(home.join(name)));
    run.inputs.iter().find(|input| input.path.canonicalize().is_ok_and(is_ours)).map_or(
        Ok(()),
        |input| {
            let error = Error::new(ErrorKind::Folder, "this input lies where the run would write");
            Err(error.with_hint("Give the run another folder, with --dir.").in_file(&input.path))
        },
    )
}

/// Refuses a folder that holds something else. Says whether the manifest is still to be written.
fn needs_manifest(run: &Run, work: &dyn Kind) -> Result<bool> {
    let Run { folder, parameters, .. } = run;
    let refuse = |kind: ErrorKind, holds: String| {
        let message = format!("{} {holds}\n  This run has: {parameters}", shown(&folder.path));
        Err(Error::new(kind, message).with_hint(
            "Nothing was changed. Repeat that run's flags, or give this one another folder: --dir, \
             or dir= for make.",
        ))
    };
    let is_ours_by_now = || {
        Manifest::of(&folder.path)
            .is_ok_and(|found| found.parameters().as_ref() == Some(parameters))
    };
    match Manifest::of(&folder.path)? {
        Manifest::Sound(existing) if existing == *parameters => Ok(false),
        Manifest::Sound(existing) if may_become(&existing, run) => Ok(true),
        Manifest::Sound(existing) => {
            refuse(ErrorKind::Folder, format!("holds a run with other parameters: {existing}"))
        }
        Manifest::Newer => {
            refuse(ErrorKind::NewerFormat, "holds a run of a later version of rank3".to_owned())
        }
        Manifest::Absent | Manifest::Damaged => match misfit(run, work) {
            // Another part of this run may have begun since we looked for the manifest.
            Some(_) if is_ours_by_now() => Ok(false),
            Some(name) => refuse(
                ErrorKind::Folder,
                format!(
                    "has no sound manifest, and {name} there is not known to belong to this run"
                ),
            ),
            None => Ok(true),
        },
    }
}

/// The list of archives may be mended or extended until it has proved complete.
fn may_become(existing: &Parameters, Run { folder, parameters, .. }: &Run) -> bool {
    let is_complete = folder.summary().is_some_and(|summary| summary["check"] == "certified");
    (existing.origin, parameters.origin, existing.subject)
        == (Origin::Archives, Origin::Archives, parameters.subject)
        && (existing.inputs == parameters.inputs || !is_complete)
}

/// Without a manifest: a file that we would write over or mix with, and that is not of this run.
fn misfit(Run { folder, parameters, .. }: &Run, work: &dyn Kind) -> Option<String> {
    if !folder.join(LOCK).is_file() {
        return ours().find(|name| folder.join(name).symlink_metadata().is_ok()).map(String::from);
    }
    let stray = [GRAPHS, CENSUSES].into_iter().find_map(|subfolder| {
        let name =
            folder.names_in(subfolder).into_iter().find(|name| !work.owns(subfolder, name))?;
        Some(format!("{subfolder}/{name}"))
    });
    let other_summary = folder.summary().is_some_and(|summary| {
        summary[parameters.subject.key()] != parameters.subject.number()
            || summary["class"].as_str() != parameters.subject.class().map(|class| class.name())
            || (summary["method"] == "direct") != matches!(parameters.origin, Origin::Direct { .. })
    });
    stray.or(other_summary.then(|| SUMMARY.to_owned()))
}
