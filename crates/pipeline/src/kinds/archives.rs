//! A run on the user's files, which are only ever read. A piece is the census of one file.
//!
//! A census or checkpoint is named by the checksum of its input. So a file that changes finds none,
//! and one that moves finds its own.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::sync::OnceLock;
use std::time::Duration;

use rank3_context::{Context, Unit};
use rank3_core::{ConnectionGraph, Error, Part, Result, shown};
use rank3_graphs::{Checkpoints, Expected, Input, Scan, open_input, sum_of_inputs};
use rank3_store::atomic::unless_absent;
use rank3_store::layout::{CENSUSES, CHECKPOINTS, STAMPS};
use rank3_store::{Cache, CensusFile, Checkpoint, Found, Lack, Piece, Stage, checksum, pieces};

use super::interface::{Kind, Run};
use super::total::{bytes_of_thread, conclude};
use crate::folder::Folder;
use crate::results::Outcome;
use crate::times::Times;

/// A file that is read with its coatoms last may have other graphs, so that is part of the name.
fn stem(run: &Run, checksum: &str, coatoms_last: bool) -> String {
    format!(
        "{}-file-{checksum}{}",
        run.parameters.subject.name(),
        if coatoms_last { "-last" } else { "" }
    )
}

struct Archive<'a> {
    run: &'a Run,
    input: &'a Input,
    part: Part,
    /// Both are kept, since a file takes long to read again, and a pipe cannot be.
    checksum: OnceLock<String>,
    census: OnceLock<CensusFile>,
}

impl Archive<'_> {
    fn checksum(&self, context: Context<'_>) -> Result<&str> {
        if let Some(checksum) = self.checksum.get() {
            return Ok(checksum);
        }
        let path = &self.input.path;
        let stamp = self.stamp();
        let checksum =
            checksum::of_file(path, context.cancellation).map_err(Error::reading(path))?;
        if let Some(stamp) = stamp {
            self.stamps().put(&stamp, checksum.as_bytes())?;
        }
        Ok(self.checksum.get_or_init(|| checksum))
    }

    /// For the checksum of each file, under its name, size and time. `status` goes by these, so that
    /// it need not read what may be terabytes. No count rests on them.
    fn stamps(&self) -> Cache {
        Cache::of_run(self.run.folder.join(STAMPS))
    }

    fn stamp(&self) -> Option<String> {
        let path = self.input.path.canonicalize().ok()?;
        let file = path.metadata().ok().filter(fs::Metadata::is_file)?;
        let facts =
            format!("{} {} {} {}", shown(&path), file.len(), file.mtime(), file.mtime_nsec());
        Some(format!("stamp-{}", checksum::of_bytes(facts.as_bytes())))
    }

    fn is_begun(&self) -> Result<bool> {
        let folder = self.run.folder.join(CENSUSES);
        let names = unless_absent(folder.read_dir()).map_err(Error::reading(&folder))?;
        Ok(names.is_some_and(|mut names| names.next().is_some()))
    }

    fn count_file(&self, scan: &Scan<'_>) -> Result<CensusFile> {
        let context = scan.context;
        let folder = &self.run.folder;
        let checksum = self.checksum(context)?;
        let stem = stem(self.run, checksum, context.settings.coatoms_last);
        let name = format!("{CHECKPOINTS}/{stem}.checkpoint");
        let stored = folder.read(&name)?;
        let start = stored.and_then(|bytes| Checkpoint::from_bytes(&bytes, checksum));
        if let Some(Checkpoint { lines, .. }) = start {
            context.note(format!(
                "Resuming {} from its checkpoint, after line {lines}.",
                shown(scan.path)
            ));
        }
        let checkpoints = Checkpoints {
            start: start.unwrap_or_default(),
            interval: Duration::from_secs(context.settings.checkpoint_seconds),
            save: &|checkpoint| folder.write(&name, &checkpoint.to_bytes(checksum)),
        };
        let (file, as_read) = scan.read(open_input(context, scan.path)?, Some(checkpoints))?;
        if as_read == checksum {
            folder.write(&Folder::census_name(&stem), &file.to_bytes())?;
        }
        let _ = fs::remove_file(folder.join(&name));
        let changed = || {
            Error::input("the file changed while it was read")
                .with_hint("Wait until it is complete.")
        };
        (as_read == checksum).then_some(file).ok_or_else(|| changed().in_file(scan.path))
    }
}

impl Piece for Archive<'_> {
    fn part(&self) -> Part {
        self.part
    }

    fn name(&self) -> String {
        format!("the census of {}, in part {},", shown(&self.input.path), self.part)
    }

    fn look(&self, context: Context<'_>) -> Result<Found<u64>> {
        // With no census at all there is no need to read the file.
        if self.input.size.is_none() || !self.is_begun()? {
            return Ok(Err(Lack::Missing));
        }
        let found = self.run.folder.census(&stem(
            self.run,
            self.checksum(context)?,
            context.settings.coatoms_last,
        ))?;
        Ok(found.map(|file| self.census.get_or_init(|| file).census.graphs()))
    }

    /// The files of a finished run may have moved since, and a pipe leaves no census.
    fn glance(&self, context: Context<'_>) -> Result<Found<u64>> {
        let folder = &self.run.folder;
        let path = &self.input.path;
        if folder.has_results() {
            return Ok(Ok(0));
        }
        let checksum = match self.stamp() {
            Some(stamp) if folder.join(STAMPS).exists() => {
                self.stamps().get(&stamp).and_then(|bytes| String::from_utf8(bytes).ok())
            }
            // A folder may have no stamps.
            Some(_) if self.is_begun()? => {
                Some(checksum::of_file(path, context.cancellation).map_err(Error::reading(path))?)
            }
            _ => None,
        };
        checksum.map_or(Ok(Err(Lack::Missing)), |checksum| {
            let [first, last] =
                [false, true].map(|last| folder.census(&stem(self.run, &checksum, last)));
            Ok(first?.or(last?).map(|_| 0))
        })
    }

    fn size(&self, _: Context<'_>) -> Result<Option<u64>> {
        Ok(self.input.size)
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let expected =
            &Expected::new(Some(self.run.parameters.subject), context.settings.coatoms_last)?;
        let scan = Scan { path: &self.input.path, expected, context };
        let file = match self.input.size {
            Some(_) => self.count_file(&scan)?,
            None => scan.read(open_input(context, scan.path)?, None)?.0,
        };
        self.census.get_or_init(|| file);
        Ok(())
    }
}

pub(super) struct Archives<'a> {
    run: &'a Run,
    archives: Vec<Archive<'a>>,
}

impl<'a> Archives<'a> {
    /// The inputs are dealt to the parts in turn, by their full names.
    pub(super) fn new(run: &'a Run) -> Self {
        let mut inputs: Vec<&Input> = run.inputs.iter().collect();
        inputs.sort_by_cached_key(|input| input.path.canonicalize().ok());
        let parts = std::iter::repeat_with(|| Part::all(run.parameters.parts)).flatten();
        let archive = |(part, input)| Archive {
            run,
            input,
            part,
            checksum: OnceLock::new(),
            census: OnceLock::new(),
        };
        Self { run, archives: parts.zip(inputs).map(archive).collect() }
    }

    fn remove_checkpoints(&self, context: Context<'_>) {
        let folder = &self.run.folder;
        for name in folder.names_in(CHECKPOINTS) {
            if let Some(stem) = name.strip_suffix(".checkpoint") {
                if !folder.join(&Folder::census_name(stem)).exists() {
                    context.note("An input changed since its checkpoint, or is no longer given. That checkpoint was not used.");
                }
                let _ = fs::remove_file(folder.join(CHECKPOINTS).join(&name));
            }
        }
    }
}

impl Kind for Archives<'_> {
    fn admit(&self, _: Context<'_>) -> Result<()> {
        Ok(ConnectionGraph::new(self.run.parameters.subject.points()).map(drop)?)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        vec![Stage {
            name: "count",
            label: "counting".to_owned(),
            unit: Unit::Bytes,
            finished_pieces_are: Some("counted"),
            takes_threads: true,
            bytes_of_thread: bytes_of_thread(self.run),
            pieces: pieces(&self.archives),
        }]
    }

    fn add(&self, context: Context<'_>, times: Times) -> Result<Outcome> {
        self.remove_checkpoints(context);
        let files = self.archives.iter().map(|archive| {
            (archive.input, archive.census.get().expect("it was found or computed").clone())
        });
        conclude(context, self.run, &sum_of_inputs(files)?, times)
    }

    fn owns(&self, subfolder: &str, name: &str) -> bool {
        subfolder == CENSUSES && name.starts_with(&stem(self.run, "", false))
    }
}
