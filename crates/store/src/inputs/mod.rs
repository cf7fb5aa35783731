//! The user's files: which they are, and what their graphs must be.

mod expected;
mod files;
mod patterns;

pub use expected::Expected;
pub use files::{Input, expand, open_input};
