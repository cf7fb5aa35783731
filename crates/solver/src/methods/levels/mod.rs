//! Any rank, level by level. Its cost is found from a sample, and differs much between the two ways up.

mod count;
mod for_draws;
mod offers;
mod way_up;

pub use for_draws::way_for_draws;
pub use offers::{enter_in_class, enter_series, enter_value};
pub use way_up::WayUp;
