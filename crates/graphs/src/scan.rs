//! Stage 2 on one input, with any number of threads.
//!
//! A thread takes the reader, decompresses a chunk, lets go, and works on the chunk while it is
//! still in its cache. So decompression overlaps the work with no queue between them. The input is
//! read in *spans*; when one ends, every line so far is counted, which is when a checkpoint is due.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rank3_context::parallel::on_threads;
use rank3_context::{Context, Observer};
use rank3_core::{Error, Result};
use rank3_store::checksum::Hashing;
use rank3_store::{CensusFile, Checkpoint, MAGIC, Source, Subject};
use rank3_stream::{Chunk, Limits, Reader};

use crate::expected::Expected;
use crate::stage2::Stage2;

const LARGEST_CENSUS: usize = 256 << 20;
/// The most that a thread takes for a block of xz.
const BYTES_OF_DECODER: u64 = 350_000_000;
/// Graphs go to the worker this many at a time.
const BATCH: usize = 64;
const LEAST_CHUNKS_IN_SPAN: usize = 16;

pub struct Checkpoints<'a> {
    pub start: Checkpoint,
    pub interval: Duration,
    pub save: &'a dyn Fn(&Checkpoint) -> Result<()>,
}

pub struct Scan<'a> {
    pub path: &'a Path,
    pub expected: &'a Expected,
    pub context: Context<'a>,
}

/// Reports the bytes that pass.
struct Watched<'a, R>(R, &'a dyn Observer);

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.advance(count as u64))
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

impl Scan<'_> {
    /// The census of `input`, which has graphs or is a census itself, and the input's checksum.
    pub fn read(
        &self,
        input: impl Read + Send,
        checkpoints: Option<Checkpoints<'_>>,
    ) -> Result<(CensusFile, String)> {
        let mut input = Hashing::new(Watched(input, self.context.observer));
        let (mut file, is_census) = self.read_text(&mut input, checkpoints)?;
        let checksum = input.checksum();
        // Empty parts are all alike, and harmless. A census without sources is its own source.
        if file.census.graphs() > 0 && (!is_census || file.sources.is_empty()) {
            file.sources.push(Source::File(checksum.clone()));
        }
        Ok((file, checksum))
    }

    fn fault(&self, fault: Error) -> Error {
        self.context.fault_in(self.path, fault)
    }

    fn read_text(
        &self,
        input: impl Read + Send,
        checkpoints: Option<Checkpoints<'_>>,
    ) -> Result<(CensusFile, bool)> {
        let fitting =
            self.context.fitting("decoding", BYTES_OF_DECODER).map(|context| context.threads);
        let decoders = fitting.ok().filter(|_| self.path.is_file()).unwrap_or(1);
        let mut reader = Reader::new(input, Limits::CONNECTION_GRAPHS, decoders)
            .map_err(|fault| self.fault(fault))?;
        let mut first = Chunk::default();
        let subject = loop {
            if !reader.read_chunk(&mut first).map_err(|fault| self.fault(fault))? {
                return Ok(Default::default());
            }
            if first.text().trim_ascii_start().starts_with(MAGIC) {
                return Ok((self.read_census(reader, first)?, true));
            }
            if let Some(subject) = self.expected.subject_of(&first, self.path)? {
                break subject;
            }
        };

        let mut done =
            checkpoints.as_ref().map(|checkpoints| checkpoints.start.clone()).unwrap_or_default();
        let mut feed =
            Feed { reader, first: Some(first), skip: done.lines, chunks_in_span: 0, ended: false };
        loop {
            let deadline = checkpoints
                .as_ref()
                .and_then(|checkpoints| Instant::now().checked_add(checkpoints.interval));
            done.file.merge(&self.span(&mut feed, subject, deadline)?)?;
            done.lines = feed.reader.lines();
            match &checkpoints {
                Some(checkpoints) if !feed.ended => (checkpoints.save)(&done)?,
                _ => return Ok((done.file, false)),
            }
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
        let subject =
            file.census.coatoms().map(|coatoms| self.expected.agree(coatoms, self.path, 2));
        if matches!(subject.transpose()?, Some(Subject::Rank4(_))) && file.polynomials.is_none() {
            let error = Error::input(
                "this is a census of rank 3, which says too little about its graphs for rank 4",
            );
            return Err(error
                .with_hint("Name the graph files themselves: your archives, or the folder graphs/ of a run that kept them.")
                .in_file(self.path));
        }
        Ok(file)
    }

    fn span(
        &self,
        feed: &mut Feed<'_>,
        subject: Subject,
        deadline: Option<Instant>,
    ) -> Result<CensusFile> {
        feed.chunks_in_span = 0;
        let feed = Mutex::new(feed);
        let lock = || feed.lock().expect("no thread panics");
        // An error comes with its line, since several threads may find one.
        let at_line = |fault: Error| (fault.line(), self.fault(fault));
        let count = || {
            let mut stage2 = Stage2::new(self.context, subject);
            let mut chunk = Chunk::default();
            let mut batch = Vec::new();
            let mut counted = Ok(());
            while counted.is_ok() && { lock().next(&mut chunk, deadline) }.map_err(at_line)? {
                // One read of compressed data can hold many chunks.
                counted = self.context.cancellation.check().map_err(Error::from);
                let decoded = self.expected.each_graph(
                    &chunk,
                    subject,
                    #[inline(always)]
                    |graph| {
                        batch.push(*graph);
                        if batch.len() == BATCH {
                            if counted.is_ok() {
                                counted = stage2.add_all(&batch);
                            }
                            batch.clear();
                        }
                    },
                );
                decoded.map_err(|fault| {
                    (fault.line(), self.expected.explained(fault, &chunk).in_file(self.path))
                })?;
            }
            counted
                .and_then(|()| stage2.add_all(&batch))
                .and_then(|()| stage2.finish())
                .map_err(|error| (None, error))
        };
        let mut files =
            on_threads(self.context.threads, || count().inspect_err(|_| lock().ended = true));
        // Chunks are handed out in order and each is finished, so this is the first fault of all.
        files.sort_by_key(|file| file.as_ref().err().map(|(line, _)| *line));
        CensusFile::merged(
            &files
                .into_iter()
                .collect::<std::result::Result<Vec<_>, _>>()
                .map_err(|(_, error)| error)?,
        )
    }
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
