//! Stage 2: from files of graphs to their census, with any number of threads.
//!
//! A thread takes the reader, decompresses a chunk, lets go, and works on the chunk while it is
//! still in its cache. So decompression overlaps the work with no queue between them. The input is
//! read in *spans*; when one ends, every line so far is counted, which is when a checkpoint is due.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rank3_context::{Context, Unit, parallel};
use rank3_core::{ConnectionGraph, Error, Result, shown};
use rank3_store::checksum::Hashing;
use rank3_store::{Expected, Input, Source, Subject, expand, open_input};
use rank3_stream::{Chunk, Limits, Reader};

use crate::census_file::CensusFile;
use crate::counter::Counter;

const LARGEST_CENSUS: usize = 256 << 20;
/// For one thread, with the program itself.
const LEAST_BYTES: u64 = 12_000_000;
/// The most that a thread takes for a block of xz.
const BYTES_OF_DECODER: u64 = 350_000_000;
/// Graphs go to the worker this many at a time.
const BATCH: usize = 64;
const LEAST_CHUNKS_IN_SPAN: usize = 16;

/// The census of the first lines of an input.
#[derive(Clone, Default)]
pub struct Checkpoint {
    pub lines: u64,
    /// It has no source.
    pub file: CensusFile,
}

/// Where the count of an input begins, and how often it is to `save` how far it has come.
pub struct Checkpoints<'a> {
    pub start: Checkpoint,
    pub interval: Duration,
    pub save: &'a dyn Fn(&Checkpoint) -> Result<()>,
}

/// The census of one file or pipe, and the checksum of what was read.
pub fn census_of_file(
    context: Context<'_>,
    path: &Path,
    subject: Subject,
    coatoms_last: bool,
    checkpoints: Option<&Checkpoints<'_>>,
) -> Result<(CensusFile, String)> {
    let expected = &Expected::new(Some(subject), coatoms_last)?;
    Scan { path, expected, context }.read(&mut open_input(context, path)?, checkpoints)
}

/// The census of graph files, censuses, folders of those, and `-` for standard input.
pub fn census_of_files(
    context: Context<'_>,
    paths: &[PathBuf],
    subject: Option<Subject>,
) -> Result<CensusFile> {
    let expected = &Expected::new(subject, context.settings.coatoms_last)?;
    context.fitting("reading graphs", LEAST_BYTES)?;
    let inputs = expand(context, paths)?;
    let total = inputs.iter().map(|input| input.size).sum();
    let count = |Input { path, .. }: &Input, context: Context<'_>| {
        let scan = Scan { path, expected, context };
        Ok((shown(path), scan.read(&mut open_input(context, path)?, None)?.0))
    };
    let files = context.stage("counting", total, Unit::Bytes, |context| {
        parallel::map_by_size(context, &inputs, |input| input.size, count)
    })?;
    CensusFile::sum(&files)
}

/// The count of one input, which messages call `path`.
pub struct Scan<'a> {
    pub path: &'a Path,
    pub expected: &'a Expected,
    pub context: Context<'a>,
}

impl Scan<'_> {
    /// The census of `input`, which has graphs or is a census itself, and the input's checksum.
    pub fn read(
        &self,
        input: &mut (dyn Read + Send),
        checkpoints: Option<&Checkpoints<'_>>,
    ) -> Result<(CensusFile, String)> {
        let mut input = Hashing::new(input, self.context.observer);
        let fitting = self.context.fitting("decoding", BYTES_OF_DECODER).ok();
        let decoders = fitting.filter(|_| self.path.is_file()).map_or(1, |context| context.threads);
        let memory = self.context.cancellation.claim();
        let reader = Reader::new(&mut input, Limits::CONNECTION_GRAPHS, decoders, memory);
        let mut file = self.read_text(reader.map_err(|fault| self.fault(fault))?, checkpoints)?;
        let checksum = input.checksum();
        // Empty parts are all alike, and harmless. Only a census can have other sources than itself.
        if file.census.graphs() > 0 && file.sources.is_empty() {
            file.sources.push(Source::File(checksum.clone()));
        }
        Ok((file, checksum))
    }

    fn fault(&self, fault: Error) -> Error {
        self.context.fault_in(self.path, fault)
    }

    fn read_text(
        &self,
        mut reader: Reader<'_>,
        checkpoints: Option<&Checkpoints<'_>>,
    ) -> Result<CensusFile> {
        let mut first = Chunk::default();
        let subject = loop {
            if !reader.read_chunk(&mut first).map_err(|fault| self.fault(fault))? {
                return Ok(CensusFile::default());
            }
            if first.text().trim_ascii_start().starts_with(CensusFile::MAGIC) {
                return self.read_census(reader, first);
            }
            if let Some(subject) = self.expected.subject_of(&first, self.path)? {
                break subject;
            }
        };

        let mut done = checkpoints.map_or_else(Checkpoint::default, |given| given.start.clone());
        let mut feed =
            Feed { reader, first: Some(first), skip: done.lines, chunks_in_span: 0, ended: false };
        loop {
            let deadline = checkpoints.and_then(|given| Instant::now().checked_add(given.interval));
            done.file.merge(&self.span(&mut feed, subject, deadline)?)?;
            done.lines = feed.reader.lines();
            match checkpoints {
                Some(checkpoints) if !feed.ended => (checkpoints.save)(&done)?,
                _ => return Ok(done.file),
            }
        }
    }

    /// The census of the chunks that all threads count until the `deadline`.
    fn span(
        &self,
        feed: &mut Feed<'_>,
        subject: Subject,
        deadline: Option<Instant>,
    ) -> Result<CensusFile> {
        feed.chunks_in_span = 0;
        let feed = Mutex::new(feed);
        let lock = || feed.lock().expect("no thread panics");
        // A fault is a job's result, so that it does not cut short the chunks of the others.
        let files = parallel::map(self.context, &vec![(); self.context.threads], |_, _| {
            let file = self.count(subject, |chunk| lock().next(chunk, deadline));
            Ok(file.inspect_err(|_| lock().ended = true))
        })?;
        // Chunks are handed out in order and each is finished, so this is the first fault of all.
        match files.iter().filter_map(|file| file.as_ref().err()).min_by_key(|fault| fault.line()) {
            Some(fault) => Err(fault.clone()),
            None => CensusFile::merged(&Vec::from_iter(files.into_iter().flatten())),
        }
    }

    /// The census of the chunks that this thread gets from `next`.
    fn count(
        &self,
        subject: Subject,
        next: impl Fn(&mut Chunk) -> Result<bool>,
    ) -> Result<CensusFile> {
        let mut counter = Counter::new(self.context, subject);
        let mut chunk = Chunk::default();
        let mut batch = Vec::new();
        let mut counted = Ok(());
        while counted.is_ok() && next(&mut chunk).map_err(|fault| self.fault(fault))? {
            // One read of compressed data can hold many chunks.
            counted = self.context.cancellation.check().map_err(Error::from);
            let decoded = self.each_graph(
                &chunk,
                subject,
                #[inline(always)]
                |graph| {
                    batch.push(*graph);
                    if batch.len() == BATCH {
                        if counted.is_ok() {
                            counted = counter.add_all(&batch);
                        }
                        batch.clear();
                    }
                },
            );
            decoded.map_err(|fault| self.expected.explained(fault, &chunk).in_file(self.path))?;
        }
        counted?;
        counter.add_all(&batch)?;
        counter.finish()
    }

    fn each_graph(
        &self,
        chunk: &Chunk,
        subject: Subject,
        visit: impl FnMut(&ConnectionGraph),
    ) -> Result<()> {
        match self.expected.coatoms_last {
            true => chunk.connection_graphs_with_coatoms_last(subject.points(), visit),
            false => rank3_symmetry::vectorised(
                #[inline(always)]
                || chunk.connection_graphs(subject.points(), visit),
            ),
        }
    }

    fn read_census(&self, mut reader: Reader<'_>, mut chunk: Chunk) -> Result<CensusFile> {
        let mut text = chunk.text().to_vec();
        while reader.read_chunk(&mut chunk).map_err(|fault| self.fault(fault))? {
            text.extend_from_slice(chunk.text());
            if text.len() > LARGEST_CENSUS {
                let message = "this begins like a census, but is larger than the limit of 256 MiB";
                return Err(Error::input(message).in_file(self.path));
            }
        }
        // An editor may have put tabs for spaces.
        text.iter_mut().filter(|byte| **byte == b'\t').for_each(|tab| *tab = b' ');
        let file = CensusFile::from_bytes(&text).map_err(|error| error.in_file(self.path))?;
        let subject = file.census.coatoms().map(|c| self.expected.agree(c, self.path, 2));
        if matches!(subject.transpose()?, Some(Subject::Rank4(_))) && file.polynomials.is_none() {
            let message =
                "this is a census of rank 3, which says too little about its graphs for rank 4";
            let hint = "Name the graph files themselves: your archives, or the folder graphs/ of a run that kept them.";
            return Err(Error::input(message).with_hint(hint).in_file(self.path));
        }
        Ok(file)
    }
}

/// The reader, as the threads of a span share it.
struct Feed<'a> {
    reader: Reader<'a>,
    /// A chunk that was read to find c, and is not yet counted.
    first: Option<Chunk>,
    skip: u64,
    chunks_in_span: usize,
    ended: bool,
}

impl Feed<'_> {
    /// Gives `false` when the span is over.
    fn next(&mut self, chunk: &mut Chunk, deadline: Option<Instant>) -> Result<bool> {
        let due = self.chunks_in_span >= LEAST_CHUNKS_IN_SPAN
            && deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if self.ended || due {
            return Ok(false);
        }
        match self.first.take() {
            Some(first) => *chunk = first,
            None => self.ended = !self.reader.read_chunk(chunk)?,
        }
        chunk.skip_lines(self.skip);
        self.chunks_in_span += usize::from(!chunk.text().is_empty());
        Ok(!self.ended)
    }
}
