//! Errors, as messages for the user.

use std::path::Path;
use std::{fmt, io};

/// What went wrong, where, and the likely mend. The wording may change between releases.
#[derive(Debug)]
pub struct Error {
    message: String,
    closed_pipe: bool,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A path as one line of harmless text.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        return "standard input".to_owned();
    }
    let escaped =
        |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    path.to_string_lossy().chars().map(escaped).collect()
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), closed_pipe: false }
    }

    /// A fault in the file at `path`.
    pub(crate) fn in_file(path: &Path, fault: impl fmt::Display) -> Self {
        Self::new(format!("{}: {fault}", shown(path)))
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::new(format!("cannot read {}: {error}", shown(path)))
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        use io::ErrorKind::{
            FileTooLarge, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
        };
        move |error| {
            let mend = match error.kind() {
                StorageFull | QuotaExceeded | FileTooLarge => {
                    "\n  Free some space and give the same command again: nothing finished is lost."
                }
                PermissionDenied | ReadOnlyFilesystem => {
                    "\n  Make the folder writable, or choose another."
                }
                _ => "",
            };
            let place =
                if path == Path::new("-") { "to standard output".to_owned() } else { shown(path) };
            Self {
                message: format!("cannot write {place}: {error}{mend}"),
                closed_pipe: error.kind() == io::ErrorKind::BrokenPipe,
            }
        }
    }

    /// Whether the reader of our output went away, as `head` does. That is no fault.
    pub fn is_closed_pipe(&self) -> bool {
        self.closed_pipe
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

macro_rules! from_message {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self::new(error)
            }
        }
    )*};
}

from_message!(
    rank3_aggregator::Error,
    rank3_core::CensusError,
    rank3_core::GraphError,
    rank3_enumerator::Error
);
