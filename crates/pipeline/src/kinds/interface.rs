//! What a kind of run adds to its pieces: what it refuses, and which results it writes.

use rank3_context::Context;
use rank3_core::Result;
use rank3_graphs::Input;
use rank3_store::{Parameters, Stage};

use crate::folder::Folder;
use crate::results::Outcome;
use crate::times::Times;

/// A run: what it is to do, where, and from which of the user's files.
pub(crate) struct Run {
    pub(crate) parameters: Parameters,
    pub(crate) folder: Folder,
    pub(crate) inputs: Vec<Input>,
    /// Whether this command is about parts, and not one that does all the work.
    pub(crate) in_parts: bool,
}

/// One kind of run. Making one touches no file.
pub(crate) trait Kind {
    /// Refuses at once what cannot be done.
    fn admit(&self, context: Context<'_>) -> Result<()>;

    /// The stages, first to last. The pieces of the last are those that are added up.
    fn stages(&self) -> Vec<Stage<'_>>;

    /// Adds up and checks the pieces, all of which were just found or computed. Writes the results.
    fn add(&self, context: Context<'_>, times: Times) -> Result<Outcome>;

    /// The memory to ask of Slurm for a job, if that is more than any cluster gives.
    fn bytes_of_job(&self, _context: Context<'_>) -> Option<u64> {
        None
    }

    /// Whether this run could have left a file of this name, for when the manifest is lost.
    fn owns(&self, _subfolder: &str, _name: &str) -> bool {
        false
    }

    /// Refuses a file that a user may take for a piece of this run, and that is none.
    fn check_for_strays(&self) -> Result<()> {
        Ok(())
    }
}
