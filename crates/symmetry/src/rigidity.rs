//! A quick proof, for sixteen graphs at a time, that their groups are trivial.
//!
//! Refinement of one graph is a long chain of dependent steps. With one lane a graph, the same
//! steps serve sixteen. Most graphs of an archive end with every point told apart, and need no more.

use rank3_core::ConnectionGraph;

use crate::lanes::{Kernel, Lanes, dispatch};
use crate::refine::mix;

/// How many graphs [`proved_rigid`] takes.
pub const RIGIDITY_BATCH: usize = 16;

/// Bit i is set only if the identity is the one automorphism of graph i. It may be clear even then.
pub fn proved_rigid(graphs: &[ConnectionGraph; RIGIDITY_BATCH]) -> u16 {
    match graphs.iter().map(ConnectionGraph::coatoms).max() {
        Some(..=8) => dispatch(Rigidity::<8>(graphs)),
        Some(9) => dispatch(Rigidity::<9>(graphs)),
        Some(10) => dispatch(Rigidity::<10>(graphs)),
        _ => 0,
    }
}

pub(crate) struct Rigidity<'a, const N: usize>(pub(crate) &'a [ConnectionGraph; RIGIDITY_BATCH]);

impl<const N: usize> Kernel for Rigidity<'_, N> {
    type Output = u16;

    // The loops run over pairs of points and index several arrays by both.
    #[allow(clippy::needless_range_loop)]
    #[inline(always)]
    fn run<L: Lanes>(self) -> u16 {
        let zero = L::splat(0);
        let (mut joined, mut collinear) = ([[0; RIGIDITY_BATCH]; N], [[0; RIGIDITY_BATCH]; N]);
        for (lane, graph) in self.0.iter().enumerate() {
            let mut on_long_lines = zero;
            for &line in graph.long_lines() {
                on_long_lines = on_long_lines.or(L::members(line).and(L::splat(line)));
            }
            let on_long_lines = on_long_lines.store();
            for v in 0..N {
                (joined[v][lane], collinear[v][lane]) = (graph.joined()[v], on_long_lines[v]);
            }
        }
        let (mut weights, mut hashes) = ([[zero; N]; N], [L::splat(0x51ed); N]);
        for v in 0..N {
            let (joined, collinear) = (L::load(&joined[v]), L::load(&collinear[v]));
            for u in 0..v {
                let weight = joined
                    .contains(u)
                    .and(L::splat(0x6b43))
                    .add(collinear.contains(u).and(L::splat(0x1a72)));
                (weights[v][u], weights[u][v]) = (weight, weight);
                (hashes[v], hashes[u]) = (hashes[v].add(weight), hashes[u].add(weight));
            }
        }
        for _ in 0..2 {
            let mut mixed = hashes;
            for v in 0..N {
                mixed[v] = mix(hashes[v]);
            }
            for v in 0..N {
                for u in 0..N {
                    hashes[v] = hashes[v].add(weights[v][u].mul(mixed[u]));
                }
            }
        }
        let mut tied = zero;
        for v in 0..N {
            for u in 0..v {
                tied = tied.or(hashes[u].equals(hashes[v]));
            }
        }
        !tied.support()
    }
}
