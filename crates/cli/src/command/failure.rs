//! The ways in which a command ends early.

use std::ffi::OsString;
use std::io::{self, Write};

use super::pipes::through_a_pipe;

pub(super) enum Failure {
    /// The reader of our output has had enough.
    ClosedPipe,
    Message(String),
    Pipeline(rank3_core::Error),
}

impl Failure {
    /// What to tell the user who typed these `words`, if anything.
    pub(super) fn message(self, words: &[OsString]) -> Option<String> {
        let error = match self {
            Self::ClosedPipe => return None,
            Self::Message(message) => return Some(message),
            Self::Pipeline(error) => error,
        };
        Some(match error.packed().and_then(|(file, tool)| through_a_pipe(words, file, tool)) {
            Some(pipe) => format!("{}\n  Unpack it, or: {pipe}", error.message()),
            None => error.to_string(),
        })
    }
}

pub(super) type Outcome = Result<(), Failure>;

/// Writes to standard output, buffered. What was written before a failure still goes out.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome {
    let mut output = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let outcome = write(&mut output);
    outcome.and(output.flush().map_err(Failure::from))
}

/// The binary itself writes only to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write to standard output: {error}")),
        }
    }
}

impl From<rank3_core::Error> for Failure {
    fn from(error: rank3_core::Error) -> Self {
        if error.kind() == rank3_core::ErrorKind::ClosedPipe {
            Self::ClosedPipe
        } else {
            Self::Pipeline(error)
        }
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::Message(message.to_owned())
    }
}
