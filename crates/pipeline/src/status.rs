//! The state of run folders, read without changing them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rank3_context::{Context, parallel};
use rank3_core::{Error, ErrorKind, Result, shown};
use rank3_store::layout::{CHECKPOINTS, MANIFEST, names_in};
use rank3_store::numbers::ranges;
use rank3_store::{Input, Manifest};

use crate::folder::Folder;
use crate::lock;
use crate::request::{Run, Step};
use crate::steps::kind_of;

#[derive(Default)]
pub struct Status {
    /// The run's parameters, in words.
    pub description: String,
    /// Whether a process is at work in the folder.
    pub running: bool,
    /// Whether the results are written.
    pub finished: bool,
    /// The shards on disk and in all, if the run keeps graphs.
    pub listed: Option<(usize, usize)>,
    /// The pieces that are done, and all of them, unless the run is direct and not in parts.
    pub counted: Option<(usize, usize)>,
    /// The graphs in those censuses, if the run lists them itself.
    pub graphs: Option<u64>,
    /// The archives that are counted up to a checkpoint.
    pub checkpoints: usize,
    /// The parts that are not done, as `0-3,7`.
    pub unfinished_parts: String,
}

pub fn run_folders(runs: &Path) -> Result<Vec<PathBuf>> {
    let mut names = names_in(runs);
    names.sort_by_key(|name| (name.len(), name.clone()));
    let paths = names.iter().map(|name| runs.join(name));
    let folders: Vec<PathBuf> = paths.filter(|folder| folder.join(MANIFEST).exists()).collect();
    if folders.is_empty() {
        let error = Error::new(ErrorKind::Folder, format!("there is no run in {}", shown(runs)));
        return Err(error.with_hint("Name a run folder with --dir."));
    }
    Ok(folders)
}

/// The run that the manifest in `path` describes.
fn stored_run(path: &Path) -> Result<Run> {
    let error = match Manifest::of(path)? {
        Manifest::Sound(parameters) => {
            let input = |name: &String| Input { path: name.into(), size: None };
            let inputs = parameters.inputs.iter().map(input).collect();
            let folder = Folder { path: path.to_owned() };
            return Ok(Run { parameters, folder, inputs, step: Step::Survey });
        }
        Manifest::Absent => {
            Error::new(ErrorKind::Folder, "there is no run in this folder: it has no manifest")
        }
        Manifest::Damaged => Error::new(ErrorKind::Folder, "the manifest is damaged")
            .with_hint("The run's own command mends it."),
        Manifest::Newer => {
            Error::new(ErrorKind::NewerFormat, "this is a run of a later version of rank3")
        }
    };
    Err(error.in_file(path))
}

pub fn status(context: Context<'_>, path: &Path) -> Result<Status> {
    let run = stored_run(path)?;
    let mut status = Status::default();
    // Each stage takes the place of the one before, so in the end all but `listed` is of the last.
    for stage in kind_of(&run).stages() {
        let found = parallel::map(context, &stage.pieces, |piece, context| piece.glance(context))?;
        let graphs = found.iter().flatten().copied().fold(0, u64::saturating_add);
        let lacking = stage.pieces.iter().zip(&found).filter(|(_, found)| found.is_err());
        let parts = BTreeSet::from_iter(lacking.map(|(piece, _)| piece.part().residue()));
        status.listed = status.counted.replace((found.iter().flatten().count(), found.len()));
        status.graphs = run.split().map(|_| graphs);
        status.unfinished_parts = ranges(&Vec::from_iter(parts));
    }
    Ok(Status {
        description: run.parameters.to_string(),
        running: lock::is_held(&run.folder),
        finished: status.unfinished_parts.is_empty()
            && run.folder.has_results()
            && !run.folder.is_refuted_in_cache(context),
        checkpoints: run.folder.names_in(CHECKPOINTS).len(),
        ..status
    })
}
