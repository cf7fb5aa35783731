//! A value as JSON, Python, GAP or Macaulay2 writes it.

use std::fmt;
use std::rc::Rc;

/// A message shows this many characters of a value.
const LONGEST_SHOWN: usize = 60;

/// Any of these may be the name of an element, and equal names are equal values.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Literal {
    /// A number, a word, or a string with its quotes.
    Word(Rc<str>),
    /// A list or a tuple.
    List(Vec<Self>),
    /// Sorted, since the order in which a set is printed means nothing.
    Set(Vec<Self>),
    /// An object or a dictionary.
    Map(Vec<Entry>),
}

pub(super) type Entry = (Literal, Literal);

/// The whole number that `text` writes with decimals, such as `12.0` or numpy's `1.200e+01`. Without the
/// point or the plus it is left alone, since `012` and `1e3` may be names in binary or hexadecimal.
pub(super) fn whole_number(text: &str) -> Option<i32> {
    let number: f64 = text.contains(['.', '+']).then(|| text.parse().ok())??;
    Some(number as i32).filter(|&whole| f64::from(whole) == number)
}

impl Literal {
    /// With one spelling for each whole number.
    pub(super) fn word(text: &str) -> Self {
        whole_number(text).map_or_else(|| Self::Word(text.into()), Self::number)
    }

    pub(super) fn number(number: impl ToString) -> Self {
        Self::Word(number.to_string().into())
    }

    /// That of a word, without its quotes. Any other value has none.
    pub(super) fn text(&self) -> &str {
        let Self::Word(word) = self else { return "" };
        let within = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
        within('"').or(within('\'')).unwrap_or(word)
    }

    pub(super) fn as_number(&self) -> Option<usize> {
        self.text().parse().ok()
    }

    /// The members of a list or a set.
    pub(super) fn listed(&self) -> Option<&[Self]> {
        match self {
            Self::List(members) | Self::Set(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn entries(&self) -> &[Entry] {
        if let Self::Map(entries) = self { entries } else { &[] }
    }

    /// Those of a list or a set, or the keys of a map.
    pub(super) fn members(&self) -> impl Iterator<Item = &Self> {
        self.listed().into_iter().flatten().chain(self.entries().iter().map(|(key, _)| key))
    }

    /// The members of a list or a set, or the values of a map.
    pub(super) fn values(&self) -> impl Iterator<Item = &Self> {
        self.listed().into_iter().flatten().chain(self.entries().iter().map(|(_, value)| value))
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.0.text() == key).map(|(_, value)| value)
    }

    /// networkx writes an element as an object with its name as the `id`.
    pub(super) fn element(&self) -> &Self {
        self.get("id").unwrap_or(self)
    }

    pub(super) fn is_word(&self) -> bool {
        matches!(self, Self::Word(_))
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(self, Self::Word(word) if matches!(&**word, "null" | "None"))
    }

    /// Whether there are brackets within its brackets, as in any relation.
    pub(super) fn is_nested(&self) -> bool {
        self.values().any(|inner| !inner.is_word())
    }
}

/// The first characters of `text`, safe to print.
pub(super) fn shown(text: impl ToString) -> String {
    let mut shown = text.to_string().replace(char::is_control, "\u{fffd}");
    if let Some((end, _)) = shown.char_indices().nth(LONGEST_SHOWN) {
        shown.replace_range(end.., "...");
    }
    shown
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = self.listed().into_iter().flatten().map(Self::to_string);
        let entries = self.entries().iter().map(|(key, value)| format!("{key}: {value}"));
        let members = Vec::from_iter(listed.chain(entries)).join(", ");
        match self {
            Self::Word(word) => f.write_str(word),
            Self::List(_) => write!(f, "[{members}]"),
            Self::Set(_) | Self::Map(_) => write!(f, "{{{members}}}"),
        }
    }
}
