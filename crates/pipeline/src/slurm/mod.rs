//! Runs on a cluster. Slurm does the scheduling.

mod commands;
mod prepare;
mod queue;
mod script;
mod submit;

pub use prepare::prepare;
pub use script::JobCommand;
pub use submit::submit;
