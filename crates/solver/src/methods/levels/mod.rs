//! Any rank, level by level. Its cost is found from a sample, and differs much between the two ways up.

mod count;
mod offers;
mod way_up;

pub use offers::{DOWN, UP, enter_series, enter_value, plan_in_class};
pub use way_up::WayUp;
