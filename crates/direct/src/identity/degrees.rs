//! Which pass a step is of: a hash of the degrees that it leaves.
//!
//! Any function of a step would divide the work rightly. One of the degrees keeps isomorphic graphs together, so
//! that a pass needs few of them. [`PASSES_VERSION`](crate::PASSES_VERSION) rests on every number in this file.

use std::num::Wrapping;

use rank3_core::{Adjacency, MAX_COATOMS, Part};

/// The hash of a graph is the sum of [`hash_of_degree`] over its points.
pub(super) type Hash = Wrapping<u32>;

#[inline]
fn hash_of_degree(degree: Wrapping<u32>) -> Hash {
    let spread = degree * Wrapping(0x9e37_79b1);
    (spread ^ spread >> 15) * Wrapping(0x85eb_ca6b)
}

/// Whether `hash` is in the class of `pass`, whose modulus is a power of two.
#[inline]
pub(super) fn is_in_class(hash: Hash, pass: Part) -> bool {
    u64::from(hash.0 >> 16) & (pass.modulus() - 1) == pass.residue()
}

/// The degrees of a graph, from which its hash follows quickly as it loses edges.
pub(super) struct Degrees {
    pub(super) hash: Hash,
    degrees: [Wrapping<u32>; MAX_COATOMS],
    /// Each point's [`Self::change`] for one edge, which is the usual case.
    for_one_edge: [Hash; MAX_COATOMS],
}

impl Degrees {
    #[inline(always)]
    pub(super) fn of(graph: &Adjacency) -> Self {
        let mut hash = Wrapping(0);
        let mut degrees = [Wrapping(0); MAX_COATOMS];
        let mut for_one_edge = [Wrapping(0); MAX_COATOMS];
        for ((degree, change), row) in degrees.iter_mut().zip(&mut for_one_edge).zip(graph) {
            *degree = Wrapping(row.count_ones());
            *change = hash_of_degree(*degree - Wrapping(1)) - hash_of_degree(*degree);
            hash += hash_of_degree(*degree);
        }
        Self { hash, degrees, for_one_edge }
    }

    /// What it adds to the hash if `point` loses so many `edges`, and no others.
    #[inline(always)]
    pub(super) fn change(&self, point: usize, edges: u32) -> Hash {
        let degree = self.degrees[point];
        match edges {
            1 => self.for_one_edge[point],
            _ => hash_of_degree(degree - Wrapping(edges)) - hash_of_degree(degree),
        }
    }
}
