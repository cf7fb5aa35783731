//! A run on the user's files, which take the place of stage 1 and are only ever read. A piece is the census of one file.
//!
//! A census or checkpoint is named by the checksum of its input. So a file that changes finds none,
//! and one that moves finds its own.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::sync::OnceLock;
use std::time::Duration;

use rank3_context::{Context, Unit};
use rank3_core::{ConnectionGraph, Error, Part, Result, shown};
use rank3_graphs::{CensusFile, Checkpoint, Checkpoints, census_of_file};
use rank3_store::atomic::unless_absent;
use rank3_store::checksum::{seal, unseal};
use rank3_store::layout::{CENSUSES, CHECKPOINTS, STAMPS};
use rank3_store::{
    Cache, Estimate, Found, Input, Lack, Piece, Source, Stage, Subject, checksum, pieces,
};

use crate::folder::census_name;
use crate::kind::Kind;
use crate::ranks::bytes_of_thread;
use crate::request::Run;
use crate::results::{Results, Summary};
use crate::two_stages::conclude;

/// A file that is read with its coatoms last may have other graphs, so that is part of the name.
pub(crate) fn stem(subject: Subject, checksum: &str, coatoms_last: bool) -> String {
    let last = if coatoms_last { "-last" } else { "" };
    format!("{}-file-{checksum}{last}", subject.name())
}

pub(crate) struct Archives<'a> {
    run: &'a Run,
    archives: Vec<Archive<'a>>,
}

impl<'a> Archives<'a> {
    /// The inputs are dealt to the parts in turn, by their full names.
    pub(crate) fn new(run: &'a Run) -> Self {
        let mut inputs: Vec<&Input> = run.inputs.iter().collect();
        inputs.sort_by_cached_key(|input| input.path.canonicalize().ok());
        let parts = std::iter::repeat_with(|| Part::all(run.parameters.parts)).flatten();
        let archives = parts.zip(inputs).map(|(part, input)| {
            let (checksum, census) = Default::default();
            Archive { run, input, part, checksum, census }
        });
        Self { run, archives: archives.collect() }
    }
}

impl Kind for Archives<'_> {
    fn admit(&self, _: Context<'_>) -> Result<()> {
        Ok(ConnectionGraph::new(self.run.parameters.subject.points()).map(drop)?)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let stage = Stage::new("count", "counting", Unit::Bytes, pieces(&self.archives));
        let bytes_of_thread = bytes_of_thread(self.run.parameters.subject);
        vec![Stage { takes_threads: true, bytes_of_thread, ..stage }]
    }

    fn add(&self, context: Context<'_>, results: Results<'_>) -> Result<Summary> {
        let folder = &self.run.folder;
        for name in folder.names_in(CHECKPOINTS) {
            let Some(stem) = name.strip_suffix(".checkpoint") else { continue };
            if !folder.join(&census_name(stem)).exists() {
                context.note("An input changed since its checkpoint, or is no longer given. That checkpoint was not used.");
            }
            let _ = fs::remove_file(folder.join(CHECKPOINTS).join(&name));
        }
        let censuses = self.archives.iter().map(|Archive { input, census, .. }| {
            (shown(&input.path), census.get().expect("it was found or computed").clone())
        });
        conclude(context, &CensusFile::sum(&Vec::from_iter(censuses))?, results)
    }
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
        let stamp = self.stamp();
        let checksum = self.read_checksum(context)?;
        if let Some(stamp) = stamp {
            self.stamps().put(&stamp, checksum.as_bytes())?;
        }
        Ok(self.checksum.get_or_init(|| checksum))
    }

    fn read_checksum(&self, context: Context<'_>) -> Result<String> {
        let path = &self.input.path;
        checksum::of_file(path, context.cancellation).map_err(Error::reading(path))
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

    /// With no census at all there is no need to read a file for its checksum.
    fn is_run_begun(&self) -> Result<bool> {
        let folder = self.run.folder.join(CENSUSES);
        let names = unless_absent(folder.read_dir()).map_err(Error::reading(&folder))?;
        Ok(names.is_some_and(|mut names| names.next().is_some()))
    }

    fn stored_census(&self, checksum: &str, coatoms_last: bool) -> Result<Found<CensusFile>> {
        self.run.folder.census(&stem(self.run.parameters.subject, checksum, coatoms_last))
    }

    /// Stage 2, from the last checkpoint on.
    fn count(&self, context: Context<'_>) -> Result<CensusFile> {
        let Run { folder, parameters, .. } = self.run;
        let path = &self.input.path;
        let last = context.settings.coatoms_last;
        if self.input.size.is_none() {
            return Ok(census_of_file(context, path, parameters.subject, last, None)?.0);
        }
        let checksum = self.checksum(context)?;
        let stem = stem(parameters.subject, checksum, last);
        let name = format!("{CHECKPOINTS}/{stem}.checkpoint");
        let start = folder.read(&name)?.and_then(|bytes| checkpoint_from_bytes(&bytes, checksum));
        if let Some(Checkpoint { lines, .. }) = start {
            let path = shown(path);
            context.note(format!("Resuming {path} from its checkpoint, after line {lines}."));
        }
        let checkpoints = Some(&Checkpoints {
            start: start.unwrap_or_default(),
            interval: Duration::from_secs(context.settings.checkpoint_seconds),
            save: &|done| folder.write(&name, &checkpoint_to_bytes(done, checksum)),
        });
        let (file, as_read) = census_of_file(context, path, parameters.subject, last, checkpoints)?;
        if as_read == checksum {
            folder.write(&census_name(&stem), &file.to_bytes())?;
        }
        let _ = fs::remove_file(folder.join(&name));
        if as_read != checksum {
            let error = Error::input("the file changed while it was read");
            return Err(error.with_hint("Wait until it is complete.").in_file(path));
        }
        Ok(file)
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
        if self.input.size.is_none() || !self.is_run_begun()? {
            return Ok(Err(Lack::Missing));
        }
        let found = self.stored_census(self.checksum(context)?, context.settings.coatoms_last)?;
        Ok(found.map(|file| self.census.get_or_init(|| file).census.graphs()))
    }

    /// The files of a finished run may have moved since, and a pipe leaves no census.
    fn glance(&self, context: Context<'_>) -> Result<Found<u64>> {
        if self.run.folder.has_results() {
            return Ok(Ok(0));
        }
        let checksum = match self.stamp() {
            Some(stamp) if self.run.folder.join(STAMPS).exists() => {
                self.stamps().get(&stamp).and_then(|bytes| String::from_utf8(bytes).ok())
            }
            // A folder may have no stamps.
            Some(_) if self.is_run_begun()? => Some(self.read_checksum(context)?),
            _ => None,
        };
        let Some(checksum) = checksum else { return Ok(Err(Lack::Missing)) };
        let first = self.stored_census(&checksum, false)?;
        Ok(first.or(self.stored_census(&checksum, true)?).map(|_| 0))
    }

    fn estimate(&self, _: Context<'_>) -> Result<Estimate> {
        Ok(Estimate { size: self.input.size, ..Estimate::default() })
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let file = self.count(context)?;
        self.census.get_or_init(|| file);
        Ok(())
    }
}

/// `checksum` is that of the whole input.
fn checkpoint_to_bytes(Checkpoint { lines, file }: &Checkpoint, checksum: &str) -> Vec<u8> {
    let file = CensusFile { sources: vec![Source::File(checksum.to_owned())], ..file.clone() };
    seal("checkpoint", file.version(), format!("lines {lines}\n{}", file.body()).as_bytes())
}

/// Gives `None` unless `bytes` are a sound checkpoint of the input with this checksum.
fn checkpoint_from_bytes(bytes: &[u8], checksum: &str) -> Option<Checkpoint> {
    let text =
        str::from_utf8(unseal("checkpoint", CensusFile::LATEST_VERSION, bytes).ok()?).ok()?;
    let (lines, body) = text.strip_prefix("lines ")?.split_once('\n')?;
    let mut file = CensusFile::from_body(body).ok()?;
    let is_ours = std::mem::take(&mut file.sources) == [Source::File(checksum.to_owned())];
    is_ours.then_some(Checkpoint { lines: lines.parse().ok()?, file })
}
