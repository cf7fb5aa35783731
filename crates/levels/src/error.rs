//! Why there is no count.

use rank3_core::ErrorKind;

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] rank3_core::Cancelled),
    /// There are more elements, connectors or levels than the machine words here hold.
    #[error("the levels are too large to count")]
    TooLarge,
    /// This went wrong.
    #[error("a self-check failed: {0}")]
    Inconsistent(&'static str),
}

impl From<Error> for rank3_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Cancelled(cancelled) => cancelled.into(),
            Error::Inconsistent(_) => Self::of(ErrorKind::SelfCheck, error),
            Error::TooLarge => Self::of(ErrorKind::OutOfReach, error),
        }
    }
}
