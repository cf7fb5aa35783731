//! One grammar for JSON and the printed lists of Python, numpy, Sage, GAP and Macaulay2.
//!
//! The text ends with a whole line, and no word or string goes beyond its line. So a fault at the
//! very end means only that the value goes on.

use std::borrow::Cow;
use std::cell::Cell;

use nom::branch::alt;
use nom::bytes::complete::{escaped, is_not, tag, take_till, take_while1};
use nom::character::complete::{char, i32, none_of};
use nom::combinator::{cut, opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{Finish, IResult, Parser};

use super::literal::Literal;

const MOST_ENTRIES: usize = 2_000_000;
const MOST_DEPTH: usize = 64;
pub(super) const TOO_LARGE: &str = "one JSON value passes the limit of 80 MiB or 2,000,000 entries; \
                                    let each lattice stand alone, and not in an array";

pub(super) struct Fault<'a> {
    /// The text from the fault on.
    pub(super) rest: &'a str,
    /// The limit that is passed, if the fault is not one of syntax.
    pub(super) limit: Option<&'static str>,
}

impl<'a> ParseError<&'a str> for Fault<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        Self { rest, limit: None }
    }

    fn append(_: &'a str, _: ErrorKind, inner: Self) -> Self {
        inner
    }
}

type Parsed<'a, T> = IResult<&'a str, T, Fault<'a>>;

fn fail<'a, T>(rest: &'a str, limit: Option<&'static str>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault { rest, limit }))
}

/// What follows the spaces and comments at the start of `text`.
fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('#') && !text.starts_with("//") {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\n');
    }
}

/// The same between two values, where commas, semicolons and the fences of Markdown may stand too.
pub(super) fn skip_gap(text: &str) -> &str {
    let fence = recognize((tag("```"), take_till(|c| c == '\n')));
    let mut gap = many0_count(alt((tag(","), tag(";"), fence)).and(space));
    gap.parse(skip_space(text)).map_or(text, |(rest, _)| rest)
}

fn space(text: &str) -> Parsed<'_, ()> {
    Ok((skip_space(text), ()))
}

/// Like every parser here, it takes the space after it too.
fn sign<'a>(sign: char) -> impl Parser<&'a str, Output = char, Error = Fault<'a>> {
    terminated(char(sign), space)
}

/// In one spelling, whatever its quotes. An escape that only Python has stays as it is written.
fn string(text: &str, quote: char) -> Parsed<'_, Literal<'_>> {
    let ends = if quote == '"' { "\"\\\n" } else { "'\\\n" };
    let content = opt(escaped(is_not(ends), '\\', none_of("\n")));
    let (rest, whole) = recognize((char(quote), content, char(quote))).parse(text)?;
    let content = &whole[1..whole.len() - 1];
    let word = match (content.contains('\\'), quote) {
        (false, '"') => Cow::Borrowed(whole),
        _ => {
            let json = format!("\"{}\"", content.replace("\\'", "'"));
            serde_json::from_str(&json).map_or(json, |text: String| format!("\"{text}\"")).into()
        }
    };
    Ok((skip_space(rest), Literal::Word(word)))
}

/// The first, the step and the length of GAP's `[ 2 .. 5 ]` or `[ 2, 4 .. 8 ]`, after its bracket.
fn range(text: &str) -> Parsed<'_, (i64, i64, usize)> {
    let number = || terminated(i32, space).map(i64::from);
    let second = opt(preceded(sign(','), number()));
    let (rest, (first, second, _)) = (number(), second, tag("..")).parse(text)?;
    let (rest, last) = cut(terminated(number(), sign(']'))).parse(skip_space(rest))?;
    let step = second.map_or(1, |second| second - first);
    if step == 0 || (last - first) % step != 0 {
        return fail(text, None);
    }
    Ok((rest, (first, step, usize::try_from((last - first) / step + 1).unwrap_or(0))))
}

/// The value of `function(arguments)`. Any function that we do not know could turn an order over, so
/// its value can only be a name.
fn call<'a>(function: &str, mut arguments: Vec<Literal<'a>>) -> Literal<'a> {
    let is_of_numpy = function.starts_with("np.") || function.starts_with("numpy.");
    match (function, &mut arguments[..]) {
        ("set" | "frozenset", []) => Literal::set(arguments),
        ("set" | "frozenset", [Literal::List(members) | Literal::Set(members)]) => {
            Literal::set(std::mem::take(members))
        }
        (_, [scalar @ Literal::Word(_)]) if is_of_numpy => scalar.clone(),
        // Our Python package gives each element in this way, so that messages have Python's names.
        ("repr", [name @ Literal::Word(_)]) => Literal::Word(name.text().to_owned().into()),
        _ => Literal::Word(format!("{function}{}", Literal::List(arguments)).into()),
    }
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Within<'c> {
    /// Those of the whole value so far.
    entries: &'c Cell<usize>,
    depth: usize,
    /// Braces are a list in Macaulay2, which has no other brackets around them. Elsewhere they are a set.
    only_braces: bool,
}

impl Within<'_> {
    /// Counts what is about to be kept, against the limits.
    fn admit(self, text: &str, entries: usize) -> Parsed<'_, ()> {
        self.entries.set(self.entries.get().saturating_add(entries));
        match self.entries.get() {
            _ if self.depth > MOST_DEPTH => {
                fail(text, Some("the JSON is nested deeper than the limit of 64"))
            }
            ..=MOST_ENTRIES => Ok((text, ())),
            _ => fail(text, Some(TOO_LARGE)),
        }
    }

    fn inner(self, only_braces: bool) -> Self {
        Self { depth: self.depth + 1, only_braces, ..self }
    }

    fn value<'a>(self, text: &'a str) -> Parsed<'a, Literal<'a>> {
        let after = || skip_space(&text[1..]);
        let list = |(rest, members)| (rest, Literal::List(members));
        match text.chars().next() {
            Some('[') => self.inner(false).square(after()),
            Some('(') => self.inner(false).members(after(), Vec::new(), ')').map(list),
            Some('{') => self.inner(self.only_braces).braces(after()),
            Some(quote @ ('"' | '\'')) => string(text, quote),
            _ => self.word(text),
        }
    }

    fn member<'a>(self, text: &'a str) -> Parsed<'a, Literal<'a>> {
        self.admit(text, 1)?;
        self.value(text)
    }

    fn word<'a>(self, text: &'a str) -> Parsed<'a, Literal<'a>> {
        let ends_word = |c: char| {
            matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ',' | ':' | ';' | '#' | '"' | '\'')
                || c.is_whitespace()
        };
        let (rest, word) = take_while1(|c| !ends_word(c)).parse(text)?;
        match rest.strip_prefix('(') {
            Some(rest) => {
                let (rest, arguments) =
                    self.inner(false).members(skip_space(rest), Vec::new(), ')')?;
                Ok((rest, call(word, arguments)))
            }
            None => Ok((skip_space(rest), Literal::word(word))),
        }
    }

    /// Adds to `all` those up to `closer`, with commas between them. Python may put one after the last.
    fn list<'a, T>(
        mut text: &'a str,
        mut all: Vec<T>,
        closer: char,
        member: impl Fn(&'a str) -> Parsed<'a, T>,
    ) -> Parsed<'a, Vec<T>> {
        loop {
            if !all.is_empty() && !text.starts_with(closer) {
                (text, _) = sign(',').parse(text)?;
            }
            if let Some(rest) = text.strip_prefix(closer) {
                return Ok((skip_space(rest), all));
            }
            let (rest, next) = member(text)?;
            all.push(next);
            text = rest;
        }
    }

    fn members<'a>(
        self,
        text: &'a str,
        first: Vec<Literal<'a>>,
        closer: char,
    ) -> Parsed<'a, Vec<Literal<'a>>> {
        Self::list(text, first, closer, |text| self.member(text))
    }

    /// A range, a list with commas, or an array of numpy, which has none.
    fn square<'a>(self, mut text: &'a str) -> Parsed<'a, Literal<'a>> {
        if let (rest, Some((first, step, length))) = opt(range).parse(text)? {
            self.admit(text, length)?;
            let numbers = (0..length as i64).map(|i| Literal::number(first + i * step));
            return Ok((rest, Literal::List(numbers.collect())));
        }
        let mut members = Vec::new();
        while !text.starts_with(']') && (members.len() != 1 || !text.starts_with(',')) {
            let (rest, next) = self.member(text)?;
            members.push(next);
            text = rest;
        }
        self.members(text, members, ']').map(|(rest, members)| (rest, Literal::List(members)))
    }

    /// A map if a colon follows the first value, and else a set or a list.
    fn braces<'a>(self, text: &'a str) -> Parsed<'a, Literal<'a>> {
        if let Some(rest) = text.strip_prefix('}') {
            let empty =
                if self.only_braces { Literal::List(Vec::new()) } else { Literal::Map(Vec::new()) };
            return Ok((skip_space(rest), empty));
        }
        let (rest, first) = self.member(text)?;
        if rest.starts_with(':') {
            let in_map = Self { only_braces: false, ..self };
            // Braces in the first key have now proved to be sets.
            let key = if self.only_braces { in_map.value(text)?.1 } else { first };
            return in_map.map(rest, key);
        }
        let (rest, members) = self.members(rest, vec![first], '}')?;
        Ok((rest, if self.only_braces { Literal::List(members) } else { Literal::set(members) }))
    }

    fn map<'a>(self, text: &'a str, first_key: Literal<'a>) -> Parsed<'a, Literal<'a>> {
        let value = |text| preceded(sign(':'), |text| self.value(text)).parse(text);
        let entry = |text| (|text| self.member(text), value).parse(text);
        let (rest, first) = value(text)?;
        let (rest, entries) = Self::list(rest, vec![(first_key, first)], '}', entry)?;
        Ok((rest, Literal::Map(entries)))
    }
}

/// The value in brackets with which `text` begins, and what follows it.
pub(super) fn value(text: &str) -> Result<(&str, Literal<'_>), Fault<'_>> {
    if !text.starts_with(['(', '[', '{']) {
        return Err(Fault { rest: text, limit: None });
    }
    Within { entries: &Cell::new(0), depth: 0, only_braces: true }.value(text).finish()
}
