//! Stopping long work from another thread.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::claim::Claim;

/// A switch that stops the work to which it was given. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Switch>);

#[derive(Debug, Default)]
struct Switch {
    thrown: AtomicBool,
    parent: Option<Cancellation>,
    /// Every engine is handed a switch, so the limit on its memory comes with that.
    memory: Claim,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the work was cancelled")
    }
}

impl std::error::Error for Cancelled {}

impl Cancellation {
    /// A switch that is not thrown yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. This returns at once, and cannot be undone.
    pub fn cancel(&self) {
        self.0.thrown.store(true, Relaxed);
    }

    /// Whether the work has been asked to stop.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        std::iter::successors(Some(self), |switch| switch.0.parent.as_ref())
            .any(|switch| switch.0.thrown.load(Relaxed))
    }

    /// For `?` in a long loop.
    #[inline]
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// A switch for some of the work: it follows this one, and can also be thrown alone.
    #[doc(hidden)]
    pub fn child(&self) -> Self {
        self.child_with(self.claim())
    }

    /// The same for work whose tables share this `memory`.
    #[doc(hidden)]
    pub fn child_with(&self, memory: Claim) -> Self {
        Self(Arc::new(Switch { thrown: false.into(), parent: Some(self.clone()), memory }))
    }

    /// For a new table of this work.
    #[doc(hidden)]
    pub fn claim(&self) -> Claim {
        self.0.memory.another()
    }
}

/// So that a cancellation can pass through a reader or a writer.
impl From<Cancelled> for std::io::Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::other(cancelled)
    }
}

/// Hears of progress, and can stop the work.
pub trait Watch {
    fn cancellation(&self) -> &Cancellation;

    /// This many more steps are done.
    fn advance(&self, _steps: u64) {}

    /// A search has done about so many more nanoseconds of work, by its count of steps.
    fn work(&self, _nanoseconds: u64) {}
}

impl Watch for Cancellation {
    fn cancellation(&self) -> &Cancellation {
        self
    }
}
