//! What all resumable work is made of.

use std::time::Duration;

use rank3_context::Context;
use rank3_core::{Part, Result};

/// Why the result of a piece is of no use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lack {
    Missing,
    Damaged,
    /// It is sound, and holds something else, as these words say.
    Other(String),
}

impl std::fmt::Display for Lack {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Missing => "missing",
            Self::Damaged => "damaged",
            Self::Other(words) => words,
        })
    }
}

pub type Found<T> = std::result::Result<T, Lack>;

/// What a piece is expected to take, as far as that is known.
#[derive(Default)]
pub struct Estimate {
    /// How far it will advance the progress.
    pub size: Option<u64>,
    /// On one core.
    pub time: Duration,
    /// Its memory, if it sees to that itself.
    pub bytes: u64,
    /// A bound on the disk space for the graphs that it keeps.
    pub bytes_of_graphs: u64,
}

/// Work that needs no other piece of its stage, and whose result is stored by itself.
pub trait Piece: Sync {
    /// The part that does it.
    fn part(&self) -> Part;

    /// For messages, such as "NAME is missing".
    fn name(&self) -> String;

    /// Whether its result is there and sound. If so, gives the number of graphs counted in it.
    fn look(&self, context: Context<'_>) -> Result<Found<u64>>;

    /// The same for `status`, which may take a large file on trust.
    fn glance(&self, context: Context<'_>) -> Result<Found<u64>> {
        self.look(context)
    }

    fn estimate(&self, context: Context<'_>) -> Result<Estimate>;

    /// Computes the result, and stores it.
    fn compute(&self, context: Context<'_>) -> Result<()>;
}

pub fn pieces(all: &[impl Piece]) -> Vec<&dyn Piece> {
    all.iter().map(|piece| piece as _).collect()
}
