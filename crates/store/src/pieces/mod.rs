//! The one way to resume, in a run folder and in the cache alike.
//!
//! Long work is a [`Stage`] of [`Piece`]s. A piece is done if its result is there and passes its
//! checksum, so there is no record that could disagree with the facts.

mod parts;
mod piece;
mod stage;

pub use parts::{Parts, Recipe, versioned};
pub use piece::{Estimate, Found, Lack, Piece, pieces};
pub use stage::{Stage, undone};
