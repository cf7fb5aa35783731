//! From bytes, as editors and shells save them, to UTF-8 with LF line ends.

use std::io::Read;

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use rank3_core::{Error, Result};

use crate::chunk::line_count;
use crate::error::unreadable;
use crate::lookahead::Lookahead;

const READ_SIZE: usize = 1 << 16;
/// For longer copies the C library uses an instruction that is several times slower on AMD's
/// processors, if the two buffers happen to lie alike within their pages.
const COPY: usize = 1 << 11;
/// What joined files and web pages leave around a line: a byte-order mark, and spaces that are not ASCII.
const UNSEEN: [char; 3] = ['\u{feff}', '\u{a0}', '\u{200b}'];
const OTHER_ENCODING: &str = "Save the file as UTF-8. The only other encoding that is read is UTF-16 with its byte-order mark.";

/// Whether `bytes` can pass as they are. One pass without branches, as plain graph6 pays for it.
fn is_plain(bytes: &[u8]) -> bool {
    let odd = |byte: u8| u8::from(byte as i8 <= b'\r' as i8) & u8::from(byte != b'\n');
    bytes.iter().fold(0, |any, &byte| any | odd(byte)) == 0
}

pub(crate) struct Text<'a> {
    source: DecodeReaderBytes<Lookahead<'a>, Vec<u8>>,
    buffer: Vec<u8>,
    /// Whether all bytes so far were plain.
    is_plain: bool,
    /// A line end has just been given for a CR, so an LF must not give another.
    after_return: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(input: Lookahead<'a>) -> Self {
        let source =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        Self { source, buffer: vec![0; READ_SIZE], is_plain: true, after_return: false }
    }

    /// Appends some more text, which is not yet checked. Gives `false` once the input has ended.
    pub(crate) fn read(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        let count = self.source.read(&mut self.buffer).map_err(unreadable)?;
        let mut rest = &self.buffer[..count];
        self.is_plain = self.is_plain && is_plain(rest);
        while !rest.is_empty() {
            if std::mem::take(&mut self.after_return) {
                rest = rest.strip_prefix(b"\n").unwrap_or(rest);
            }
            let end = if self.is_plain { None } else { memchr::memchr(b'\r', rest) };
            let (line, after) = rest.split_at(end.unwrap_or(rest.len()));
            line.chunks(COPY).for_each(|bytes| text.extend_from_slice(bytes));
            self.after_return = end.is_some();
            text.extend(end.map(|_| b'\n'));
            rest = after.get(1..).unwrap_or_default();
        }
        Ok(count > 0)
    }

    /// Checks that these whole `lines` are UTF-8, and trims what cannot be seen.
    pub(crate) fn check(&self, lines: &mut Vec<u8>, lines_before: u64) -> Result<()> {
        if self.is_plain {
            return Ok(());
        }
        let fault = |at: usize, cause: &str| {
            Error::refusal(cause, OTHER_ENCODING)
                .at_line(lines_before + line_count(&lines[..at]) + 1)
        };
        if let Some(at) = memchr::memchr(0, lines) {
            let cause = "there is a zero byte: the file is in another encoding, or is no text, or a crash left it unfinished";
            return Err(fault(at, cause));
        }
        let text = str::from_utf8(lines).map_err(|error| {
            let at = error.valid_up_to();
            let cause = "is not UTF-8: the file is in another encoding, or damaged";
            fault(at, &format!("byte {} {cause}", lines[at]))
        })?;
        if !text.is_ascii() {
            let is_blank = |c: char| c == ' ' || UNSEEN.contains(&c);
            let trimmed = Vec::from_iter(text.split('\n').map(|line| line.trim_matches(is_blank)));
            *lines = trimmed.join("\n").into_bytes();
        }
        Ok(())
    }
}

/// A whole text, read as an input of graphs is.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    let mut text = Text::new(Lookahead::new(Box::new(bytes)));
    let mut lines = Vec::new();
    while text.read(&mut lines)? {}
    text.check(&mut lines, 0)?;
    Ok(String::from_utf8_lossy(&lines).into_owned())
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn two_encodings_are_read_and_others_are_named() {
        let text = "\u{feff}runs = \"Köln \u{1d53d}\"\r\n";
        for bytes in [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>(),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), "runs = \"Köln \u{1d53d}\"\n");
        }
        assert_eq!(decode_text(b"a\nK\xf6ln").unwrap_err().line(), Some(2));
        assert!(decode_text(b"a\0b\0").unwrap_err().to_string().contains("encoding"));
    }

    /// As the WHATWG Encoding Standard has it, and wherever the reads end.
    #[test]
    fn broken_utf16_is_marked_and_no_pair_is_torn() {
        let decoded = |bytes: &[u8]| decode_text(&[b"\xff\xfe", bytes].concat()).unwrap();
        assert_eq!(decoded(b"a\0b"), "a\u{fffd}");
        assert_eq!(decoded(b"a\0\x00\xd8"), "a\u{fffd}");
        assert_eq!(decoded(b"a\0\x00\xd8b"), "a\u{fffd}");
        assert_eq!(decoded(b"\x00\xd8a\0\x00\xdc"), "\u{fffd}a\u{fffd}");
        for start in ["", "a"] {
            let text = start.to_owned() + &"\u{1d53d}".repeat(40_000);
            assert!(
                decoded(&Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))) == text
            );
        }
    }
}
