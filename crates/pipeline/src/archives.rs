//! Stage 2 on many inputs: who gets which threads.

use std::path::PathBuf;

use crate::Pipeline;
use crate::error::{Result, shown};
use crate::inputs::{Input, expand, open_input, total_size};
use crate::observer::{Unit, stage};
use crate::parallel;
use crate::scan::{Expected, Scan};
use crate::store::census_file::CensusFile;

/// Adds up the census of each of `inputs`.
pub(crate) fn sum_of_inputs(inputs: &[Input], files: Vec<CensusFile>) -> Result<CensusFile> {
    let names: Vec<String> = inputs.iter().map(|input| shown(&input.path)).collect();
    let origin = match &names[..] {
        [] => "the folder given".to_owned(),
        [only] => only.clone(),
        [first, others @ ..] => format!("{first} and {} more", others.len()),
    };
    let sum = CensusFile::sum(&names.into_iter().zip(files).collect::<Vec<_>>())?;
    Ok(CensusFile { origin: Some(origin), ..sum })
}

impl Pipeline<'_> {
    /// The census of graph files, censuses, folders of those, and `-` for standard input.
    pub fn census_of_files(&self, paths: &[PathBuf], coatoms: Option<usize>) -> Result<CensusFile> {
        let inputs = expand(paths, self.observer)?;
        let files = self.scan_each(&inputs, coatoms, |_, scan| {
            Ok(scan.read(open_input(scan.path)?, None)?.0)
        })?;
        sum_of_inputs(&inputs, files)
    }

    /// Runs `job` for each input, by its position, as one stage.
    ///
    /// Side by side, inputs are decompressed in parallel too. But one that is a large share of the
    /// whole would leave the other threads idle at the end, so it gets them all.
    pub(crate) fn scan_each<R: Send>(
        &self,
        inputs: &[Input],
        coatoms: Option<usize>,
        job: impl Fn(usize, &Scan<'_>) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let (threads, expected) = (self.settings.thread_count(), Expected::from_flag(coatoms));
        let fair_share = inputs.iter().filter_map(|input| input.size).sum::<u64>() / threads as u64;
        let (large, mut small): (Vec<usize>, Vec<usize>) =
            (0..inputs.len()).partition(|&i| inputs[i].size.is_none_or(|size| size > fair_share));
        small.sort_by_key(|&i| std::cmp::Reverse(inputs[i].size.filter(|&size| size > 1 << 16)));
        let run = |positions: &[usize], at_once: usize, threads: usize| {
            parallel::map(positions, at_once, |&i, abort| {
                let scan = Scan {
                    path: &inputs[i].path,
                    threads,
                    expected: &expected,
                    observer: self.observer,
                    abort,
                };
                Ok((i, job(i, &scan)?))
            })
        };
        let mut results =
            stage(self.observer, "counting", total_size(inputs), Unit::Bytes, || {
                let mut results = run(&large, 1, threads)?;
                results.extend(run(&small, threads, 1)?);
                Ok::<_, crate::Error>(results)
            })?;
        results.sort_unstable_by_key(|result| result.0);
        Ok(results.into_iter().map(|result| result.1).collect())
    }
}
