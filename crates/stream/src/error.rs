//! What is wrong with an input, and the likely mend.

use std::fmt;

/// An input that cannot be read. It prints as the line, the cause, and the likely mend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    line: Option<u64>,
    cause: String,
    mend: &'static str,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>, mend: &'static str) -> Self {
        Self { line: None, cause: cause.into(), mend }
    }

    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The line, counted from 1 in the decompressed text, unless the fault is in no line.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)?;
        if !self.mend.is_empty() {
            write!(f, "\n  {}", self.mend)?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// Our errors travel through [`std::io::Read`] inside its own, and come out as they were.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::new(format!("cannot read: {error}"), ""))
    }
}

/// The start of a line, safe to print.
pub(crate) fn quote(line: &[u8]) -> String {
    let more = if line.len() > 40 { "..." } else { "" };
    format!("\"{}{more}\"", line[..line.len().min(40)].escape_ascii())
}
