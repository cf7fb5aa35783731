//! What is wrong with an input, and the likely mend.

use std::{fmt, io};

use rank3_core::ErrorKind;

const FORMS: &str = "The forms are graph6, sparse6 and digraph6, one on each line or in a column of a table. \
                     `rank3 index` also reads JSON, the lists of Python, Sage, GAP and Macaulay2, \
                     and a table of pairs such as lower,upper. No matrix is read, nor GML, XML or dot.";

/// An input that cannot be read. It prints as the line, the cause, and the likely mend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    line: Option<u64>,
    cause: String,
    mend: String,
    unpacker: Option<&'static str>,
    io_kind: Option<io::ErrorKind>,
    is_ungraded: bool,
}

impl Error {
    #[doc(hidden)]
    pub fn new(cause: impl Into<String>, mend: impl Into<String>) -> Self {
        Self {
            line: None,
            cause: cause.into(),
            mend: mend.into(),
            unpacker: None,
            io_kind: None,
            is_ungraded: false,
        }
    }

    /// For text in no form that is read. `where_it_fails` shows the place.
    #[doc(hidden)]
    pub fn unknown_form(where_it_fails: impl fmt::Display) -> Self {
        Self::new(format!("this is in none of the forms that are read: {where_it_fails}"), FORMS)
    }

    /// For a file that the command `unpacker` would make readable.
    pub(crate) fn packed(cause: String, unpacker: &'static str) -> Self {
        Self {
            unpacker: Some(unpacker),
            ..Self::new(cause, format!("Unpack it first, with `{unpacker} FILE`."))
        }
    }

    /// A command that writes what a file of this kind holds to standard output.
    #[doc(hidden)]
    pub fn unpacker(&self) -> Option<&'static str> {
        self.unpacker
    }

    /// Whether the line has a lattice, but one that is not graded.
    #[doc(hidden)]
    pub fn is_ungraded(&self) -> bool {
        self.is_ungraded
    }

    #[doc(hidden)]
    pub fn with_mend(self, mend: &str) -> Self {
        Self { mend: mend.to_owned(), ..self }
    }

    /// Says in which part of a value, or in which reading of it, the fault is.
    #[doc(hidden)]
    pub fn within(self, part: impl fmt::Display) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    #[doc(hidden)]
    pub fn at(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The line, counted from 1 in the decompressed text, unless the fault is in no line.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The likely mend, if one is known.
    pub fn hint(&self) -> Option<&str> {
        Some(&*self.mend).filter(|mend| !mend.is_empty())
    }

    /// The kind of the failure, if the system could not read the input; `None` if the fault is in
    /// what it holds.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }

    /// The line and the cause, without the mend.
    pub fn message(&self) -> String {
        self.line.map_or(self.cause.clone(), |line| format!("line {line}: {}", self.cause))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "\n  {hint}"))
    }
}

impl std::error::Error for Error {}

/// Our errors travel through [`std::io::Read`] inside its own, and come out as they were.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self {
            io_kind: Some(error.kind()),
            ..Self::new(format!("cannot read: {error}"), "")
        })
    }
}

impl From<rank3_core::DiagramError> for Error {
    fn from(error: rank3_core::DiagramError) -> Self {
        Self { is_ungraded: error.is_ungraded, ..Self::new(error.cause, error.mend) }
    }
}

/// The start of a line, safe to print.
pub(crate) fn quote(line: &[u8]) -> String {
    let more = if line.len() > 40 { "..." } else { "" };
    format!("\"{}{more}\"", line[..line.len().min(40)].escape_ascii())
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        let kind = error.io_kind.map_or(ErrorKind::Input, |_| ErrorKind::Io);
        Self::new(kind, error.message()).with_any_hint(error.hint()).with_source(error)
    }
}
