//! What the submit script needs to know. Slurm does the scheduling.

use std::collections::BTreeSet;

use super::folder::Access;
use super::{Request, Run};
use crate::Pipeline;
use crate::error::{Error, Result};

const LOGS: &str = "logs";

/// A run that is ready for its parts to be submitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preparation {
    /// The number of parts.
    pub parts: u64,
    /// The job arrays that cover the unfinished parts: the part of task 0, and the `--array` value.
    pub arrays: Vec<(u64, String)>,
    /// Options for every `sbatch`, each one argument without control characters.
    pub options: Vec<String>,
}

/// Sorted numbers as Slurm and people write them: `0-3,7`.
pub(super) fn ranges(numbers: &[u64]) -> String {
    let runs = numbers.chunk_by(|one, next| one + 1 == *next).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

impl Pipeline<'_> {
    /// Sets up the folder of a run in parts, and says which of them are still to do.
    pub fn prepare(&self, request: &Request) -> Result<Preparation> {
        let run = self.open_run(request, true, Access::Part)?;
        let slurm = &self.settings.slurm;
        let size = slurm.max_array_size.max(1);
        let limit =
            if slurm.max_running > 0 { format!("%{}", slurm.max_running) } else { String::new() };
        let unfinished = run.unfinished_parts()?;
        let arrays = unfinished.chunk_by(|one, next| one / size == next / size).map(|parts| {
            let tasks: Vec<u64> = parts.iter().map(|part| part % size).collect();
            (parts[0] / size * size, ranges(&tasks) + &limit)
        });

        run.folder.create(LOGS)?;
        let named = [
            ("account", &slurm.account),
            ("partition", &slurm.partition),
            ("time", &slurm.time),
            ("mem", &slurm.memory),
        ];
        let mut options = vec![format!("--job-name=rank3-c{}", request.coatoms)];
        // sbatch reads % and \ in a file name as a pattern.
        let logs = run.folder.path.join(LOGS);
        let logs = logs.to_str().filter(|logs| !logs.contains(['%', '\\']));
        let logs = logs.ok_or_else(|| {
            Error::in_file(
                &run.folder.path,
                "Slurm needs a folder whose name is UTF-8, without % or \\",
            )
        })?;
        options.push(format!("--output={logs}/%j.log"));
        options.extend(
            named
                .iter()
                .filter(|(_, value)| !value.is_empty())
                .map(|(name, value)| format!("--{name}={value}")),
        );
        options.extend_from_slice(&slurm.options);
        if let Some(option) = options
            .iter()
            .find(|option| option.contains(char::is_control) || !option.starts_with("--"))
        {
            return Err(Error::new(format!(
                "{option:?} is no option for sbatch: expected --name=value, on one line"
            )));
        }
        Ok(Preparation { parts: run.plan.parts, arrays: arrays.collect(), options })
    }
}

impl Run<'_> {
    fn unfinished_parts(&self) -> Result<Vec<u64>> {
        let mut parts: BTreeSet<u64> = self
            .censuses()?
            .into_iter()
            .filter_map(|census| Some(census.err()?.part.residue()))
            .collect();
        if self.plan.keeps_graphs() {
            let shards = self.plan.shards(None);
            let unlisted: Vec<_> =
                shards.iter().filter(|shard| !shard.has_graphs(&self.folder)).collect();
            self.check_disk(&unlisted)?;
            parts.extend(unlisted.iter().map(|shard| shard.part.residue()));
        }
        Ok(parts.into_iter().collect())
    }
}
