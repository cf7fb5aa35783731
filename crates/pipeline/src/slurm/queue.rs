//! The record of what a run has put in Slurm's queue.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, RandomState};

use rank3_core::{Error, Result};
use rank3_store::Cache;
use rank3_store::layout::JOBS;
use rank3_store::numbers::{line, parse_line};

use super::commands::{sbatch, scancel_if_pending, squeue};
use crate::folder::Folder;

pub(super) struct Queued {
    pub(super) id: u64,
    /// Empty, unless sbatch was told on which clusters it may run.
    pub(super) cluster: String,
    /// The parts of each task. A merge has no task.
    pub(super) tasks: Vec<Vec<u64>>,
}

impl Queued {
    /// Hands `script` to sbatch, and records the job in `folder`. It goes to the cluster of the job
    /// that it is to be `beside`.
    pub(super) fn new(
        folder: &Folder,
        beside: Option<&Self>,
        options: &[String],
        last: Option<String>,
        script: &[u8],
        tasks: &[Vec<u64>],
    ) -> Result<Self> {
        // Slurm keeps a copy, and lists the job with the name of the file.
        let name = format!("{JOBS}/script-{:016x}", RandomState::new().hash_one(script));
        folder.write(&name, script)?;
        let path = std::path::absolute(folder.join(&name)).map_err(Error::reading(&folder.path))?;
        let answer = sbatch(beside.map(|job| &*job.cluster), options, last, &path);
        let _ = std::fs::remove_file(&path);
        let (id, cluster) = answer?;
        let lines: String = tasks.iter().map(|parts| line(parts)).collect();
        let record = format!("{cluster}\n{lines}");
        // A job without a record would be queued again.
        let cancel = |_: &Error| drop(scancel_if_pending(&cluster, id));
        records(folder).put(&format!("job-{id}"), record.as_bytes()).inspect_err(cancel)?;
        if tasks.is_empty() {
            records(folder).put(&format!("merge-{id}"), script)?;
        }
        Ok(Self { id, cluster, tasks: tasks.to_vec() })
    }

    /// Whether this merge is known to have another script.
    pub(super) fn differs_from(&self, folder: &Folder, script: &[u8]) -> bool {
        records(folder).get(&format!("merge-{}", self.id)).is_some_and(|ours| ours != script)
    }

    fn recorded(folder: &Folder, name: &str) -> Option<Self> {
        let text = String::from_utf8(records(folder).get(name)?).ok()?;
        let (cluster, lines) = text.split_once('\n')?;
        Some(Self {
            id: name.strip_prefix("job-")?.parse().ok()?,
            cluster: cluster.to_owned(),
            tasks: lines.lines().map(parse_line).collect::<Option<_>>()?,
        })
    }

    /// The jobs of the run in `folder` that are pending or running, with just those of their tasks.
    pub(super) fn alive(folder: &Folder) -> Result<Vec<Self>> {
        let mut jobs: Vec<Self> =
            folder.names_in(JOBS).iter().filter_map(|name| Self::recorded(folder, name)).collect();
        let clusters = BTreeSet::from_iter(jobs.iter().map(|job| job.cluster.clone()));
        let mut queues = BTreeMap::new();
        for cluster in clusters {
            queues.insert(cluster.clone(), squeue(&cluster)?);
        }
        jobs.retain_mut(|job| {
            // The record stays while the job is listed: a pre-empted task is completing, and then pending again.
            let Some(live) = queues[&job.cluster].get(&job.id) else {
                let names = [format!("job-{}", job.id), format!("merge-{}", job.id)];
                records(folder).remove(|name| names.iter().any(|ours| name == ours));
                return false;
            };
            let is_live_merge = job.tasks.is_empty() && live.contains(&None);
            let mut numbers = 0..;
            job.tasks.retain(|_| live.contains(&numbers.next()));
            is_live_merge || !job.tasks.is_empty()
        });
        Ok(jobs)
    }
}

fn records(folder: &Folder) -> Cache {
    Cache::of_run(folder.join(JOBS))
}
