//! Colour refinement on up to 16 points, and what rests on it: automorphism groups and canonical
//! forms of connection graphs, and normal forms of simple graphs that carry a permutation.
//!
//! Refinement hashes, but a hash only ever proves two points different. Every automorphism and
//! every equality of forms is established on the graphs themselves, so a collision costs time and
//! never correctness. The SIMD path is chosen at run time and gives the same bits as the plain one.
//!
//! This crate serves `rank3`, and promises no stable interface.

mod classes;
mod constants;
mod forms;
mod group;
mod proofs;
mod refine;
mod search;
mod simd;
#[cfg(test)]
mod testing;
mod twins;

pub use forms::{Automorphism, BatchForms, InvariantForm, PackedGraph, invariant_form};
pub use group::Group;
pub use proofs::{PROOF_BATCH, Proofs, quick_proofs};
pub use simd::{is_simd_allowed, simd_in_use, vectorised};
pub use twins::Twins;
