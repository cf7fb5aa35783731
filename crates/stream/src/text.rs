//! From bytes, as editors and shells save them, to UTF-8 with LF line ends.

use std::io::BufRead;

use rank3_core::{Error, Result};

use crate::error::unreadable;
use crate::lookahead::Lookahead;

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

/// From two bytes to a unit of UTF-16.
type ByteOrder = fn([u8; 2]) -> u16;

/// The whole characters in `bytes`, and how many bytes they take. Fewer than four bytes end the input, and are all
/// taken. What is no character becomes U+FFFD.
fn from_utf16(bytes: &[u8], order: ByteOrder) -> (Vec<u8>, usize) {
    let mut units = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(order));
    units.pop_if(|last| (0xd800..0xdc00).contains(last));
    // Graphs are ASCII, which is many times quicker to narrow than to decode.
    let mut text = match units.iter().fold(0, |any, unit| any | unit) {
        ..128 => units.iter().map(|&unit| unit as u8).collect(),
        _ => String::from_utf16_lossy(&units).into_bytes(),
    };
    if bytes.len() >= 4 || bytes.len() == 2 * units.len() {
        return (text, 2 * units.len());
    }
    text.extend("\u{fffd}".bytes());
    (text, bytes.len())
}

pub(crate) struct Text<'a> {
    input: Lookahead<'a>,
    utf16: Option<ByteOrder>,
    /// Whether all bytes so far were plain.
    is_plain: bool,
    /// A line end has just been given for a CR, so an LF must not give another.
    after_return: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn new(mut input: Lookahead<'a>) -> Result<Self> {
        let (mark, utf16): (_, Option<ByteOrder>) = match input.peek(3).map_err(unreadable)? {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        input.consume(mark);
        Ok(Self { input, utf16, is_plain: true, after_return: false })
    }

    /// Appends some more text, which is not yet checked. Gives `false` once the input has ended.
    pub(crate) fn read(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        let bytes =
            self.input.peek(if self.utf16.is_some() { 4 } else { 1 }).map_err(unreadable)?;
        let decoded = self.utf16.map(|order| from_utf16(bytes, order));
        let (mut rest, used) = match &decoded {
            Some((decoded, used)) => (&decoded[..], *used),
            None => (bytes, bytes.len()),
        };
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
        self.input.consume(used);
        Ok(used > 0)
    }

    /// Checks that these whole `lines` are UTF-8, and trims what cannot be seen.
    pub(crate) fn check(&self, lines: &mut Vec<u8>, lines_before: u64) -> Result<()> {
        if self.is_plain {
            return Ok(());
        }
        let fault = |at: usize, cause: &str| {
            let line = lines_before + memchr::memchr_iter(b'\n', &lines[..at]).count() as u64 + 1;
            Error::refusal(cause, OTHER_ENCODING).at_line(line)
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
    let mut text = Text::new(Lookahead::new(Box::new(bytes)))?;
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
