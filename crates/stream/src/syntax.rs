//! The grammar of a line: headers, log lines, comments, and the prefixes that give format and size.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_while};
use nom::character::complete::one_of;
use nom::combinator::{eof, map, not, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use rank3_core::{Error, Result};

use crate::error::quote;

/// The bytes 63 to 126 carry six bits each.
pub(crate) const BIAS: u8 = 63;

/// With the number of vertices.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Graph6(u64),
    Sparse6(u64),
    Incremental,
    Digraph6(u64),
}

fn headers(line: &[u8]) -> IResult<&[u8], usize> {
    let header = alt((tag(">>graph6<<"), tag(">>sparse6<<"), tag(">>digraph6<<")));
    many0_count((header, take_while(|byte| byte == b' ' || byte == b'\t'))).parse(line)
}

/// nauty's programs report on standard error in lines such as `>A genbgL ...` and `>Z 9 graphs`.
fn log_mark(line: &[u8]) -> IResult<&[u8], ()> {
    map((tag(">"), one_of("ACEWZ"), alt((tag(" "), eof))), |_| ()).parse(line)
}

fn vertices(text: &[u8]) -> IResult<&[u8], u64> {
    let digits = |count: usize| {
        let valid = |digits: &[u8]| digits.iter().all(|digit| (BIAS..127).contains(digit));
        map(verify(take(count), valid), |digits: &[u8]| {
            digits.iter().fold(0, |high, digit| high << 6 | u64::from(digit - BIAS))
        })
    };
    alt((
        preceded(tag("~~"), digits(6)),
        preceded((tag("~"), not(tag("~"))), digits(3)),
        preceded(not(tag("~")), digits(1)),
    ))
    .parse(text)
}

fn prefix(text: &[u8]) -> IResult<&[u8], Format> {
    alt((
        map(preceded(tag(":"), vertices), Format::Sparse6),
        map(tag(";"), |_| Format::Incremental),
        map(preceded(tag("&"), vertices), Format::Digraph6),
        map(vertices, Format::Graph6),
    ))
    .parse(text)
}

/// The line with which Markdown begins or ends a block of code. As graph6 it would be far too short.
fn is_fence(text: &[u8]) -> bool {
    let language =
        text.strip_prefix(b"```").or(text.strip_prefix(b"~~~").filter(|rest| rest.is_empty()));
    language.is_some_and(|name| name.len() < 16 && name.iter().all(u8::is_ascii_alphanumeric))
}

fn without_comment(line: &[u8]) -> &[u8] {
    // Without a space before it, the mark would more likely be a damaged byte.
    let mut marks = memchr::memchr_iter(b'#', line);
    let comment = marks.find(|&at| at == 0 || line[at - 1].is_ascii_whitespace());
    &line[..comment.unwrap_or(line.len())]
}

/// The graph's own text in `line`, unless the line is blank, a header alone, a log line, a comment or a fence.
pub(crate) fn graph_text(line: &[u8]) -> Option<&[u8]> {
    let line = without_comment(line).trim_ascii();
    let text = headers(line).map_or(line, |(rest, _)| rest);
    (!text.is_empty() && log_mark(text).is_err() && !is_fence(text)).then_some(text)
}

/// The format of a graph's text, and its data bytes, which are all in range.
pub(crate) fn split(text: &[u8]) -> Result<(Format, &[u8])> {
    let length = graph_length(text);
    if length < text.len() {
        return Err(stray_byte(text, length));
    }
    let Ok((data, format)) = prefix(text) else {
        let cause = format!("{} ends before its number of vertices", quote(text));
        return Err(Error::refusal(cause, "The line is cut short or damaged."));
    };
    Ok((format, data))
}

impl Format {
    /// The bits of data that a graph has, if its number of vertices tells that.
    fn bits(self) -> Option<u128> {
        match self {
            Self::Graph6(n) => Some(u128::from(n) * u128::from(n.saturating_sub(1)) / 2),
            Self::Digraph6(n) => Some(u128::from(n).pow(2)),
            Self::Sparse6(_) | Self::Incremental => None,
        }
    }

    /// Whether `data` has the right length, bytes in range, and zeros for padding. The length comes
    /// first, since a wrapped line is asked after each of its pieces.
    fn fits(self, data: &[u8]) -> bool {
        let is_in_range = || data.iter().all(|byte| (BIAS..127).contains(byte));
        let Some(bits) = self.bits() else { return is_in_range() };
        let padding = (1 << (bits.next_multiple_of(6) - bits)) - 1;
        bits.div_ceil(6) == data.len() as u128
            && is_in_range()
            && data.last().is_none_or(|last| (last - BIAS) & padding == 0)
    }
}

/// Whether `text` is graph6 or digraph6 of the right length, or has the look of sparse6.
pub(crate) fn is_graph(text: &[u8]) -> bool {
    prefix(text).is_ok_and(|(data, format)| format.fits(data))
}

/// Whether `text` is no graph6, but digraph6 without its `&`, as Sage writes it.
pub(crate) fn is_bare_digraph(text: &[u8]) -> bool {
    let Ok((data, format @ Format::Graph6(vertices))) = prefix(text) else { return false };
    Format::Digraph6(vertices).fits(data) && !format.fits(data)
}

pub(crate) fn is_any_graph(text: &[u8]) -> bool {
    is_graph(text) || is_bare_digraph(text)
}

/// Whether `text` has what could be left of a graph. Ours are sparse, and words have no `?` within them.
pub(crate) fn may_be_graph(text: &[u8]) -> bool {
    text.windows(2).any(|pair| pair[0] == b'?' && (BIAS..127).contains(&pair[1]))
}

pub(crate) fn is_word(text: &[u8]) -> bool {
    text.iter().all(|byte| byte.is_ascii_alphabetic() || *byte == b'_')
}

/// Whether `text` is the beginning of a graph, and no word.
pub(crate) fn is_cut_short(text: &[u8]) -> bool {
    let Ok((data, format)) = prefix(text) else { return false };
    let is_short = format.bits().is_some_and(|bits| (data.len() as u128) < bits.div_ceil(6));
    is_short && !is_word(text) && graph_length(text) == text.len()
}

/// The number of bytes at the start of `text` that a graph could be made of.
pub(crate) fn graph_length(text: &[u8]) -> usize {
    let start = usize::from(matches!(text, [b':' | b';' | b'&', ..]));
    start + text[start..].iter().take_while(|byte| (BIAS..127).contains(byte)).count()
}

/// Whether `text` begins JSON or a Python literal. A bracket also begins the graph6 of 28 or 60 vertices.
pub(crate) fn is_document(text: &[u8]) -> bool {
    let is_graph = || is_any_graph(text) || may_be_graph(&text[..graph_length(text)]);
    matches!(text, [b'(' | b'[' | b'{', ..]) && !is_graph()
}

pub(crate) const NO_GRAPH: &str =
    "If it is a title or a note, put # before it. If this is no file of graphs, leave it out.";

pub(crate) const PYTHON: &str = "Write the text itself: print(G.graph6_string()) in Sage, or \
                                 file.write(networkx.to_graph6_bytes(G)) to a file opened with 'wb'.";

/// What other programs write, and we do not read.
fn other_format(text: &[u8]) -> Option<Error> {
    let is_data = |data: &[u8]| !data.is_empty() && graph_length(data) == data.len();
    let (name, mend) = match text {
        [b'\'', ..] | [b'b' | b'u', b'\'' | b'"', ..] => {
            ("Python's printed form of a string or of bytes, with quotes and escapes", PYTHON)
        }
        [b'+', data @ ..] if is_data(data) => (
            "the old digraph6 of GAP's Digraphs, which begins with +",
            "Write it again with Graph6String, or with Digraph6String of a current Digraphs.",
        ),
        [b'.', data @ ..] if is_data(data) => (
            "the disparse6 of GAP's Digraphs, which begins with a dot",
            "Write it again with Graph6String or Digraph6String.",
        ),
        _ if is_document(text) => (
            "JSON or a Python list",
            "Graphs go one on each line, without brackets. `rank3 index` reads JSON from files that have nothing else.",
        ),
        _ => return None,
    };
    Some(Error::refusal(format!("this is {name}: {}", quote(text)), mend))
}

fn stray_byte(text: &[u8], at: usize) -> Error {
    if let Some(error) = other_format(text) {
        return error;
    }
    if log_mark(&text[at..]).is_ok() {
        return Error::refusal(
            format!("a log line of nauty's landed inside a graph: {}", quote(text)),
            "That comes of `genbgL ... > file 2>&1`. Make the file again without `2>&1`, or with `-q`.",
        );
    }
    let mend = match text[at] {
        b'>' | b':' | b';' | b'&' if at > 0 && text.get(at + 1) >= Some(&b'>') => {
            "Two lines have run together. Were files joined that lack a final newline?"
        }
        b' ' | b'\t' | b',' | b':' | b';' | b'"' | b'0'..=b'9' | b'#' => {
            "Expected one graph on each line, in graph6, sparse6 or digraph6; or a table whose \
             rows all have the same columns. If this line is a title or a note, put # before it."
        }
        _ => "The file is damaged, or it is not graph6, sparse6 or digraph6.",
    };
    let byte = format!("byte {} at column {}", text[at], at + 1);
    Error::refusal(format!("{byte} is outside graph6's range of 63 to 126: {}", quote(text)), mend)
}
