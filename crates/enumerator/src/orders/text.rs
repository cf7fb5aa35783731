//! Cutting a text into values, however it is laid out.
//!
//! One grammar serves JSON and the printed lists of Python, Sage, GAP and Macaulay2. A value is a
//! word, a string in either kind of quotes, or values between brackets of any kind.

use super::literal::Literal;
use super::remarks::Remarks;

const MOST_BYTES: usize = 80 << 20;
const MOST_ENTRIES: usize = 2_000_000;
const MOST_DEPTH: usize = 64;
const ENDS_OF_WORD: &[u8] = b"()[]{},:;#\"' \t\r\n";

/// Text that is no value, or too much of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct TextError {
    line: u64,
    cause: String,
}

/// A value at the top level of a text.
pub struct Document {
    /// Where it begins.
    pub line: u64,
    pub(super) value: Literal,
    /// All that stand before the next value.
    pub(super) comments: Remarks,
}

/// What stands within a bracket that is not yet closed.
struct Group {
    closer: u8,
    /// The word right before a parenthesis, such as `frozenset`.
    function: String,
    /// Braces are a list in Macaulay2, which has no other brackets around them. Elsewhere they are a set.
    is_ordered: bool,
    values: Vec<Literal>,
    /// What follows the first value: a comma, a colon or a space.
    separator: Option<u8>,
    /// The comma or colon that follows the last value.
    pending: Option<u8>,
}

/// Takes a text some whole lines at a time, and gives each value in brackets at its top level.
#[derive(Default)]
pub struct Literals {
    open: Vec<Group>,
    /// What the value at the top level has so far.
    entries: usize,
    bytes: usize,
    first_line: u64,
    lines_before: u64,
    comments: Remarks,
}

/// What is not UTF-8 is taken for Latin-1, which keeps different names different.
pub(super) fn decoded(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

/// The string whose first quote has just been taken from `rest`, unless its line ends first.
fn string(quote: u8, rest: &mut &[u8]) -> Option<String> {
    let mut json = vec![b'"'];
    loop {
        match *rest.split_off_first()? {
            b'\n' => return None,
            byte if byte == quote => break,
            b'"' => json.extend(br#"\""#),
            b'\\' => match *rest.split_off_first().filter(|&&byte| byte != b'\n')? {
                b'\'' => json.push(b'\''),
                escaped => json.extend([b'\\', escaped]),
            },
            byte => json.push(byte),
        }
    }
    let json = decoded(&json) + "\"";
    // An escape that only Python has stays as it is written.
    Some(serde_json::from_str(&json).unwrap_or_else(|_| json[1..json.len() - 1].to_owned()))
}

impl Group {
    /// GAP prints `[ 2 .. 5 ]` for 2, 3, 4, 5.
    fn range(&self) -> Option<std::ops::RangeInclusive<usize>> {
        let [first, dots, last] = &self.values[..] else { return None };
        dots.is("..").then_some(first.as_number()?..=last.as_number()?)
    }

    fn value(mut self) -> Literal {
        let is_of_numpy = self.function.starts_with("np.") || self.function.starts_with("numpy.");
        match (&*self.function, &mut self.values[..]) {
            ("", _) if self.separator == Some(b':') => {
                let mut values = self.values.into_iter();
                Literal::Map(std::iter::from_fn(|| values.next().zip(values.next())).collect())
            }
            ("", _) if self.is_ordered || self.closer != b'}' => Literal::List(self.values),
            ("", []) => Literal::Map(Vec::new()),
            ("", _) | ("set" | "frozenset", []) => sorted(self.values),
            ("set" | "frozenset", [Literal::List(members) | Literal::Set(members)]) => {
                sorted(std::mem::take(members))
            }
            (_, [scalar @ Literal::Word(_)]) if is_of_numpy => scalar.clone(),
            // Our Python package gives each element in this way, so that messages have Python's names.
            ("repr", [Literal::Word(string)]) if string.starts_with('"') => {
                Literal::Word(serde_json::from_str(string).unwrap_or_else(|_| string.clone()))
            }
            // Any other function could turn a relation over, so its value can only be a name.
            _ => Literal::Word(format!("{}{}", self.function, Literal::List(self.values))),
        }
    }
}

fn sorted(mut members: Vec<Literal>) -> Literal {
    members.sort_unstable();
    Literal::Set(members)
}

impl Literals {
    /// The values that end within `text`.
    pub fn values(&mut self, mut text: &[u8]) -> impl Iterator<Item = Result<Document, TextError>> {
        std::iter::from_fn(move || self.next_value(&mut text).transpose())
    }

    fn next_value(&mut self, rest: &mut &[u8]) -> Result<Option<Document>, TextError> {
        while !rest.is_empty() {
            let Some(value) = self.token(rest)? else { continue };
            // A comment may follow what it speaks of.
            while let [b' ' | b'\t' | b'\r' | b'\n' | b',' | b';' | b'#', ..] | [b'/', b'/', ..] =
                rest
            {
                self.token(rest)?;
            }
            return Ok(Some(Document {
                line: self.first_line,
                value,
                comments: self.comments.clone(),
            }));
        }
        Ok(None)
    }

    /// Says that the values, if any come, begin after this many lines.
    pub fn skip_lines(&mut self, lines: u64) {
        self.lines_before = lines;
    }

    /// Checks that the text may end here.
    pub fn finish(&self) -> Result<(), TextError> {
        let cause = "the JSON that begins here is cut short: a bracket is not closed".to_owned();
        self.open.is_empty().then_some(()).ok_or(TextError { line: self.first_line, cause })
    }

    fn fault<T>(&self, cause: impl Into<String>) -> Result<T, TextError> {
        Err(TextError { line: self.lines_before + 1, cause: cause.into() })
    }

    fn misplaced<T>(&self, byte: u8) -> Result<T, TextError> {
        self.fault(format!("not JSON: `{}` is out of place", byte.escape_ascii()))
    }

    /// Takes one token from `rest`, which is not empty. Gives the value at the top level, if that ends.
    fn token(&mut self, rest: &mut &[u8]) -> Result<Option<Literal>, TextError> {
        let byte = rest[0];
        // A fence of Markdown is skipped as a comment is.
        let is_fence = self.open.is_empty() && rest.starts_with(b"```");
        let is_comment = byte == b'#' || rest.starts_with(b"//") || is_fence;
        let ends = if is_comment { b"\n" } else { ENDS_OF_WORD };
        let length = rest.iter().position(|byte| ends.contains(byte)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(length.max(1));
        *rest = after;
        match byte {
            _ if is_comment => {
                self.comments.add(decoded(token).trim_start_matches(['#', '/']).trim())
            }
            b'\n' => self.lines_before += 1,
            b' ' | b'\t' | b'\r' => {}
            b',' | b';' if self.open.is_empty() => {}
            b'(' | b'[' | b'{' => self.begin_group(byte, "")?,
            b')' | b']' | b'}' => return self.end_group(byte),
            b',' | b':' | b';' => match self.open.last_mut() {
                Some(group @ Group { pending: None, .. }) if !group.values.is_empty() => {
                    group.pending = Some(byte);
                }
                _ => return self.misplaced(byte),
            },
            b'"' | b'\'' => match string(byte, rest) {
                Some(text) => {
                    let quoted = serde_json::Value::String(text).to_string();
                    self.add_word(byte, quoted.len(), Literal::Word(quoted))?;
                }
                None => return self.fault("a quote is not closed, so the JSON is cut short"),
            },
            _ => {
                let word = decoded(token);
                let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
                match word.trim_matches(is_space) {
                    "" => {}
                    function if rest.starts_with(b"(") && !self.open.is_empty() => {
                        *rest = &rest[1..];
                        self.begin_group(b'(', function)?;
                    }
                    word => self.add_word(byte, word.len(), Literal::word(word))?,
                }
            }
        }
        Ok(None)
    }

    /// Counts what is about to be kept, against the limits.
    fn admit(&mut self, entries: usize, bytes: usize) -> Result<(), TextError> {
        self.entries = self.entries.saturating_add(entries);
        self.bytes += bytes;
        if self.bytes > MOST_BYTES || self.entries > MOST_ENTRIES {
            return self.fault(
                "one JSON value passes the limit of 80 MiB or 2,000,000 entries; let each lattice stand alone, and not in an array",
            );
        }
        Ok(())
    }

    /// Checks that a value may begin with `byte` here, within some bracket.
    fn begin_value(&mut self, byte: u8, length: usize) -> Result<(), TextError> {
        let Some(group) = self.open.last_mut() else { return self.misplaced(byte) };
        let found = group.pending.take().unwrap_or(b' ');
        if !group.values.is_empty() {
            let is_in_place = match *group.separator.get_or_insert(found) {
                b':' if group.closer != b'}' => false,
                b':' => found == [b',', b':'][group.values.len() % 2],
                separator => found == separator && found != b';',
            };
            if !is_in_place {
                return self.fault("not JSON: a comma or a colon is missing or out of place");
            }
        }
        self.admit(usize::from(found != b':'), length)
    }

    fn add_word(&mut self, byte: u8, length: usize, word: Literal) -> Result<(), TextError> {
        self.begin_value(byte, length)?;
        self.open.last_mut().expect("a value has begun").values.push(word);
        Ok(())
    }

    fn begin_group(&mut self, opener: u8, function: &str) -> Result<(), TextError> {
        match self.open.len() {
            0 => {
                self.first_line = self.lines_before + 1;
                self.entries = 0;
                self.bytes = 0;
            }
            MOST_DEPTH => return self.fault("the JSON is nested deeper than the limit of 64"),
            _ => self.begin_value(opener, function.len())?,
        }
        let is_list_in_braces = |group: &Group| group.is_ordered && group.separator != Some(b':');
        self.open.push(Group {
            closer: if opener == b'(' { b')' } else { opener + 2 },
            function: function.to_owned(),
            is_ordered: opener == b'{' && self.open.last().is_none_or(is_list_in_braces),
            values: Vec::new(),
            separator: None,
            pending: None,
        });
        Ok(())
    }

    fn end_group(&mut self, closer: u8) -> Result<Option<Literal>, TextError> {
        // Python may put a comma after the last value.
        let may_end = |group: &mut Group| {
            let lacks_value = group.separator == Some(b':') && group.values.len() % 2 == 1;
            group.closer == closer && matches!(group.pending, None | Some(b',')) && !lacks_value
        };
        let Some(mut group) = self.open.pop_if(may_end) else { return self.misplaced(closer) };
        if let Some(range) = group.range() {
            self.admit(range.size_hint().0, 0)?;
            group.values = range.map(Literal::number).collect();
        }
        let Some(outer) = self.open.last_mut() else { return Ok(Some(group.value())) };
        outer.values.push(group.value());
        Ok(None)
    }
}
