//! Uniform draws of storeys.
//!
//! Each isomorphism class is one path through frontiers. A draw goes down from the coatoms, and takes each next
//! level with a weight: the number of ways to finish below it. The product of those chances is the same for
//! every path. `by_sizes` and `by_elements` find the weights, and `walk` goes down. A draw is the way up in
//! which the rule makes it, and depends on nothing but its own chance.

mod by_elements;
mod by_sizes;
mod walk;

pub use by_elements::DrawsByElements;
pub use by_sizes::DrawsBySizes;
