//! Errors: a kind for programs, and a message and a hint for people.

use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::cancellation::Cancelled;
use crate::census::CensusError;
use crate::diagram::DiagramError;
use crate::graph::GraphError;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write a file, or start a thread.
    Io,
    /// The reader of our output went away, as `head` does. That is no fault.
    ClosedPipe,
    /// A file, a setting or a number is not what it must be, or two do not go together.
    Input,
    /// A file is of a later format than this release reads.
    NewerFormat,
    /// The work would take too much time or memory, or passes a stated limit.
    OutOfReach,
    /// The folder holds another run or none, or another process is using it.
    Folder,
    /// Some parts of a run are not done.
    Unfinished,
    /// Graphs are missing or repeated, or could not be checked.
    Uncertified,
    /// `genbgL` is missing, or failed.
    Genbgl,
    /// One of Slurm's commands is missing, or refused a job.
    Slurm,
    /// A check on our own result failed: the cache, the machine or the program is at fault.
    SelfCheck,
    /// The work was cancelled. What was finished is kept.
    Cancelled,
}

type Source = Box<dyn std::error::Error + Send + Sync>;

/// What went wrong, and the likely mend. It prints as the message, and the hint on further lines.
/// The wording of both may change between releases.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    /// A file that could be read through a pipe, and the command that would feed that.
    packed: Option<Box<(PathBuf, &'static str)>>,
    /// Only ever read, so a panic cannot leave it half changed.
    source: Option<AssertUnwindSafe<Source>>,
}

pub type Result<T> = std::result::Result<T, Error>;

/// A path as one line of harmless text.
pub fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        return "standard input".to_owned();
    }
    printable(&path.to_string_lossy())
}

/// `text` with its control characters spelt out.
pub fn printable(text: &str) -> String {
    let escaped =
        |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(escaped).collect()
}

/// The first few of `faults`, each on a further line of a message.
pub fn listed(faults: &[impl fmt::Display]) -> String {
    const SHOWN: usize = 20;
    let mut lines: Vec<String> =
        faults.iter().take(SHOWN).map(|fault| format!("\n  {fault}")).collect();
    lines.extend((faults.len() > SHOWN).then(|| "\n  and more".to_owned()));
    lines.concat()
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, and where.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The likely mend, if one is known.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// Whether the kind is [`ErrorKind::ClosedPipe`].
    pub fn is_closed_pipe(&self) -> bool {
        self.kind == ErrorKind::ClosedPipe
    }

    /// If the fault is in how a file is packed: that file, and a command that would unpack it.
    pub fn packed(&self) -> Option<(&Path, &str)> {
        self.packed.as_ref().map(|packed| (&*packed.0, packed.1))
    }

    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), hint: None, packed: None, source: None }
    }

    /// Adds a line to the hint.
    pub fn with_hint(self, hint: impl fmt::Display) -> Self {
        let earlier = self.hint.map_or(String::new(), |earlier| earlier + "\n  ");
        Self { hint: Some(format!("{earlier}{hint}")), ..self }
    }

    pub fn with_any_hint(self, hint: Option<impl fmt::Display>) -> Self {
        hint.into_iter().fold(self, Self::with_hint)
    }

    pub fn with_source(self, source: impl Into<Source>) -> Self {
        Self { source: Some(AssertUnwindSafe(source.into())), ..self }
    }

    /// An error that says no more than `source` does.
    pub fn of(kind: ErrorKind, source: impl Into<Source> + fmt::Display) -> Self {
        Self::new(kind, &source).with_source(source)
    }

    pub fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub fn out_of_reach(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::OutOfReach, message)
    }

    /// Says where the fault is.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    pub fn in_file(self, path: &Path) -> Self {
        self.at(shown(path))
    }

    /// A cancellation passes through readers and writers inside their errors.
    fn io(doing: String, error: io::Error) -> Self {
        let error = match error.downcast::<Cancelled>() {
            Ok(cancelled) => return cancelled.into(),
            Err(error) => error,
        };
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { ErrorKind::ClosedPipe } else { ErrorKind::Io };
        Self::new(kind, format!("cannot {doing}: {error}")).with_source(error)
    }

    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::io(format!("read {}", shown(path)), error)
    }

    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        use io::ErrorKind::{
            FileTooLarge, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
        };
        move |error| {
            let hint = match error.kind() {
                StorageFull | QuotaExceeded | FileTooLarge => Some(
                    "Free some space and give the same command again: nothing finished is lost.",
                ),
                PermissionDenied | ReadOnlyFilesystem => {
                    Some("Make the folder writable, or choose another.")
                }
                _ => None,
            };
            let to = if path == Path::new("-") { "to standard output".into() } else { shown(path) };
            Self::io(format!("write {to}"), error).with_any_hint(hint)
        }
    }

    /// For a `file` that the command `unpacker` would make readable.
    pub fn packed_in(self, file: &Path, unpacker: Option<&'static str>) -> Self {
        Self { packed: unpacker.map(|unpacker| Box::new((file.to_owned(), unpacker))), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.hint().map_or(Ok(()), |hint| write!(f, "\n  {hint}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| &*source.0 as _)
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(ErrorKind::Cancelled, cancelled)
    }
}

impl From<CensusError> for Error {
    fn from(error: CensusError) -> Self {
        Self::of(ErrorKind::Input, error)
    }
}

impl From<DiagramError> for Error {
    fn from(error: DiagramError) -> Self {
        let mend = Some(error.mend).filter(|mend| !mend.is_empty());
        Self::of(ErrorKind::Input, error).with_any_hint(mend)
    }
}

impl From<GraphError> for Error {
    fn from(error: GraphError) -> Self {
        Self::of(ErrorKind::Input, error)
    }
}
