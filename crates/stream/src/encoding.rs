//! Telling UTF-8, UTF-16 and UTF-32 apart, and decoding them.
//!
//! Graphs begin their lines with ASCII, so an encoding shows in its zero bytes even without a
//! byte-order mark. A row of a table may begin with a name in any script, and then stays in the encoding
//! of the row before.

use crate::error::Error;

/// The bytes that judging an encoding may look at.
pub(crate) const LOOKAHEAD: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// ASCII, UTF-8, or any code page.
    Bytes,
    Wide {
        width: usize,
        big_endian: bool,
    },
}

impl Encoding {
    /// The encoding of the line that begins with `head`, if the line before it had this one.
    pub(crate) fn judge(self, head: &[u8]) -> Self {
        let wide = |width, big_endian| Self::Wide { width, big_endian };
        match head {
            [0xff, 0xfe, 0, 0, ..] => wide(4, false),
            [0xff, 0xfe, ..] => wide(2, false),
            [0xfe, 0xff, ..] => wide(2, true),
            [0, 0, 0xfe, 0xff, ..] => wide(4, true),
            _ if self.goes_on_beyond_ascii(head) => self,
            [1..=255, 0, 0, 0, ..] => wide(4, false),
            [0, 0, 0, 1..=255, ..] => wide(4, true),
            [1..=255, 0, ..] => wide(2, false),
            [0, 1..=255, ..] => wide(2, true),
            _ => Self::Bytes,
        }
    }

    /// Whether this is a wide encoding, in which `head` begins with a space or a name that is not ASCII.
    /// A name is followed by ASCII, and a line in another encoding ends before any would be seen.
    fn goes_on_beyond_ascii(self, head: &[u8]) -> bool {
        let Self::Wide { width, .. } = self else { return false };
        let is_ascii = |unit: &[u8]| matches!(self.character(unit).0, Ok('\x01'..='\x7f'));
        let units = head[..head.len().min(LOOKAHEAD)].chunks_exact(width);
        let mut later = units.skip_while(|unit| !is_ascii(unit) && !unit.contains(&b'\n'));
        match self.character(head).0 {
            Ok('\u{2000}'..='\u{200b}' | '\u{2028}' | '\u{2029}' | '\u{202f}' | '\u{3000}') => true,
            Ok('\u{80}'..) => later.next().is_some_and(is_ascii),
            _ => false,
        }
    }

    /// The first character of `bytes` and its length; or the code unit that begins none.
    pub(crate) fn character(self, bytes: &[u8]) -> (Result<char, u32>, usize) {
        let bytes = &bytes[..bytes.len().min(4)];
        let Self::Wide { width, big_endian } = self else {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            return valid
                .chars()
                .next()
                .map_or((Err(bytes[0].into()), 1), |c| (Ok(c), c.len_utf8()));
        };
        let digit = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        let mut units = bytes.chunks_exact(width).map(|unit| match big_endian {
            true => unit.iter().fold(0, digit),
            false => unit.iter().rfold(0, digit),
        });
        let (code, length) = match (units.next(), units.next()) {
            (None, _) => return (Err(u32::MAX), bytes.len()),
            (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) => {
                (0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 4)
            }
            (Some(unit), _) => (unit, width),
        };
        (char::from_u32(code).ok_or(code), length)
    }
}

/// A whole text in UTF-8, UTF-16 or UTF-32, with LF line ends and without a byte-order mark.
pub fn decode_text(mut bytes: &[u8]) -> Result<String, Error> {
    let encoding = Encoding::Bytes.judge(bytes);
    let mut text = String::new();
    while !bytes.is_empty() {
        let (character, length) = encoding.character(bytes);
        text.push(character.map_err(|_| {
            let name = match encoding {
                Encoding::Bytes => 8,
                Encoding::Wide { width, .. } => 8 * width,
            };
            Error::new(format!("this is not UTF-{name}"), "Save the file as UTF-8.").at(text
                .matches('\n')
                .count()
                as u64
                + 1)
        })?);
        bytes = &bytes[length..];
    }
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn every_encoding_gives_the_text_that_the_standard_library_encoded() {
        let text = "\u{feff}runs = \"Köln \u{1d53d}\"\r\n";
        for bytes in [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().skip(1).flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect::<Vec<u8>>(),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), "runs = \"Köln \u{1d53d}\"\n");
        }
        assert_eq!(decode_text(b"a\nK\xf6ln").unwrap_err().line(), Some(2));
        assert!(decode_text(b"a\0\0\xd8a\0").is_err() && decode_text(b"a\0b").is_err());
    }
}
