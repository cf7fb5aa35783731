//! Cutting a text into JSON values, however it is laid out.
//!
//! FindStat and Sage print Python literals, which differ from JSON in little. That little is
//! translated on the way, and no line end is added or lost, so that faults keep their lines.

use serde_json::Value;

const MOST_BYTES: usize = 80 << 20;
const MOST_ENTRIES: usize = 2_000_000;
const MOST_DEPTH: usize = 64;
/// A longer number could be rounded to another. As a name it is as good in quotes.
const MOST_DIGITS: usize = 15;

/// Text that is no JSON, or too much of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct JsonError {
    line: u64,
    cause: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Structure,
    /// With the quote that will end it.
    String(u8),
    Escape(u8),
    Comment,
}

/// Takes a text a portion at a time, and gives each array or object that stands at its top level.
#[derive(Default)]
pub struct JsonText {
    value: Vec<u8>,
    /// The brackets that must still come.
    open: Vec<u8>,
    within: Within,
    /// The length of the number or word that `value` ends with.
    word: usize,
    entries: usize,
    lines_before: u64,
    first_line: u64,
}

impl JsonText {
    /// The values that end within `text`, each with the line on which it begins.
    pub fn values(&mut self, text: &[u8]) -> impl Iterator<Item = Result<(u64, Value), JsonError>> {
        text.iter().filter_map(|&byte| self.take(byte).transpose())
    }

    /// Says that the JSON, if any comes, begins after this many lines.
    pub fn skip_lines(&mut self, lines: u64) {
        self.lines_before = lines;
    }

    /// Checks that the text may end here.
    pub fn finish(&self) -> Result<(), JsonError> {
        let cause =
            "the JSON that begins here is cut short: a bracket or a quote is not closed".to_owned();
        self.open.is_empty().then_some(()).ok_or(JsonError { line: self.first_line, cause })
    }

    fn fault<T>(&self, cause: impl Into<String>) -> Result<T, JsonError> {
        Err(JsonError { line: self.lines_before + 1, cause: cause.into() })
    }

    fn take(&mut self, byte: u8) -> Result<Option<(u64, Value)>, JsonError> {
        match (self.within, byte) {
            (Within::Comment, b'\n') | (Within::Structure, _) => {
                self.within = Within::Structure;
                self.structure(byte)?;
            }
            (Within::Comment, _) => {}
            (Within::String(_) | Within::Escape(_), b'\n') => {
                return self.fault("a quote is not closed");
            }
            (Within::Escape(quote), _) => {
                self.value.extend((byte != b'\'').then_some(b'\\').into_iter().chain([byte]));
                self.within = Within::String(quote);
            }
            (Within::String(quote), b'\\') => self.within = Within::Escape(quote),
            (Within::String(quote), _) if byte == quote => {
                self.value.push(b'"');
                self.within = Within::Structure;
            }
            (Within::String(_), b'"') => self.value.extend(br#"\""#),
            (Within::String(_), _) => self.value.push(byte),
        }
        if self.value.len() > MOST_BYTES || self.entries > MOST_ENTRIES {
            return self.fault(
                "one JSON value passes the limit of 80 MiB or 2,000,000 entries; let each lattice stand alone, and not in an array",
            );
        }
        self.lines_before += u64::from(byte == b'\n');
        (self.open.is_empty() && !self.value.is_empty()).then(|| self.parse()).transpose()
    }

    fn structure(&mut self, byte: u8) -> Result<(), JsonError> {
        let is_in_word = byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
        if !is_in_word {
            self.end_word();
        }
        match byte {
            b'#' => self.within = Within::Comment,
            b'(' | b'[' | b'{' if self.open.len() == MOST_DEPTH => {
                return self.fault("the JSON is nested deeper than the limit of 64");
            }
            b'(' | b'[' | b'{' => {
                if self.open.is_empty() {
                    self.first_line = self.lines_before + 1;
                    self.entries = 0;
                }
                self.open.push(if byte == b'(' { b')' } else { byte + 2 });
                self.value.push(if byte == b'(' { b'[' } else { byte });
                self.entries += 1;
            }
            b',' | b';' | b' ' | b'\t' | b'\r' | b'\n' if self.open.is_empty() => {}
            b')' | b']' | b'}' if self.open.pop_if(|closer| *closer == byte).is_some() => {
                // Python may put a comma after the last entry.
                let last = self.value.trim_ascii_end().len() - 1;
                if self.value[last] == b',' {
                    self.value[last] = b' ';
                }
                self.value.push(if byte == b')' { b']' } else { byte });
            }
            _ if self.open.is_empty() || b")]}".contains(&byte) => {
                return self.fault(format!("not JSON: `{}` is out of place", byte.escape_ascii()));
            }
            b'"' | b'\'' => {
                self.value.push(b'"');
                self.within = Within::String(byte);
            }
            b':' => {
                self.quote_number();
                self.value.push(byte);
            }
            // Outside a name, what is not ASCII can only be a kind of space.
            0x80.. => self.value.push(b' '),
            _ => {
                self.value.push(byte);
                self.entries += usize::from(byte == b',');
                self.word += usize::from(is_in_word);
            }
        }
        Ok(())
    }

    fn end_word(&mut self) {
        let start = self.value.len() - std::mem::take(&mut self.word);
        let json = match &self.value[start..] {
            b"True" => b"true".to_vec(),
            b"False" => b"false".to_vec(),
            b"None" | b"NaN" => b"null".to_vec(),
            number @ [b'0'..=b'9' | b'-', ..] if number.len() > MOST_DIGITS => {
                [b"\"", number, b"\""].concat()
            }
            _ => return,
        };
        self.value.splice(start.., json);
    }

    /// Makes a string of the whole number that `value` ends with, if any: Python has them as keys.
    fn quote_number(&mut self) {
        let before = self.value.trim_ascii_end();
        let length =
            before.iter().rev().take_while(|&&byte| byte.is_ascii_digit() || byte == b'-').count();
        let end = before.len();
        if length > 0 {
            self.value.insert(end, b'"');
            self.value.insert(end - length, b'"');
        }
    }

    fn parse(&mut self) -> Result<(u64, Value), JsonError> {
        // What is not UTF-8 is taken for Latin-1, which keeps different names different.
        let text = String::from_utf8(std::mem::take(&mut self.value))
            .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect());
        let value = serde_json::from_str(&text).map_err(|error| {
            let words = error.to_string();
            let words = words.split(" at line ").next().unwrap_or_default();
            // Python may print one set in several orders, so a set cannot serve as a name.
            let may_be_set = ["key must be a string", "expected `:`"].contains(&words)
                || text.contains("frozenset[");
            let mend =
                if may_be_set { "; if these are sets, write each as a sorted tuple" } else { "" };
            let cause = format!("not JSON: {words}{mend}");
            JsonError { line: self.first_line + (error.line() as u64).saturating_sub(1), cause }
        })?;
        Ok((self.first_line, value))
    }
}
