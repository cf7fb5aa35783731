//! Plans: how an answer will be found and what that costs, known before any of it is done.
//!
//! Each method makes a plan for the questions that it reaches, and a [`Contest`] picks among them.
//! The estimate, the bar and the double check all come from the plan that is carried out, and so does the
//! [`Evidence`] of its result.

mod contest;
mod evidence;
mod planned;
mod provenance;

pub use contest::Contest;
pub use evidence::Evidence;
pub use planned::Plan;
pub use provenance::Provenance;
