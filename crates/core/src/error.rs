//! Errors: a kind for programs, and a message and a hint for people.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use crate::cancellation::Cancelled;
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
#[derive(Clone, Debug)]
pub struct Error(Box<Fault>);

/// Boxed, so that a `Result` is small, and little code hands it on.
#[derive(Clone, Debug)]
struct Fault {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
    /// These two are in the message too. Lines count from 1, in the decompressed text.
    file: Option<PathBuf>,
    line: Option<u64>,
    /// A command that would make the file readable.
    unpacker: Option<&'static str>,
    /// Whether the input is a lattice all the same, but not a graded one.
    is_ungraded: bool,
}

// A source is only ever read, so a panic cannot leave it half changed.
impl std::panic::UnwindSafe for Error {}
impl std::panic::RefUnwindSafe for Error {}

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
        self.0.kind
    }

    /// What went wrong, and where.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The likely mend, if one is known.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Fault {
            kind,
            message: message.to_string(),
            hint: None,
            source: None,
            file: None,
            line: None,
            unpacker: None,
            is_ungraded: false,
        }))
    }

    pub fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// A fault in the input whose `mend` is known.
    pub fn refusal(cause: impl fmt::Display, mend: &str) -> Self {
        Self::input(cause).with_hint(mend)
    }

    pub fn out_of_reach(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::OutOfReach, message)
    }

    /// The cache, the machine or the program is at fault.
    pub fn self_check(fault: impl fmt::Display) -> Self {
        Self::new(ErrorKind::SelfCheck, format_args!("a self-check failed: {fault}"))
    }

    /// For a file that the command `unpacker` would make readable.
    pub fn to_unpack(cause: &str, unpacker: &'static str) -> Self {
        let mut error = Self::refusal(cause, &format!("Unpack it first, with `{unpacker} FILE`."));
        error.0.unpacker = Some(unpacker);
        error
    }

    pub(crate) fn ungraded(cause: String) -> Self {
        let mut error = Self::refusal(cause, "Only graded lattices are read.");
        error.0.is_ungraded = true;
        error
    }

    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::io(format!("read {}", shown(path)), error)
    }

    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::unwritten(path, error)
    }

    fn unwritten(path: &Path, error: io::Error) -> Self {
        use io::ErrorKind::{
            FileTooLarge, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
        };
        let hint = match error.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => {
                Some("Free some space and give the same command again: nothing finished is lost.")
            }
            PermissionDenied | ReadOnlyFilesystem => {
                Some("Make the folder writable, or choose another.")
            }
            _ => None,
        };
        let to = if path == Path::new("-") { "to standard output".into() } else { shown(path) };
        Self::io(format!("write {to}"), error).with_any_hint(hint)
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

    pub fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        let earlier = self.0.hint.map_or(String::new(), |earlier| earlier + "\n  ");
        self.0.hint = Some(format!("{earlier}{hint}"));
        self
    }

    pub fn with_any_hint(self, hint: Option<impl fmt::Display>) -> Self {
        hint.into_iter().fold(self, Self::with_hint)
    }

    pub fn with_source(mut self, source: impl Into<Source>) -> Self {
        self.0.source = Some(source.into().into());
        self
    }

    /// Says where the fault is.
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    /// Says on which line, unless that has been said.
    pub fn at_line(mut self, line: u64) -> Self {
        if self.0.line.is_some() {
            return self;
        }
        self.0.line = Some(line);
        self.at(format!("line {line}"))
    }

    pub fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.to_owned());
        self.at(shown(path))
    }

    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// If the fault is in how a file is packed: that file, and a command that would unpack it.
    pub fn packed(&self) -> Option<(&Path, &str)> {
        self.0.file.as_deref().zip(self.0.unpacker)
    }

    pub fn is_ungraded(&self) -> bool {
        self.0.is_ungraded
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "\n  {hint}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(ErrorKind::Cancelled, cancelled)
    }
}

impl From<GraphError> for Error {
    fn from(error: GraphError) -> Self {
        Self::input(error)
    }
}
