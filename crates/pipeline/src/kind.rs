//! What a kind of run must say. Resuming, parts, `status` and Slurm are written once, against this.

use rank3_context::Context;
use rank3_core::Result;
use rank3_store::Stage;

use crate::results::{Results, Summary};

/// Making one touches no file.
pub(crate) trait Kind {
    /// Refuses at once what cannot be done.
    fn admit(&self, context: Context<'_>) -> Result<()>;

    /// The stages, first to last. The pieces of the last are those that are added up.
    fn stages(&self) -> Vec<Stage<'_>>;

    /// Adds up and checks the pieces, all of which were just found or computed. Writes the results.
    fn add(&self, context: Context<'_>, results: Results<'_>) -> Result<Summary>;

    /// The memory to ask of Slurm for a job, if that is more than any cluster gives.
    fn bytes_of_job(&self, _context: Context<'_>) -> Option<u64> {
        None
    }
}
