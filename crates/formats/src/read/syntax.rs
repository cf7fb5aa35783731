//! One grammar for JSON and the printed lists of Python, numpy, Sage, GAP and Macaulay2.
//!
//! The text ends with a whole line, and no word or string goes beyond its line. So a fault at the
//! very end means only that the value goes on.

use std::cell::Cell;

use nom::branch::alt;
use nom::bytes::complete::{escaped, is_not, tag, take_while1};
use nom::character::complete::{char, i32, none_of, not_line_ending, one_of};
use nom::combinator::{cut, opt, recognize};
use nom::error::{Error, ErrorKind};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{Finish, IResult, Parser};

use super::literal::Literal;

const MOST_ENTRIES: usize = 2_000_000;
const MOST_DEPTH: usize = 64;
/// The kinds of fault for passing those.
pub(super) const TOO_LARGE: ErrorKind = ErrorKind::TooLarge;
pub(super) const TOO_DEEP: ErrorKind = ErrorKind::Many0;

type Parsed<'a, T> = IResult<&'a str, T>;

fn fail<T>(rest: &str, kind: ErrorKind) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Error::new(rest, kind)))
}

fn space(text: &str) -> Parsed<'_, usize> {
    let comment = recognize((alt((tag("#"), tag("//"))), not_line_ending));
    many0_count(alt((take_while1(char::is_whitespace), comment))).parse(text)
}

/// What follows the same between two values, where commas, semicolons and Markdown's fences may stand too.
pub(super) fn skip_gap(text: &str) -> &str {
    let other = alt((tag(","), tag(";"), preceded(tag("```"), not_line_ending)));
    (space, many0_count((other, space))).parse(text).map_or(text, |(rest, _)| rest)
}

/// In one spelling, whatever its quotes. An escape that only Python has stays as it is written.
fn string(text: &str, quote: char) -> Parsed<'_, Literal> {
    let ends = if quote == '"' { "\"\\\n" } else { "'\\\n" };
    let content = recognize(opt(escaped(is_not(ends), '\\', none_of("\n"))));
    let (rest, (_, content, _)) = (char(quote), content, char(quote)).parse(text)?;
    let mut word = format!("\"{content}\"");
    if content.contains('\\') {
        let json = word.replace("\\'", "'");
        word = serde_json::from_str(&json).map_or(json, |text: String| format!("\"{text}\""));
    }
    Ok((rest, Literal::Word(word.into())))
}

fn set(mut members: Vec<Literal>) -> Literal {
    members.sort_unstable();
    Literal::Set(members)
}

/// The value of `function(arguments)`. Any function that we do not know could turn an order over, so
/// its value can only be a name.
fn call(function: &str, arguments: &Literal) -> Literal {
    let is_of_numpy = function.starts_with("np.") || function.starts_with("numpy.");
    match (function, arguments.listed().unwrap_or_default()) {
        ("set" | "frozenset", []) => set(Vec::new()),
        ("set" | "frozenset", [Literal::List(members) | Literal::Set(members)]) => {
            set(members.clone())
        }
        (_, [scalar @ Literal::Word(_)]) if is_of_numpy => scalar.clone(),
        // Our Python package gives each element in this way, so that messages have Python's names.
        ("repr", [name @ Literal::Word(_)]) => Literal::Word(name.text().into()),
        _ => Literal::Word(format!("{function}{arguments}").into()),
    }
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Within<'a> {
    /// Those of the whole value so far.
    entries: &'a Cell<usize>,
    depth: usize,
    /// Braces are a list in Macaulay2, which has no other brackets around them. Elsewhere they are a set.
    only_braces: bool,
}

impl Within<'_> {
    /// Counts what is about to be kept, against the limit.
    fn admit(self, text: &str, entries: usize) -> Parsed<'_, ()> {
        self.entries.set(self.entries.get().saturating_add(entries));
        if self.entries.get() <= MOST_ENTRIES { Ok((text, ())) } else { fail(text, TOO_LARGE) }
    }

    fn value(self, text: &str) -> Parsed<'_, Literal> {
        match text.chars().next() {
            Some('[') => alt((|text| self.range(text), |text| self.group(text, ']'))).parse(text),
            Some('(') => self.group(text, ')'),
            Some('{') => self.group(text, '}'),
            Some(quote @ ('"' | '\'')) => string(text, quote),
            _ => self.word(text),
        }
    }

    fn word(self, text: &str) -> Parsed<'_, Literal> {
        let is_of_word = |c: char| !"()[]{},:;#\"'".contains(c) && !c.is_whitespace();
        let (rest, word) = take_while1(is_of_word).parse(text)?;
        match rest.starts_with('(') {
            true => self.group(rest, ')').map(|(rest, arguments)| (rest, call(word, &arguments))),
            false => Ok((rest, Literal::word(word))),
        }
    }

    /// GAP's `[ 2 .. 5 ]` or `[ 2, 4 .. 8 ]`.
    fn range(self, text: &str) -> Parsed<'_, Literal> {
        let number = || preceded(space, terminated(i32, space)).map(i64::from);
        let second = opt(preceded(char(','), number()));
        let last = cut(terminated(number(), char(']')));
        let (rest, (_, first, second, _, last)) =
            (char('['), number(), second, tag(".."), last).parse(text)?;
        let step = second.map_or(1, |second| second - first);
        if step == 0 || (last - first) % step != 0 {
            return fail(text, ErrorKind::Verify);
        }
        let length = (last - first) / step + 1;
        self.admit(text, length.try_into().unwrap_or(0))?;
        Ok((rest, Literal::List((0..length).map(|i| Literal::number(first + i * step)).collect())))
    }

    /// The values from the bracket with which `text` begins up to `closer`. What follows the first says how
    /// they stand apart: by commas, by colons and commas in a map, or in numpy's arrays by nothing.
    fn group(mut self, text: &str, closer: char) -> Parsed<'_, Literal> {
        self.depth += 1;
        self.only_braces &= closer == '}';
        if self.depth > MOST_DEPTH {
            return fail(text, TOO_DEEP);
        }
        let (mut rest, _) = space(&text[1..])?;
        let mut members = Vec::new();
        let mut first = None;
        while !rest.starts_with(closer) {
            let (after, (mut member, _)) = (|text| self.value(text), space).parse(rest)?;
            let (next, separator) = terminated(opt(one_of(",:")), space).parse(after)?;
            if separator == Some(':') && std::mem::take(&mut self.only_braces) {
                // Braces in the first key have now proved to be sets.
                member = self.value(rest)?.1;
            }
            members.push(member);
            let fits = match *first.get_or_insert(separator) {
                Some(':') if members.len() % 2 == 1 => {
                    separator == Some(':') && closer == '}' && !next.starts_with('}')
                }
                _ if after.starts_with(closer) => true,
                Some(_) => separator == Some(','),
                None => separator.is_none() && closer == ']',
            };
            if !fits {
                return fail(if next.is_empty() { next } else { after }, ErrorKind::Char);
            }
            (rest, ()) = self.admit(next, usize::from(separator != Some(':')))?;
        }
        let value = match closer {
            '}' if !self.only_braces && matches!(first, None | Some(Some(':'))) => {
                let mut members = members.into_iter();
                Literal::Map(std::iter::from_fn(|| members.next().zip(members.next())).collect())
            }
            '}' if !self.only_braces => set(members),
            _ => Literal::List(members),
        };
        Ok((&rest[1..], value))
    }
}

/// The value with which `text` begins, and what follows it.
pub(super) fn value(text: &str) -> Result<(&str, Literal), Error<&str>> {
    Within { entries: &Cell::new(0), depth: 0, only_braces: true }.value(text).finish()
}
