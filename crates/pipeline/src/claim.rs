//! The rule that a folder holds one run only, and that a run writes over nothing but its own.

use std::fs::{self, File};
use std::path::PathBuf;

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result, shown};
use rank3_store::layout::{MANIFEST, REFUTED, SCRATCH, WORK, ours};
use rank3_store::{Manifest, Origin, Parameters, atomic};

use crate::foreign_files::misfit;
use crate::lock;
use crate::request::Run;

/// The right to work in a folder, for as long as this lives.
pub(crate) struct Claim {
    _lock: Option<File>,
    /// Whether this process began the run.
    is_new: bool,
}

impl Claim {
    /// Makes the folder for `run`, or opens it if it holds that very run.
    pub(crate) fn new(context: Context<'_>, run: &Run) -> Result<Self> {
        let Run { folder, parameters, step, .. } = run;
        keep_clear_of_inputs(run)?;
        // Once before the lock, so that a refused folder is not touched at all.
        needs_manifest(run)?;
        folder.create(SCRATCH)?;
        let scratch = &folder.join(SCRATCH);
        let lock = lock::take(context, folder, step.is_alone())?;
        // Without the lock, a draft may belong to a run that is alive.
        if step.is_alone() && lock.is_some() {
            atomic::remove_abandoned(scratch);
        }
        context.warn(atomic::warning_for(scratch));
        let manifest = folder.join(MANIFEST);
        let is_new = manifest.symlink_metadata().is_err() && needs_manifest(run)?;
        if is_new {
            atomic::write_first(&manifest, scratch, &parameters.to_bytes())?;
        }
        // Parts of two different runs may both have found the folder empty. The loser is refused here.
        if needs_manifest(run)? {
            match Manifest::of(&folder.path)?.parameters() {
                Some(earlier) if earlier.inputs != parameters.inputs => folder.mark_unfinished(),
                Some(_) => {}
                None => context.note("The manifest is damaged. The folder's files fit this run, so it is written again."),
            }
            folder.write(MANIFEST, &parameters.to_bytes())?;
        }
        Ok(Self { _lock: lock, is_new })
    }

    /// After the failure of a whole run. One that got nowhere does not keep its folder from a corrected command.
    pub(crate) fn release_if_unused(&self, Run { folder, .. }: &Run) {
        if self.is_new && WORK.iter().chain(&[REFUTED]).all(|name| folder.names_in(name).is_empty())
        {
            let _ = fs::remove_file(folder.join(MANIFEST));
        }
    }
}

fn keep_clear_of_inputs(run: &Run) -> Result<()> {
    let Ok(home) = run.folder.path.canonicalize() else { return Ok(()) };
    let is_ours = |path: PathBuf| ours().any(|name| path.starts_with(home.join(name)));
    let inside = run.inputs.iter().find(|input| input.path.canonicalize().is_ok_and(is_ours));
    let Some(input) = inside else { return Ok(()) };
    let error = Error::new(ErrorKind::Folder, "this input lies where the run would write");
    Err(error.with_hint("Give the run another folder, with --dir.").in_file(&input.path))
}

/// Refuses a folder that holds something else. Says whether the manifest is still to be written.
fn needs_manifest(run: &Run) -> Result<bool> {
    let Run { folder, parameters, .. } = run;
    let (kind, holds) = match Manifest::of(&folder.path)? {
        Manifest::Sound(begun) if begun == *parameters => return Ok(false),
        Manifest::Sound(begun) if may_become(&begun, run) => return Ok(true),
        Manifest::Sound(begun) => {
            (ErrorKind::Folder, format!("holds a run with other parameters: {begun}"))
        }
        Manifest::Newer => {
            (ErrorKind::NewerFormat, "holds a run of a later version of rank3".to_owned())
        }
        Manifest::Absent | Manifest::Damaged => {
            let Some(name) = misfit(run) else { return Ok(true) };
            // Another part of this run may have begun since we looked for the manifest.
            if matches!(Manifest::of(&folder.path), Ok(Manifest::Sound(now)) if now == *parameters)
            {
                return Ok(false);
            }
            let holds = format!(
                "has no sound manifest, and {name} there is not known to belong to this run"
            );
            (ErrorKind::Folder, holds)
        }
    };
    let message = format!("{} {holds}\n  This run has: {parameters}", shown(&folder.path));
    Err(Error::new(kind, message).with_hint(
        "Nothing was changed. Repeat that run's flags, or give this one another folder: --dir, \
         or dir= for make.",
    ))
}

/// The list of archives may be mended or extended until it has proved complete.
fn may_become(begun: &Parameters, Run { folder, parameters, .. }: &Run) -> bool {
    let is_complete = folder.summary().is_some_and(|summary| summary["check"] == "certified");
    (begun.origin, parameters.origin, begun.subject)
        == (Origin::Archives, Origin::Archives, parameters.subject)
        && (begun.inputs == parameters.inputs || !is_complete)
}
