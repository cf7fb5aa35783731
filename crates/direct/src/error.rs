//! Why the direct method gave no result.

use rank3_core::Cancelled;

/// Why the direct method gave no result.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// More than 16 coatoms.
    #[error("the direct method goes up to 16 coatoms, not {0}")]
    TooManyCoatoms(usize),
    /// The memory limit is below [`Cost::least_memory`](crate::Cost::least_memory).
    #[error("the direct method needs {} MB for c = {coatoms}, and the memory limit is {} MB",
        u64::div_ceil(*needed, 1_000_000), limit / 1_000_000)]
    Memory {
        /// The number of coatoms.
        coatoms: usize,
        /// The least limit that would do, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// A check on the result failed: a fault in the program or the machine.
    #[error("a self-check of the direct method failed: {0}")]
    Inconsistent(&'static str),
    /// The work was cancelled. The journal has the pieces that were finished.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The journal no longer has the piece of this name.
    #[error("the piece {0} is gone")]
    Lost(String),
    /// The journal failed to keep the piece of this name.
    #[error("cannot keep the piece {0}: {1}")]
    NotKept(String, std::io::Error),
}
