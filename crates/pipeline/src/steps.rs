//! The ways to go at a run of any kind: all of it, one part, or only the merge.

use rank3_context::system::free_space;
use rank3_context::{Bytes, Context};
use rank3_core::{Error, ErrorKind, Part, Result, listed, shown};
use rank3_store::{Origin, Piece, Split, layout, set_aside, undone};

use crate::archives::Archives;
use crate::claim::Claim;
use crate::direct::Direct;
use crate::foreign_files::check_for_strays;
use crate::graded::Graded;
use crate::kind::Kind;
use crate::ranks;
use crate::request::{Request, Run, Step};
use crate::results::{REFUTED_RUN, Results, Summary};
use crate::two_stages::TwoStages;

/// Does whatever is left of the run, and writes its results. For `make c=8`, its kind is `TwoStages`.
pub fn run(context: Context<'_>, request: &Request) -> Result<Summary> {
    let run = &Run::new(context, request, Step::Whole)?;
    let (kind, claim) = open(context, run)?;
    let summary = work_off(context, run, &*kind).and_then(|results| {
        check_for_strays(context, run)?;
        kind.add(context, results)
    });
    summary
        .map_err(|error| withdraw_results(run, error))
        .inspect_err(|_| claim.release_if_unused(run))
}

/// Does one part of a run that has as many parts as `part` says.
pub fn run_part(context: Context<'_>, request: &Request, part: Part) -> Result<()> {
    let run = &Run::new(context, request, Step::Part(part))?;
    let (kind, _claim) = open(context, run)?;
    work_off(context, run, &*kind).map(drop)
}

/// Writes the results from finished parts, or names those that are not finished.
pub fn merge(context: Context<'_>, request: &Request) -> Result<Summary> {
    let run = &Run::new(context, request, Step::Merge)?;
    let (kind, _claim) = open(context, run)?;
    let finished = check_finished(context, run, &*kind);
    let summary = finished.and_then(|()| kind.add(context, Results::new(run)));
    summary.map_err(|error| withdraw_results(run, error))
}

pub(crate) fn kind_of(run: &Run) -> Box<dyn Kind + '_> {
    match run.parameters.origin {
        Origin::Generator { generator, early_split, .. } => {
            Box::new(TwoStages::new(run, Split::new(generator, early_split)))
        }
        Origin::Archives => Box::new(Archives::new(run)),
        Origin::Direct { passes } => Box::new(Direct::new(run, passes)),
        Origin::Levels | Origin::Shapes => Box::new(Graded::new(run)),
    }
}

/// Refuses what cannot be done before anything is written, and then claims the folder.
pub(crate) fn open<'a>(context: Context<'_>, run: &'a Run) -> Result<(Box<dyn Kind + 'a>, Claim)> {
    ranks::admit(context, run.parameters.subject)?;
    let kind = kind_of(run);
    kind.admit(context)?;
    let claim = Claim::new(context, run)?;
    if run.folder.is_refuted_in_cache(context) {
        let words = set_aside(&run.folder.path, &layout::results_and_work());
        context.warn(words.map(|words| format!("{REFUTED_RUN}. {words}")));
        // Work that could not be moved must not be taken for done.
        if run.folder.is_refuted_in_cache(context) {
            return Err(Error::self_check(REFUTED_RUN));
        }
    }
    Ok((kind, claim))
}

/// Computes the pieces that are not done, stage by stage. The results so far are the times.
fn work_off<'a>(context: Context<'_>, run: &'a Run, kind: &dyn Kind) -> Result<Results<'a>> {
    let mut results = Results::new(run);
    for mut stage in kind.stages() {
        if let Step::Part(part) = run.step {
            stage.pieces.retain(|piece| piece.part() == part);
        }
        let context = context.fitting("this run", stage.bytes_of_thread.max(1))?;
        results.timed(stage.name, || {
            let left = stage.left(context)?;
            check_disk(context, run, &left)?;
            stage.work_off(context, &left)
        })?;
    }
    Ok(results)
}

/// Refuses to begin `pieces` if their graphs will not fit the disk.
pub(crate) fn check_disk(context: Context<'_>, run: &Run, pieces: &[&dyn Piece]) -> Result<()> {
    let bytes = pieces.iter().map(|piece| Ok(piece.estimate(context)?.bytes_of_graphs));
    let need @ Bytes(1..) = Bytes(bytes.sum::<Result<_>>()?) else { return Ok(()) };
    if let Some(free) = free_space(&run.folder.path).filter(|&free| free < need.0.into()) {
        let folder = shown(&run.folder.path);
        let free = Bytes(free as u64);
        let message = format!(
            "the graphs need about {need} of disk space in {folder}, and only {free} is free"
        );
        return Err(Error::new(ErrorKind::Io, message).with_hint(
            "Free some space and give the same command again, or keep no graphs: --fused, in another folder.",
        ));
    }
    context.note(format!("The graphs will take up to about {need} of disk space."));
    Ok(())
}

fn check_finished(context: Context<'_>, run: &Run, kind: &dyn Kind) -> Result<()> {
    check_for_strays(context, run)?;
    let added = kind.stages().pop().map(|stage| stage.pieces).unwrap_or_default();
    let lacking = undone(context, &added)?;
    if lacking.is_empty() {
        return Ok(());
    }
    let faults = lacking.iter().map(|(piece, lack)| format!("{} is {lack}", piece.name()));
    let faults = listed(&Vec::from_iter(faults));
    let folder = shown(&run.folder.path);
    let message = format!("the run in {folder} is not finished, so no counts are given{faults}");
    Err(Error::new(ErrorKind::Unfinished, message)
        .with_hint("Submit or run it again: only these are done anew."))
}

/// Earlier results stand only if this failure says nothing against them.
fn withdraw_results(run: &Run, error: Error) -> Error {
    match error.kind() {
        ErrorKind::SelfCheck | ErrorKind::Uncertified => {
            return error.with_any_hint(set_aside(&run.folder.path, &layout::results()));
        }
        ErrorKind::Cancelled | ErrorKind::Genbgl | ErrorKind::OutOfReach => {}
        _ => run.folder.mark_unfinished(),
    }
    error
}
