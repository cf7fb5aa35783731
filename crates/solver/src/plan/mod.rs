//! Plans: how an answer will be found and what that costs, known before any of it is done.
//!
//! Each method makes a plan for the questions that it reaches, and a [`Contest`] picks among them.
//! The estimate, the bar and the double check all come from the plan that is carried out.

mod contest;
mod planned;

pub use contest::Contest;
pub use planned::Plan;
