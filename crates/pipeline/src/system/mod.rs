//! What we ask of the operating system beyond the standard library. `rustix` makes the calls; those
//! that it lacks are `unsafe`.

mod child;
mod disk;
mod host;
mod memory;
mod slurm;
mod waiting;

pub(crate) use child::{bounded_output, tie_to_this_thread};
pub(crate) use disk::free_space;
pub(crate) use host::{host_name, user_id};
pub use memory::peak_memory;
pub(crate) use memory::{Memory, memory};
pub(crate) use slurm::slurm_command;
pub(crate) use waiting::Cancellable;
