//! What every step of the work is handed: the user's settings, an observer of progress, a cancellation, and its
//! share of the threads and the memory. An inner crate of `rank3`, which promises nothing.

mod context;
mod cost;
mod gauge;
mod memo;
mod observer;
mod pace;
pub mod parallel;
mod settings;
pub mod system;

pub use context::{Context, MORE_MEMORY};
pub use cost::{Cost, in_words};
pub use gauge::Gauge;
pub use memo::Memo;
pub use observer::{Observer, Unit};
pub use pace::Pace;
pub use settings::*;
