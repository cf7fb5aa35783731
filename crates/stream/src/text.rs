//! From text as editors and shells save it to ASCII with LF line ends.
//!
//! The formats are ASCII, so an encoding shows in its zero bytes even without a byte-order mark.
//! It is judged anew at each line, because files get joined, and PowerShell's `>>` appends UTF-16
//! to whatever is there.

use std::io;

use crate::container::{Source, read_some};

const BLOCK: usize = 1 << 16;
/// The bytes that judging an encoding, or decoding a character, may look at.
const LOOKAHEAD: usize = 4;
/// Stands for a character outside ASCII, which no format allows.
const FOREIGN: u8 = 0xff;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// ASCII, UTF-8, or any code page.
    Bytes,
    Wide {
        width: usize,
        big_endian: bool,
    },
}

impl Encoding {
    fn judge(self, head: &[u8]) -> Self {
        let wide = |width, big_endian| Self::Wide { width, big_endian };
        match head {
            [0xff, 0xfe, 0, 0, ..] => wide(4, false),
            [0xff, 0xfe, ..] => wide(2, false),
            [0xfe, 0xff, ..] => wide(2, true),
            [0, 0, 0xfe, 0xff, ..] => wide(4, true),
            _ if self != Self::Bytes
                && matches!(
                    self.character(head).0,
                    0x2000..=0x200b | 0x2028 | 0x2029 | 0x202f | 0x3000
                ) =>
            {
                self
            }
            [1..=255, 0, 0, 0, ..] => wide(4, false),
            [0, 0, 0, 1..=255, ..] => wide(4, true),
            [1..=255, 0, ..] => wide(2, false),
            [0, 1..=255, ..] => wide(2, true),
            _ => Self::Bytes,
        }
    }

    /// The first character of `bytes`, and its length.
    fn character(self, bytes: &[u8]) -> (u32, usize) {
        match self {
            Self::Bytes => {
                let valid = bytes[..bytes.len().min(LOOKAHEAD)]
                    .utf8_chunks()
                    .next()
                    .map_or("", |chunk| chunk.valid());
                valid.chars().next().map_or((bytes[0].into(), 1), |c| (c.into(), c.len_utf8()))
            }
            Self::Wide { width, .. } if bytes.len() < width => (FOREIGN.into(), bytes.len()),
            Self::Wide { width, big_endian } => {
                let digit = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
                let unit = bytes[..width].iter();
                (if big_endian { unit.fold(0, digit) } else { unit.rfold(0, digit) }, width)
            }
        }
    }
}

/// Whether `bytes` can pass as they are. One pass without branches, as plain graph6 pays for it.
fn is_plain(bytes: &[u8]) -> bool {
    let odd = |byte: u8| u8::from(byte as i8 <= 0x1a) & u8::from(byte != b'\n');
    bytes.iter().fold(0, |any, &byte| any | odd(byte)) == 0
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
        let raw = vec![0; BLOCK];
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
            text.extend_from_slice(&self.raw[..limit]);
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
                    (at, self.at_line_start, self.after_return) = (at + run, false, false);
                    continue;
                }
            }
            let (character, length) = self.encoding.character(rest);
            at += length;
            let byte = match character {
                0xfeff | 0x200b => continue,
                0x0a | 0x0d | 0x85 | 0x2028 | 0x2029 => b'\n',
                // 0x1a is the end-of-file mark of DOS.
                0x09 | 0x0b | 0x0c | 0x1a | 0xa0 | 0x2000..=0x200a | 0x202f | 0x3000 => b' ',
                other => u8::try_from(other).unwrap_or(FOREIGN),
            };
            if !(self.after_return && character == 0x0a) {
                text.push(byte);
            }
            (self.at_line_start, self.after_return) = (byte == b'\n', character == 0x0d);
        }
        at
    }
}
