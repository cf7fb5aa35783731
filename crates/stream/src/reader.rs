//! Cutting an input into chunks of whole lines.

use std::io::Read;

use rank3_core::{Claim, Error, Result};

use crate::chunk::{Chunk, line_count};
use crate::edges::Edges;
use crate::limits::Limits;
use crate::shape::Shape;
use crate::text::Text;
use crate::{container, wraps};

/// Small enough to stay in the cache of the thread that read it.
const CHUNK: usize = 1 << 17;

fn as_text(checked: &[u8]) -> &str {
    str::from_utf8(checked).expect("lines are checked as they are read")
}

/// Reads plain or compressed input, in UTF-8 or UTF-16 and with any line ends.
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
    ended: Option<Result<()>>,
}

impl<'a> Reader<'a> {
    /// Looks at the first bytes of `input` to see what it is.
    ///
    /// xz of many blocks is decoded on this many other `threads`, if they are more than one. That reads far
    /// ahead, so it is not for a slow pipe.
    pub fn new(
        input: impl Read + Send + 'a,
        limits: Limits,
        threads: usize,
        memory: Claim,
    ) -> Result<Self> {
        Ok(Self {
            text: Text::new(container::open(Box::new(input), threads, memory)?),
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
    pub fn is_document(&self) -> bool {
        matches!(self.shape, Shape::Document)
    }

    /// Whether it has proved to be neither that nor graphs. It may be a table of pairs.
    pub fn is_other_text(&self) -> bool {
        matches!(self.shape, Shape::Other)
    }

    /// Replaces `chunk` by the next lines, reusing its memory. Gives `false` at the end.
    pub fn read_chunk(&mut self, chunk: &mut Chunk) -> Result<bool> {
        chunk.text.clear();
        if let Some(ended) = &self.ended {
            return ended.clone().map(|()| false);
        }
        let filled = self.fill(&mut chunk.text);
        let lines = line_count(&chunk.text);
        let filled = filled.map_err(|error| error.at_line(self.lines + lines + 1));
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

    /// If the input is a table of graphs, leaves of each line of `text` only its graph.
    fn drop_columns(&mut self, text: &mut Vec<u8>) -> Result<()> {
        if let Shape::Unknown = self.shape {
            self.shape = Shape::of(as_text(text), self.lines, self.limits.orders)?;
        }
        if let Shape::Table(table) = &mut self.shape {
            let mut graphs = String::with_capacity(text.len());
            for (number, line) in (self.lines + 1..).zip(as_text(text).lines()) {
                graphs += table.graph(line).map_err(|error| error.at_line(number))?;
                graphs.push('\n');
            }
            *text = graphs.into_bytes();
        }
        Ok(())
    }

    /// Appends whole lines to `text`, with those that GAP has wrapped in one piece again.
    fn fill(&mut self, text: &mut Vec<u8>) -> Result<()> {
        let mut least = CHUNK;
        loop {
            text.append(&mut self.partial);
            self.fill_to(text, least)?;
            self.text.check(text, self.lines)?;
            if matches!(self.shape, Shape::Unknown) && Shape::begins_document(as_text(text)) {
                self.shape = Shape::Document;
            }
            if !wraps::may_be_wrapped(text) {
                return Ok(());
            }
            let unfinished = wraps::unwrap(text, self.is_document(), self.ended.is_some());
            self.check_line(unfinished.len())?;
            least = 2 * unfinished.len();
            self.partial.splice(..0, unfinished);
            if !text.is_empty() {
                return Ok(());
            }
        }
    }

    fn check_line(&self, length: usize) -> Result<()> {
        if length > self.limits.line {
            let cause =
                format!("the line is longer than the limit of {} MiB", self.limits.line >> 20);
            return Err(Error::refusal(cause, "Is this a file of graphs, with one on each line?"));
        }
        Ok(())
    }

    /// Reads on until `text` has `least` bytes and a new line end, and keeps what follows the last one.
    fn fill_to(&mut self, text: &mut Vec<u8>, least: usize) -> Result<()> {
        let mut whole = 0;
        while text.len() < least || whole == 0 {
            let known = text.len();
            let more = self.text.read(text)?;
            let line_end =
                memchr::memchr(b'\n', &text[known..]).map_or(text.len(), |end| known + end);
            self.check_line(line_end - whole)?;
            whole = memchr::memrchr(b'\n', &text[known..]).map_or(whole, |end| known + end + 1);
            if !more {
                text.extend(text.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
                self.ended = Some(Ok(()));
                return Ok(());
            }
        }
        self.partial.extend(text.drain(whole..));
        Ok(())
    }
}
