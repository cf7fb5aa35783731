//! Slurm's commands, shielded from the environment, and what Slurm has granted the job that we are in.

use std::process::Command;
use std::sync::OnceLock;

use super::child::bounded_output;

/// One of Slurm's commands, without the variables that would change what it does for us.
pub fn slurm_command(program: &str) -> Command {
    let patterns: &[&str] = match program {
        // The other variables of sbatch are the user's defaults for the account and the like, and stay.
        "sbatch" => &[
            // These would make an array of the merge, or hold us until a job has ended.
            "SBATCH_ARRAY_INX",
            "SBATCH_WAIT",
            // This could make a refusal look like success.
            "SLURM_EXIT_ERROR",
            // These describe a job that we are in. A new job would take them for its own.
            "SLURM_MEM_PER_*",
            "SLURM_CPUS_*",
        ],
        // These hide jobs, show ended ones, ask questions, or look at another cluster.
        _ => &["SQUEUE_*", "SCANCEL_*", "SCONTROL_*", "SLURM_CLUSTERS"],
    };
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        let fits = |pattern: &&str| match pattern.strip_suffix('*') {
            Some(start) => name.as_encoded_bytes().starts_with(start.as_bytes()),
            None => name == *pattern,
        };
        if patterns.iter().any(fits) {
            command.env_remove(name);
        }
    }
    command
}

/// In bytes, on this node. Not every cluster enforces it through a control group.
///
/// With both `SLURM_MEM_PER_*` set we ask `scontrol` which one counts, and without its answer take the smaller.
pub(super) fn memory_of_job() -> Option<u64> {
    // Slurm's figures are in MiB, and 0 means all.
    let number = |variable| std::env::var(variable).ok()?.parse::<u64>().ok();
    let bytes = |size: u64| size.checked_mul(1 << 20).filter(|&bytes| bytes > 0);
    let by_node = number("SLURM_MEM_PER_NODE");
    let by_cpus = number("SLURM_MEM_PER_CPU")
        .and_then(|each| each.checked_mul(number("SLURM_CPUS_ON_NODE")?));
    let (Some(by_node), Some(by_cpus)) = (by_node, by_cpus) else {
        return by_node.or(by_cpus).and_then(bytes);
    };
    // A job asks in one way only, so the other figure is inherited from the job that submitted it.
    static ASKED_BY_CPUS: OnceLock<Option<bool>> = OnceLock::new();
    match ASKED_BY_CPUS.get_or_init(asked_by_cpus) {
        Some(true) => bytes(by_cpus),
        Some(false) => bytes(by_node),
        None => [by_node, by_cpus].into_iter().filter_map(bytes).min(),
    }
}

/// Whether our job has asked for memory with `--mem-per-cpu`, if Slurm tells.
fn asked_by_cpus() -> Option<bool> {
    let job = std::env::var("SLURM_JOB_ID").ok()?.parse::<u64>().ok()?;
    let mut command = slurm_command("scontrol");
    let output = bounded_output(command.args(["show", "job", &job.to_string()])).ok()?;
    let answer = String::from_utf8_lossy(&output.stdout);
    answer.split_whitespace().find_map(|field| match field.split_once('=')?.0 {
        "MinMemoryCPU" => Some(true),
        "MinMemoryNode" => Some(false),
        _ => None,
    })
}
