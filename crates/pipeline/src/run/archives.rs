//! Stage 2 on the user's files, which are only ever read.
//!
//! A census or checkpoint is named by the checksum of its input. So a file that changes finds none,
//! and one that moves finds its own.

use std::fs;
use std::time::Duration;

use rank3_core::Part;

use super::folder::{CENSUSES, CHECKPOINTS, Folder, MISSING, names_in};
use super::{Gap, Run};
use crate::archives::sum_of_inputs;
use crate::error::{Error, Result, shown};
use crate::inputs::{Input, open_input};
use crate::parallel;
use crate::scan::{Checkpoint, Checkpoints, Scan};
use crate::store::census_file::CensusFile;
use crate::store::checksum::{self, seal, unseal};
use crate::store::sources::Source;

const KIND: &str = "checkpoint";

fn checkpoint_bytes(checkpoint: &Checkpoint, checksum: &str) -> Vec<u8> {
    let file = CensusFile::new(checkpoint.census.clone(), Some(Source::File(checksum.to_owned())));
    seal(KIND, format!("lines {}\n{}", checkpoint.lines, file.body()).as_bytes())
}

fn parse_checkpoint(bytes: &[u8], checksum: &str) -> Option<Checkpoint> {
    let (lines, body) =
        str::from_utf8(unseal(KIND, bytes).ok()?).ok()?.strip_prefix("lines ")?.split_once('\n')?;
    let file = CensusFile::from_body(body)
        .ok()
        .filter(|file| file.sources == [Source::File(checksum.to_owned())])?;
    Some(Checkpoint { lines: lines.parse().ok()?, census: file.census })
}

impl Run<'_> {
    /// The inputs with their parts: they are dealt in turn, in the order of their full names.
    fn dealt(&self) -> Vec<(Part, &Input)> {
        let mut inputs: Vec<&Input> = self.inputs.iter().collect();
        inputs.sort_by_cached_key(|input| input.path.canonicalize().ok());
        let parts = std::iter::repeat_with(|| Part::all(self.plan.parts)).flatten();
        parts.zip(inputs).collect()
    }

    fn stem(&self, checksum: &str) -> String {
        format!("c{}-file-{checksum}", self.plan.coatoms)
    }

    /// The census of the files of one part, or of all.
    pub(super) fn count_archives(&self, only: Option<Part>) -> Result<CensusFile> {
        let ours =
            self.dealt().into_iter().filter(|(part, _)| only.is_none_or(|only| only == *part));
        let inputs: Vec<Input> = ours.map(|(_, input)| input.clone()).collect();
        [CENSUSES, CHECKPOINTS]
            .into_iter()
            .try_for_each(|subfolder| self.folder.create(subfolder))?;
        let count = |i: usize, scan: &Scan<'_>| match inputs[i].size {
            Some(size) => self.count_file(scan, size),
            None => Ok(scan.read(open_input(scan.path)?, None)?.0),
        };
        let files = self.pipeline.scan_each(&inputs, Some(self.plan.coatoms), count)?;
        let checkpoints = self.folder.path.join(CHECKPOINTS);
        let stale = if only.is_none() { names_in(&checkpoints) } else { Vec::new() };
        for name in stale.iter().filter(|name| name.ends_with(".checkpoint")) {
            self.pipeline.observer.note("An input changed since its checkpoint, or is no longer given. That checkpoint was not used.");
            let _ = fs::remove_file(checkpoints.join(name));
        }
        sum_of_inputs(&inputs, files)
    }

    fn count_file(&self, scan: &Scan<'_>, size: u64) -> Result<CensusFile> {
        let observer = self.pipeline.observer;
        let checksum = checksum::of_file(scan.path).map_err(Error::reading(scan.path))?;
        let stem = self.stem(&checksum);
        let name = format!("{CHECKPOINTS}/{stem}.checkpoint");
        let path = self.folder.path.join(&name);
        let file = match self.folder.census(&stem) {
            Ok(file) => {
                observer.advance(size);
                file
            }
            Err(fault) => {
                if fault != MISSING {
                    observer.note(&format!(
                        "The census of {} is {fault}. It is made again.",
                        shown(scan.path)
                    ));
                }
                let start = fs::read(&path)
                    .ok()
                    .and_then(|bytes| parse_checkpoint(&bytes, &checksum))
                    .unwrap_or_default();
                if start.lines > 0 {
                    observer.note(&format!(
                        "Resuming {} from its checkpoint, after line {}.",
                        shown(scan.path),
                        start.lines
                    ));
                }
                let save = &|checkpoint: &Checkpoint| {
                    self.folder.write(&name, &checkpoint_bytes(checkpoint, &checksum))
                };
                let interval = Duration::from_secs(self.pipeline.settings.checkpoint_seconds);
                let (file, as_read) =
                    scan.read(open_input(scan.path)?, Some(Checkpoints { start, interval, save }))?;
                if as_read != checksum {
                    let _ = fs::remove_file(&path);
                    return Err(Error::in_file(
                        scan.path,
                        "the file changed while it was read\n  Wait until it is complete.",
                    ));
                }
                self.folder.write(&Folder::census_name(&stem), &file.to_bytes())?;
                file
            }
        };
        let _ = fs::remove_file(path);
        Ok(file)
    }

    pub(super) fn censuses_of_archives(
        &self,
    ) -> Result<Vec<std::result::Result<(String, CensusFile), Gap>>> {
        // With no census at all there is no need to read what may be terabytes.
        let begun = !names_in(&self.folder.path.join(CENSUSES)).is_empty();
        parallel::map(&self.dealt(), self.pipeline.settings.thread_count(), |&(part, input), _| {
            let checksum = begun
                .then(|| checksum::of_file(&input.path))
                .transpose()
                .map_err(Error::reading(&input.path))?;
            let name = shown(&input.path);
            Ok(
                match checksum
                    .map_or(Err(MISSING), |checksum| self.folder.census(&self.stem(&checksum)))
                {
                    Ok(file) => Ok((name, file)),
                    Err(fault) => Err(Gap {
                        part,
                        fault: format!("part {part}: the census of {name} is {fault}"),
                    }),
                },
            )
        })
    }
}
