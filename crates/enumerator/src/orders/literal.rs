//! A value as JSON, Python, GAP or Macaulay2 writes it.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// A message shows this many characters of a value.
const LONGEST_SHOWN: usize = 60;

/// Any of these may be the name of an element, and equal names are equal values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Literal<'a> {
    /// A number, a word, or a string with its quotes.
    Word(Cow<'a, str>),
    /// A list or a tuple.
    List(Vec<Self>),
    /// Sorted, since the order in which a set is printed means nothing.
    Set(Vec<Self>),
    /// An object or a dictionary.
    Map(Vec<Entry<'a>>),
}

/// A key and its value.
pub(super) type Entry<'a> = (Literal<'a>, Literal<'a>);

/// The whole number that `text` writes as a float, such as `12.0` or numpy's `1.200e+01`. Without the
/// point or the plus it is left alone, since `012` and `1e3` may be names in binary or hexadecimal.
fn whole_number(text: &str) -> Option<i64> {
    if !text.bytes().any(|byte| byte == b'.' || byte == b'+') {
        return None;
    }
    let (mantissa, exponent) = match text.split_once('+') {
        Some((before, exponent)) => {
            (before.strip_suffix(['e', 'E'])?, exponent.parse::<u8>().ok()?)
        }
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let exponent = usize::from(exponent);
    let is_whole = !whole.is_empty() && fraction.len() <= exponent;
    let number = is_whole.then(|| format!("{whole}{fraction:0<exponent$}"))?;
    // 01.0 may be a name beside 1.0.
    number.parse().ok().filter(|_| whole == "0" || !whole.starts_with('0'))
}

impl<'a> Literal<'a> {
    /// With one spelling for each whole number.
    pub(super) fn word(text: &'a str) -> Self {
        whole_number(text).map_or(Self::Word(text.into()), Self::number)
    }

    pub(super) fn number(number: impl ToString) -> Self {
        Self::Word(number.to_string().into())
    }

    pub(super) fn set(mut members: Vec<Self>) -> Self {
        members.sort_unstable();
        Self::Set(members)
    }

    /// That of a word, without its quotes. Any other value has none.
    pub(super) fn text(&self) -> &str {
        let Self::Word(word) = self else { return "" };
        let within = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
        within('"').or(within('\'')).unwrap_or(word)
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(self, Self::Word(word) if word == "null" || word == "None")
    }

    pub(super) fn as_number(&self) -> Option<usize> {
        self.text().parse().ok()
    }

    /// Those of a list or a set, or the keys of a map.
    pub(super) fn members(&self) -> impl Iterator<Item = &Self> {
        let listed = self.listed().unwrap_or_default();
        listed.iter().chain(self.entries().iter().map(|(key, _)| key))
    }

    /// The members of a list or a set, or the values of a map.
    pub(super) fn values(&self) -> impl Iterator<Item = &Self> {
        let listed = self.listed().unwrap_or_default();
        listed.iter().chain(self.entries().iter().map(|(_, value)| value))
    }

    /// The members of a list or a set.
    pub(super) fn listed(&self) -> Option<&[Self]> {
        match self {
            Self::List(members) | Self::Set(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn entries(&self) -> &[Entry<'a>] {
        if let Self::Map(entries) = self { entries } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.0.text() == key).map(|(_, value)| value)
    }

    pub(super) fn is_word(&self) -> bool {
        matches!(self, Self::Word(_))
    }

    /// Whether there are brackets within its brackets, as in any relation.
    pub(super) fn is_nested(&self) -> bool {
        self.values().any(|inner| !inner.is_word())
    }

    /// Its first characters, safe to print.
    pub(super) fn shown(&self) -> String {
        let mut shown = Shown(String::new(), LONGEST_SHOWN);
        let more = if write!(shown, "{self}").is_ok() { "" } else { "..." };
        shown.0 + more
    }
}

/// The first characters of `text`, in quotes and safe to print.
pub(super) fn quoted(text: &str) -> String {
    Literal::Word(format!("\"{text}\"").into()).shown()
}

/// A text, and the number of characters that it will still take.
struct Shown(String, usize);

impl Write for Shown {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
            match character.is_control() {
                true => self.0.extend(character.escape_default()),
                false => self.0.push(character),
            }
        }
        Ok(())
    }
}

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [opener, closer] = match self {
            Self::Word(word) => return f.write_str(word),
            Self::List(_) => ['[', ']'],
            Self::Set(_) | Self::Map(_) => ['{', '}'],
        };
        f.write_char(opener)?;
        for (i, member) in self.members().enumerate() {
            write!(f, "{}{member}", if i > 0 { ", " } else { "" })?;
            if let Some((_, value)) = self.entries().get(i) {
                write!(f, ": {value}")?;
            }
        }
        f.write_char(closer)
    }
}
