//! What we ask of the operating system beyond the standard library. `rustix` makes the calls; those
//! that it lacks are `unsafe`.

mod child;
mod disk;
mod host;
mod memory;
mod slurm;
mod waiting;

pub use child::{bounded_output, tie_to_this_thread};
pub use disk::free_space;
pub use host::{host_name, user_id};
pub use memory::{Memory, memory, peak_memory};
pub use slurm::slurm_command;
pub use waiting::Cancellable;
