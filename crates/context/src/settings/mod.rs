//! What a user can set.

mod bytes;
mod file;
mod keys;
mod number;

pub use bytes::Bytes;
pub use keys::*;
