//! Any rank, level by level. Its cost is found from a sample, and differs much between the two ways up.

mod count;
mod offers;
mod way_up;

pub use offers::{enter_in_class, enter_series, enter_value, way_for_draws};
pub use way_up::WayUp;
