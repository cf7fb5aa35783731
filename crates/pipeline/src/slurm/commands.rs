//! sbatch, squeue and scancel. A cluster is given by its name, which is empty for the local one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use rank3_context::system::{bounded_output, slurm_command, user_id};
use rank3_core::{Error, ErrorKind, Result, listed, printable};

/// Words in a refusal by sbatch, in lower case, and what to do about it. The first that fits counts.
///
/// A full queue is known by the words with which sbatch gives up. Its notice that it is retrying
/// tells nothing: it may get through, and then be refused for another cause.
const REMEDIES: [(&[&str], &str); 7] = [
    (
        &["maxsubmit", "grpsubmit", "resource temporarily unavailable", "create job record"],
        "The cluster limits the number of jobs: lower max_jobs",
    ),
    (&["job array specification"], "The cluster limits the size of arrays: lower max_array_size"),
    (&["invalid account"], "Check account and partition"),
    (&["partition specified", "partition name", "no partition"], "Check partition"),
    (&["maxwall", "time limit is invalid", "invalid --time specification"], "Check time"),
    (&["memory specification", "maxmem", "invalid --mem specification"], "Check memory"),
    (&["unrecognized option"], "Check options"),
];

/// The states in which a job has stopped working. Slurm may list it for minutes yet.
const ENDED: [&str; 11] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "COMPLETING",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "STAGE_OUT",
    "TIMEOUT",
];

/// Each of these sends sbatch to other clusters.
const VARIABLES_OF_CLUSTERS: [&str; 2] = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"];

fn remedy(refusal: &str) -> Option<String> {
    let refusal = refusal.to_lowercase();
    let fits = |words: &[&str]| words.iter().any(|words| refusal.contains(words));
    let (_, remedy) = REMEDIES.iter().find(|(words, _)| fits(words))?;
    Some(format!("{remedy} under [slurm] in pipeline.toml."))
}

/// The standard output of `command`.
fn call(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = bounded_output(command).map_err(|error| {
        let is_missing = error.kind() == std::io::ErrorKind::NotFound;
        Error::new(ErrorKind::Slurm, format!("cannot run {program}: {error}"))
            .with_any_hint(is_missing.then_some("Run this on a login node of Slurm."))
            .with_source(error)
    })?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let lines = listed(&Vec::from_iter(complaint.lines().map(printable)));
    Err(Error::new(ErrorKind::Slurm, format!("{program} failed: {}{lines}", output.status))
        .with_any_hint(remedy(&complaint).filter(|_| program == "sbatch")))
}

fn at(cluster: &str) -> Option<String> {
    (!cluster.is_empty()).then(|| format!("--clusters={cluster}"))
}

/// Queues `script`, and gives the number of its job and its cluster. If a `cluster` is given, that
/// wins over `options` and over the environment, and so does the option `last`.
///
/// No earlier job may have had a script of this name.
pub(super) fn sbatch(
    cluster: Option<&str>,
    options: &[String],
    last: Option<String>,
    script: &Path,
) -> Result<(u64, String)> {
    let mut command = slurm_command("sbatch");
    if cluster.is_some() {
        let names_clusters =
            |option: &str| option.starts_with("--clusters=") || option.starts_with("--cluster=");
        command.args(options.iter().filter(|option| !names_clusters(option)));
        for variable in VARIABLES_OF_CLUSTERS {
            command.env_remove(variable);
        }
    } else {
        command.args(options);
    }
    let cluster = cluster.unwrap_or_default();
    // An option that lacks its value takes the next argument for it, so that is one we can spare.
    command.arg("--parsable").args(at(cluster)).args(last).arg(script);
    // sbatch may have queued the job and not say so: after a timeout, or by a default of the site.
    call(&mut command)
        .and_then(|answer| job_in(&answer))
        .or_else(|error| Ok((job_of(cluster, script).ok_or(error)?, cluster.to_owned())))
}

/// The job and the cluster in an answer of sbatch.
fn job_in(answer: &str) -> Result<(u64, String)> {
    let answer = answer.lines().last().unwrap_or_default().trim();
    let (job, cluster) = answer.split_once(';').unwrap_or((answer, ""));
    let job = job.parse().map_err(|_| {
        Error::new(ErrorKind::Slurm, format!("sbatch gave {answer:?}, which is no job"))
    })?;
    Ok((job, cluster.to_owned()))
}

/// The job in the queue that was made of `script`.
fn job_of(cluster: &str, script: &Path) -> Option<u64> {
    let ending = format!(" {}", script.display());
    let jobs = listing(cluster, "%F %o").ok()?;
    jobs.lines().find_map(|line| line.strip_suffix(&ending)?.parse().ok())
}

/// A line for each task of the user. To ask for a job by its number would be an error once Slurm has forgotten it.
fn listing(cluster: &str, format: &str) -> Result<String> {
    let mut command = slurm_command("squeue");
    command.args(["--noheader", "--all", "--array", &format!("--format={format}")]);
    call(command.arg(format!("--user={}", user_id())).args(at(cluster)))
}

/// For each job that squeue lists, the numbers of its tasks that have not ended. A job that is no array has one
/// task, without a number.
pub(super) type Queue = BTreeMap<u64, BTreeSet<Option<u64>>>;

/// All the user's jobs on one cluster.
pub(super) fn squeue(cluster: &str) -> Result<Queue> {
    let mut queue = Queue::new();
    for line in listing(cluster, "%F %K %T")?.lines() {
        let mut fields = line.split_whitespace();
        let Some(job) = fields.next().and_then(|job| job.parse().ok()) else { continue };
        let task = fields.next().and_then(|task| task.parse().ok());
        let has_ended = fields.any(|state| ENDED.contains(&state));
        queue.entry(job).or_default().extend((!has_ended).then_some(task));
    }
    Ok(queue)
}

pub(super) fn scancel_if_pending(cluster: &str, job: u64) -> Result<()> {
    let mut command = slurm_command("scancel");
    command.args(["--quiet", "--state=PENDING"]).args(at(cluster)).arg(job.to_string());
    // scancel fails if the job has ended in the meantime, which is as good.
    match call(&mut command) {
        Err(error) if squeue(cluster)?.get(&job).is_some_and(|live| live.contains(&None)) => {
            Err(error)
        }
        _ => Ok(()),
    }
}
