//! Looking ahead in a stream of bytes.

use std::io::{self, BufRead, Read};

pub(crate) type Source<'a> = Box<dyn Read + Send + 'a>;

/// A buffered reader that can look several bytes ahead, even on a slow pipe.
pub(crate) struct Lookahead<'a> {
    source: Source<'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl<'a> Lookahead<'a> {
    pub(crate) fn new(source: Source<'a>) -> Self {
        Self { source, buffer: vec![0; 1 << 16], start: 0, end: 0 }
    }

    /// At least `count` bytes, unless the input ends.
    pub(crate) fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.end - self.start < count {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                self.end -= self.start;
                self.start = 0;
            }
            if self.end == self.buffer.len() {
                self.buffer.resize(2 * self.end, 0);
            }
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                more => self.end += more?,
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }
}

impl Read for Lookahead<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(output)?;
        self.start += count;
        Ok(count)
    }
}

impl BufRead for Lookahead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}
