//! What the messages of the readers have in common.

use std::io;

use rank3_core::{Error, ErrorKind};

const FORMS: &str = "The forms are graph6, sparse6 and digraph6, one on each line or in a column of a table. \
                     `rank3 index` also reads JSON, the lists of Python, Sage, GAP and Macaulay2, \
                     and a table of pairs such as lower,upper. No matrix is read, nor GML, XML or dot.";

/// For text in no form that is read.
pub fn unknown_form(where_it_fails: &str) -> Error {
    Error::refusal(format!("this is in none of the forms that are read: {where_it_fails}"), FORMS)
}

/// Our errors travel through [`std::io::Read`] inside its own, and come out as they were.
pub(crate) fn unreadable(error: io::Error) -> Error {
    let of_system = |error| Error::new(ErrorKind::Io, format!("cannot read: {error}"));
    error.downcast().unwrap_or_else(of_system)
}

/// The start of a line, safe to print.
pub(crate) fn quote(line: &[u8]) -> String {
    let more = if line.len() > 40 { "..." } else { "" };
    format!("\"{}{more}\"", line[..line.len().min(40)].escape_ascii())
}
