//! The state of run folders, read without changing them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::folder::{CENSUSES, CHECKPOINTS, COUNTS, Folder, MANIFEST, SUMMARY, names_in};
use super::plan::Origin;
use super::slurm::ranges;
use crate::Pipeline;
use crate::error::{Error, Result, shown};
use crate::store::checksum::Unsealed;

/// How far a run has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// The run's parameters, in words.
    pub description: String,
    /// Whether a process is at work in the folder.
    pub running: bool,
    /// Whether the results are written.
    pub finished: bool,
    /// The shards on disk and in all, if the run keeps graphs.
    pub listed: Option<(usize, usize)>,
    /// The shards or files with a sound census, and in all, unless the run is direct.
    pub counted: Option<(usize, usize)>,
    /// The graphs in those censuses, if the run lists them itself.
    pub graphs: Option<u64>,
    /// The archives that are counted up to a checkpoint.
    pub checkpoints: usize,
    /// The parts that lack a sound census, as `0-3,7`.
    pub unfinished_parts: String,
}

impl Pipeline<'_> {
    /// The run folders in the usual place.
    pub fn run_folders(&self) -> Result<Vec<PathBuf>> {
        let runs = &self.settings.runs;
        let mut names = names_in(runs);
        names.sort_by_key(|name| (name.len(), name.clone()));
        let folders: Vec<PathBuf> = names
            .iter()
            .map(|name| runs.join(name))
            .filter(|folder| folder.join(MANIFEST).exists())
            .collect();
        match folders.is_empty() {
            true => Err(Error::new(format!(
                "there is no run in {}\n  Name a run folder with --dir.",
                shown(runs)
            ))),
            false => Ok(folders),
        }
    }

    /// The state of the run in `path`. Shards are not read, so their damage does not show here.
    pub fn status(&self, path: &Path) -> Result<Status> {
        let plan = match Folder::plan_in(path) {
            Ok(Some(plan)) => plan,
            Ok(None) => {
                return Err(Error::in_file(
                    path,
                    "there is no run in this folder: it has no manifest",
                ));
            }
            Err(Unsealed::Damaged) => {
                return Err(Error::in_file(
                    path,
                    "the manifest is damaged\n  The run's own command mends it.",
                ));
            }
            Err(Unsealed::Newer) => {
                return Err(Error::in_file(path, "this is a run of a later version of rank3"));
            }
        };
        let folder = Folder::unlocked(path.to_owned());
        let shards = plan.shards(None);
        let (mut sizes, mut unfinished) = (Vec::new(), BTreeSet::new());
        for shard in &shards {
            match shard.census(&folder, &plan) {
                Ok(file) => sizes.push(file.census.graphs()),
                Err(_) => drop(unfinished.insert(shard.part.residue())),
            }
        }
        if plan.origin == Origin::Archives {
            let stems = names_in(&path.join(CENSUSES));
            let files =
                stems.iter().filter_map(|name| folder.census(name.strip_suffix(".census")?).ok());
            sizes.extend(files.map(|file| file.census.graphs()));
        }
        let finished =
            unfinished.is_empty() && [SUMMARY, COUNTS].iter().all(|name| path.join(name).exists());
        let on_disk = || shards.iter().filter(|shard| shard.graphs_path(&folder).exists()).count();
        let all = shards.len() + plan.inputs.len();
        Ok(Status {
            description: plan.to_string(),
            running: folder.is_busy(),
            finished,
            listed: plan.keeps_graphs().then(|| (on_disk(), all)),
            // Files with the same bytes share one census, and a pipe leaves none.
            counted: (plan.origin != Origin::Direct)
                .then(|| (if finished { all } else { sizes.len().min(all) }, all)),
            // Censuses of files that have since changed may lie among the others.
            graphs: (!shards.is_empty()).then(|| sizes.into_iter().fold(0, u64::saturating_add)),
            checkpoints: names_in(&path.join(CHECKPOINTS)).len(),
            unfinished_parts: ranges(&unfinished.into_iter().collect::<Vec<_>>()),
        })
    }
}
