//! Cutting an input into chunks of whole lines.

use std::io::Read;

use crate::chunk::{Chunk, lines};
use crate::edges::Edges;
use crate::error::Error;
use crate::foreign;
use crate::limits::Limits;
use crate::syntax::is_document;
use crate::table::{Table, row_text};
use crate::text::Text;

/// Small enough to stay in the cache of the thread that read it.
const CHUNK: usize = 1 << 17;

/// What the first lines of an input show it to be.
enum Shape {
    Unknown,
    Lines,
    Table(Table),
    /// JSON, or one of our own files, which the caller reads from the chunks' text.
    Document,
}

/// Reads plain or compressed input, in any common text encoding and with any line ends.
pub struct Reader<'a> {
    text: Text<'a>,
    limits: Limits,
    shape: Shape,
    /// The start of a line whose end has not been read.
    partial: Vec<u8>,
    lines: u64,
    /// The last graph, which a line of incremental sparse6 would build on.
    previous: Option<Edges>,
    /// Once set, every later read gives it again: a fault must never look like the end.
    ended: Option<Result<(), Error>>,
}

impl<'a> Reader<'a> {
    /// Looks at the first bytes of `input` to see what it is.
    pub fn new(input: impl Read + Send + 'a, limits: Limits) -> Result<Self, Error> {
        Self::on_threads(input, limits, 1)
    }

    /// The same, and xz of many blocks is decoded on this many other threads, if they are more than
    /// one. That reads far ahead, so it is not for a slow pipe.
    #[doc(hidden)]
    pub fn on_threads(
        input: impl Read + Send + 'a,
        limits: Limits,
        threads: usize,
    ) -> Result<Self, Error> {
        let text = Text::new(crate::container::open(Box::new(input), threads)?);
        Ok(Self {
            text,
            limits,
            shape: Shape::Unknown,
            partial: Vec::new(),
            lines: 0,
            previous: None,
            ended: None,
        })
    }

    /// The number of lines in the chunks so far.
    pub fn lines(&self) -> u64 {
        self.lines
    }

    /// Whether the input has proved to be JSON or a file of rank3's own, and no list of graphs.
    #[doc(hidden)]
    pub fn is_document(&self) -> bool {
        matches!(self.shape, Shape::Document)
    }

    /// Replaces `chunk` by the next lines, reusing its memory. Gives `false` at the end.
    pub fn read_chunk(&mut self, chunk: &mut Chunk) -> Result<bool, Error> {
        chunk.text.clear();
        if let Some(ended) = &self.ended {
            return ended.clone().map(|()| false);
        }
        chunk.text.append(&mut self.partial);
        let filled = self.fill(&mut chunk.text);
        let lines = memchr::memchr_iter(b'\n', &chunk.text).count() as u64;
        let filled = filled.map_err(|error| error.at(self.lines + lines + 1));
        if let Err(error) = filled.and_then(|()| self.drop_columns(&mut chunk.text)) {
            chunk.text.clear();
            self.ended = Some(Err(error.clone()));
            return Err(error);
        }
        chunk.first_line = self.lines + 1;
        chunk.limits = self.limits;
        chunk.previous = self.previous.take();
        self.lines += lines;
        self.previous = chunk.last_graph_before(chunk.text.len());
        Ok(!chunk.text.is_empty())
    }

    /// If the input is a table, leaves of each line of `text` only its graph.
    fn drop_columns(&mut self, text: &mut Vec<u8>) -> Result<(), Error> {
        if let Shape::Unknown = self.shape {
            let numbered = (self.lines + 1..).zip(lines(text));
            let mut rows = numbered.filter_map(|(number, line)| Some((number, row_text(line)?)));
            self.shape = match rows.next() {
                None => Shape::Unknown,
                Some((_, first)) if is_document(first) || first.starts_with(b"rank3 ") => {
                    Shape::Document
                }
                Some((number, first)) => {
                    let next = rows.next().map(|row| row.1);
                    let table = foreign::refuse(first, next).and_then(|()| Table::of(first, next));
                    table.map_err(|error| error.at(number))?.map_or(Shape::Lines, Shape::Table)
                }
            };
        }
        if let Shape::Table(table) = &self.shape {
            let mut graphs = Vec::with_capacity(text.len());
            for (number, line) in (self.lines + 1..).zip(lines(text)) {
                graphs.extend_from_slice(table.graph(line).map_err(|error| error.at(number))?);
                graphs.push(b'\n');
            }
            *text = graphs;
        }
        Ok(())
    }

    fn fill(&mut self, text: &mut Vec<u8>) -> Result<(), Error> {
        let mut whole = 0;
        while text.len() < CHUNK || whole == 0 {
            let known = text.len();
            let more = self.text.read(text)?;
            let line_end =
                memchr::memchr(b'\n', &text[known..]).map_or(text.len(), |end| known + end);
            if line_end - whole > self.limits.line {
                return Err(Error::new(
                    format!("the line is longer than the limit of {} MiB", self.limits.line >> 20),
                    "Is this a file of graphs, with one on each line?",
                ));
            }
            whole = memchr::memrchr(b'\n', &text[known..]).map_or(whole, |end| known + end + 1);
            if !more {
                text.extend((whole < text.len()).then_some(b'\n'));
                self.ended = Some(Ok(()));
                return Ok(());
            }
        }
        self.partial.extend(text.drain(whole..));
        Ok(())
    }
}
