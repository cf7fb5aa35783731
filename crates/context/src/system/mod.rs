//! What we ask of the operating system beyond the standard library. `rustix` makes the calls; those
//! that it lacks are `unsafe`.

mod child;
mod machine;
mod memory;
mod slurm;
mod waiting;

pub use child::{bounded_output, tie_to_this_thread};
pub use machine::{free_space, host_name, user_id};
pub use memory::{imposed_memory, peak_memory, physical_memory};
pub use slurm::slurm_command;
pub use waiting::Cancellable;
