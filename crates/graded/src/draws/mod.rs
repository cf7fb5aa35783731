//! Uniform draws of storeys.
//!
//! Each isomorphism class is one path through frontiers. A draw goes down from the coatoms, and takes each next
//! level with a weight: the number of ways to finish below it. The product of those chances is the same for
//! every path. `by_sizes` and `by_elements` find the weights, and `walk` goes down.

mod by_elements;
mod by_sizes;
mod walk;

use rank3_core::{Cancellation, Chance, GradedLattice};

use crate::error::Error;

pub use by_elements::DrawsByElements;
pub use by_sizes::DrawsBySizes;

/// Draws from some storeys, of which there are several kinds, or just the kind `()`.
pub trait Draws<Kind> {
    /// For each of `wanted`, a uniform draw from those of this kind, of which there are some. It is the way up
    /// in which the rule makes it, and depends on nothing but its own chance.
    fn draw(
        &mut self,
        wanted: Vec<(Kind, Chance)>,
        cancellation: &Cancellation,
    ) -> Result<Vec<GradedLattice>, Error>;
}
