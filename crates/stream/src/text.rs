//! From text as editors and shells save it to UTF-8 with LF line ends.
//!
//! The encoding is judged anew at each line, because files get joined, and PowerShell's `>>`
//! appends UTF-16 to whatever is there.

use std::io;

use crate::encoding::{Encoding, LOOKAHEAD};
use crate::lookahead::{Source, read_some};

const READ_SIZE: usize = 1 << 16;
/// For longer copies the C library uses an instruction that is several times slower on AMD's
/// processors, if the two buffers happen to lie alike within their pages.
const COPY: usize = 1 << 11;
/// Stands for a unit of UTF-16 or UTF-32 that is no character.
const FOREIGN: u8 = 0xff;
const LONGEST_NAME: usize = 256;

/// Whether `bytes` can pass as they are. One pass without branches, as plain graph6 pays for it.
fn is_plain(bytes: &[u8]) -> bool {
    let odd = |byte: u8| u8::from(byte as i8 <= 0x1a) & u8::from(byte != b'\n');
    bytes.iter().fold(0, |any, &byte| any | odd(byte)) == 0
}

/// Whether what follows `text` may be part of a quoted name, in which every character matters.
fn may_be_quoted(text: &[u8]) -> bool {
    let recent = &text[text.len().saturating_sub(LONGEST_NAME)..];
    memchr::memrchr3(b'"', b'\'', b'\n', recent).is_some_and(|at| recent[at] != b'\n')
}

pub(crate) struct Text<'a> {
    source: Source<'a>,
    /// Read, but not yet decoded.
    raw: Vec<u8>,
    filled: usize,
    encoding: Encoding,
    at_line_start: bool,
    /// A line end has just been given for a CR, so an LF must not give another.
    after_return: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(source: Source<'a>) -> Self {
        let raw = vec![0; READ_SIZE];
        Self {
            source,
            raw,
            filled: 0,
            encoding: Encoding::Bytes,
            at_line_start: true,
            after_return: false,
        }
    }

    /// Appends some more text. Gives `false` once the input has ended.
    pub(crate) fn read(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        let more = read_some(&mut self.source, &mut self.raw[self.filled..])?;
        self.filled += more;
        // The last bytes wait for those that tell what they are.
        let limit = if more == 0 { self.filled } else { self.filled.saturating_sub(LOOKAHEAD) };
        let mut used = limit;
        if self.encoding == Encoding::Bytes
            && !self.after_return
            && is_plain(&self.raw[..self.filled])
        {
            self.raw[..limit].chunks(COPY).for_each(|bytes| text.extend_from_slice(bytes));
            self.at_line_start =
                self.raw[..limit].last().map_or(self.at_line_start, |&byte| byte == b'\n');
        } else {
            used = self.decode(limit, text);
        }
        self.raw.copy_within(used..self.filled, 0);
        self.filled -= used;
        Ok(more > 0)
    }

    /// Decodes the characters that begin before `limit`, and says where they end.
    fn decode(&mut self, limit: usize, text: &mut Vec<u8>) -> usize {
        let mut at = 0;
        while at < limit {
            let rest = &self.raw[at..self.filled];
            if self.at_line_start {
                self.encoding = self.encoding.judge(rest);
            }
            if self.encoding == Encoding::Bytes {
                let run = rest[..limit - at].iter().take_while(|&&byte| byte as i8 > 0x1a).count();
                if run > 0 {
                    text.extend_from_slice(&rest[..run]);
                    at += run;
                    self.at_line_start = false;
                    self.after_return = false;
                    continue;
                }
            }
            let (character, length) = self.encoding.character(rest);
            at += length;
            let character = match character {
                Ok(character) if !character.is_ascii() && may_be_quoted(text) => character,
                Ok('\u{feff}' | '\u{200b}') => continue,
                Ok('\n') if std::mem::take(&mut self.after_return) => continue,
                Ok('\n' | '\u{85}' | '\u{2028}' | '\u{2029}') | Err(0x85) => '\n',
                Ok('\r') => '\r',
                // 0x1a is the end-of-file mark of DOS, and a lone 0xa0 the fixed space of Latin-1.
                Ok(space) if space != '\t' && space.is_whitespace() => ' ',
                Ok('\x1a') | Err(0xa0) => ' ',
                Ok(other) => other,
                Err(unit) => {
                    text.push(u8::try_from(unit).unwrap_or(FOREIGN));
                    self.at_line_start = false;
                    self.after_return = false;
                    continue;
                }
            };
            self.after_return = character == '\r';
            self.at_line_start = self.after_return || character == '\n';
            let character = if self.at_line_start { '\n' } else { character };
            text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        at
    }
}
