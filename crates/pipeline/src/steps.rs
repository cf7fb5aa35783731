//! The ways to go at a run: all of it, one part, or only the merge.

use rank3_context::{Context, Method};
use rank3_core::{Error, ErrorKind, Part, Result, listed, shown};
use rank3_graphs::expand;
use rank3_store::{Manifest, Origin, Parameters, undone};

use crate::claim::Claim;
use crate::disk::check_disk;
use crate::folder::Folder;
use crate::kinds::{self, Kind, Run};
use crate::lock::Access;
use crate::request::{Request, parameters};
use crate::results::Outcome;
use crate::times::Times;

/// Does whatever is left of the run, and writes its results.
pub fn run(context: Context<'_>, request: &Request) -> Result<Outcome> {
    let run = planned(context, request, false)?;
    let (work, claim) = open(context, &run, Access::Whole)?;
    let mut times = Times::default();
    let outcome =
        work_off(context, &run, &*work, None, &mut times).and_then(|()| work.add(context, times));
    outcome.inspect_err(|error| {
        withdraw_results(&run, error);
        claim.release_if_unused(&run.folder);
    })
}

/// Does one part of a run that has as many parts as `part` says.
pub fn run_part(context: Context<'_>, request: &Request, part: Part) -> Result<()> {
    let settings = &mut context.settings.clone();
    settings.parts = part.modulus();
    let run = planned(Context { settings, ..context }, request, true)?;
    let (work, _claim) = open(context, &run, Access::Part)?;
    work_off(context, &run, &*work, Some(part), &mut Times::default())
}

/// Writes the results from finished parts, or names those that are not finished.
pub fn merge(context: Context<'_>, request: &Request) -> Result<Outcome> {
    let path = request.path(context.settings);
    let mut settings = context.settings.clone();
    // A merge computes nothing, so it need not be told again how the parts did.
    match Manifest::of(&path)? {
        Manifest::Absent => {
            return Err(
                Error::new(ErrorKind::Folder, "there is no run here to merge").in_file(&path)
            );
        }
        Manifest::Sound(Parameters {
            origin: Origin::Generator { generator, fused, .. }, ..
        }) => {
            settings.method = Method::Graphs;
            settings.generator = generator;
            settings.fused = fused;
            settings.rank4.fused = fused;
        }
        Manifest::Sound(Parameters { origin: Origin::Direct { .. }, .. }) => {
            settings.method = Method::Direct
        }
        _ => {}
    }
    let run = planned(Context { settings: &settings, ..context }, request, true)?;
    let (work, _claim) = open(context, &run, Access::Whole)?;
    let outcome =
        check_finished(context, &run, &*work).and_then(|()| work.add(context, Times::default()));
    outcome.inspect_err(|error| withdraw_results(&run, error))
}

/// Does what is left of one part, or of all.
fn work_off(
    context: Context<'_>,
    run: &Run,
    work: &dyn Kind,
    only: Option<Part>,
    times: &mut Times,
) -> Result<()> {
    work.stages().into_iter().try_for_each(|mut stage| {
        stage.pieces.retain(|piece| only.is_none_or(|only| only == piece.part()));
        times.of(stage.name, || {
            let context = context.fitting("this run", stage.bytes_of_thread.max(1))?;
            let left = stage.left(context)?;
            check_disk(context, run, left.iter().copied())?;
            stage.work_off(context, &left)
        })
    })
}

/// Earlier results stand only if this failure says nothing against them.
fn withdraw_results(run: &Run, error: &Error) {
    use ErrorKind::{Cancelled, Genbgl, OutOfReach};
    if ![Cancelled, Genbgl, OutOfReach].contains(&error.kind()) {
        run.folder.mark_unfinished();
    }
}

fn check_finished(context: Context<'_>, run: &Run, work: &dyn Kind) -> Result<()> {
    work.check_for_strays()?;
    let added = work.stages().pop().map(|stage| stage.pieces).unwrap_or_default();
    let faults = undone(context, &added)?.into_iter();
    let faults: Vec<String> =
        faults.map(|(piece, lack)| format!("{} is {lack}", piece.name())).collect();
    if faults.is_empty() {
        return Ok(());
    }
    let folder = shown(&run.folder.path);
    let faults = listed(&faults);
    let message = format!("the run in {folder} is not finished, so no counts are given{faults}");
    Err(Error::new(ErrorKind::Unfinished, message)
        .with_hint("Submit or run it again: only these are done anew."))
}

pub(crate) fn planned(context: Context<'_>, request: &Request, in_parts: bool) -> Result<Run> {
    let path = request.path(context.settings);
    let home = path.canonicalize().ok();
    if let Some(file) =
        request.files.iter().find(|file| home.is_some() && file.canonicalize().ok() == home)
    {
        let error = Error::new(ErrorKind::Folder, "a run cannot use its input as its folder");
        return Err(error.with_hint("Give it another, with --dir.").in_file(file));
    }
    let inputs = expand(context, &request.files)?;
    if in_parts && let Some(pipe) = inputs.iter().find(|input| input.size.is_none()) {
        let message = "a run in parts needs files, since a pipe can be read only once";
        return Err(Error::input(message).in_file(&pipe.path));
    }
    let folder = Folder { path };
    let parameters = parameters(context.settings, request, &inputs, in_parts, &folder)?;
    Ok(Run { parameters, folder, inputs, in_parts })
}

/// Refuses what cannot be done before anything is written, and then claims the folder.
pub(crate) fn open<'a>(
    context: Context<'_>,
    run: &'a Run,
    access: Access,
) -> Result<(Box<dyn Kind + 'a>, Claim)> {
    let work = kinds::of(run);
    kinds::admit_subject(context, run.parameters.subject)?;
    work.admit(context)?;
    let claim = Claim::new(context, run, &*work, access)?;
    Ok((work, claim))
}
