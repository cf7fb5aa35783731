//! Queueing the parts of a run that are neither done nor queued, and a merge after all of them.

use std::collections::BTreeSet;

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result, listed, printable};

use super::commands::scancel_if_pending;
use super::prepare::{Ready, array};
use super::queue::Queued;
use super::script::JobCommand;
use crate::request::Request;

/// Gives a line for each job of the run that is in the queue now.
pub fn submit(
    context: Context<'_>,
    request: &Request,
    command: &JobCommand,
) -> Result<Vec<String>> {
    let ready = Ready::new(context, request)?;
    let alive = Queued::alive(&ready.run.folder)
        .map_err(|error| error.with_hint("Nothing new is queued."))?;
    let mut report = Vec::new();
    let Err(error) = queue_the_rest(context, &ready, alive, command, &mut report) else {
        return Ok(report);
    };
    if report.is_empty() {
        return Err(error.with_hint("Nothing is queued."));
    }
    let queued = format!("These are queued, and will run:{}", listed(&report));
    let again = "Give the same command again, now or when they are done: it queues only the rest.";
    Err(error.with_hint(queued).with_hint(again))
}

fn described(job: &Queued) -> String {
    let name = match &*job.cluster {
        "" => format!("job {}", job.id),
        cluster => format!("job {} on cluster {}", job.id, printable(cluster)),
    };
    let parts: usize = job.tasks.iter().map(Vec::len).sum();
    match job.tasks.len() {
        0 => format!("merge {name}"),
        tasks => format!("array {name}: {tasks} tasks, for {parts} parts"),
    }
}

fn queue_the_rest(
    context: Context<'_>,
    ready: &Ready,
    alive: Vec<Queued>,
    command: &JobCommand,
    report: &mut Vec<String>,
) -> Result<()> {
    let Ready { run, options, .. } = ready;
    let slurm = &context.settings.slurm;
    let (merges, mut arrays): (Vec<_>, Vec<_>) =
        alive.into_iter().partition(|job| job.tasks.is_empty());
    report.extend(arrays.iter().map(|array| described(array) + ", from before"));
    let queued: BTreeSet<u64> = arrays.iter().flat_map(|array| array.tasks.concat()).collect();
    let left: Vec<u64> =
        ready.unfinished.iter().copied().filter(|part| !queued.contains(part)).collect();
    let merge_script = command.for_merge(run.parameters.parts);
    // A job can wait only for those of its own cluster, so all of a run go where its first went.
    let is_with_all = |job: &Queued| arrays.iter().all(|array| array.cluster == job.cluster);
    if !arrays.iter().all(is_with_all) {
        let message = "the run has arrays on several clusters, and no merge can wait for them all";
        return Err(Error::new(ErrorKind::Slurm, message));
    }
    let serves = |merge: &&Queued| {
        left.is_empty() && is_with_all(merge) && !merge.differs_from(&run.folder, &merge_script)
    };
    if let Some(merge) = merges.iter().find(serves) {
        report.push(described(merge) + ", from before");
        return Ok(());
    }
    // Each task counts as a job, and one place is for the merge.
    let room = (slurm.max_jobs as usize)
        .saturating_sub(1 + arrays.iter().map(|array| array.tasks.len()).sum::<usize>());
    if room == 0 && !left.is_empty() {
        let message = format!("the run has as many jobs as max_jobs = {} allows", slurm.max_jobs);
        return Err(Error::new(ErrorKind::Slurm, message));
    }
    // An earlier merge would not wait for the new tasks, or has other arguments.
    merges.iter().try_for_each(|merge| scancel_if_pending(&merge.cluster, merge.id))?;
    let count = room.min(left.len());
    let tasks: Vec<Vec<u64>> =
        (0..count).map(|first| left[first..].iter().copied().step_by(count).collect()).collect();
    for tasks in tasks.chunks(slurm.max_array_size.max(1) as usize) {
        let numbers = Vec::from_iter(0..tasks.len() as u64);
        let first = ["--requeue".to_owned(), "--open-mode=append".to_owned()];
        let options = [&first[..], options].concat();
        let last = Some(format!("--array={}", array(slurm, &numbers)));
        let script = command.for_parts(tasks, run.parameters.parts);
        arrays.push(Queued::new(&run.folder, arrays.first(), &options, last, &script, tasks)?);
        report.extend(arrays.last().map(described));
    }
    // After any end, not only a good one: the merge is what names the parts that are missing.
    let ids: String = arrays.iter().map(|array| format!(":{}", array.id)).collect();
    let after = (!ids.is_empty()).then(|| format!("--dependency=afterany{ids}"));
    let merge = Queued::new(&run.folder, arrays.first(), options, after, &merge_script, &[])?;
    report.push(described(&merge));
    Ok(())
}
