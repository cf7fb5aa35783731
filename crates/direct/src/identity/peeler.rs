//! How far one step goes, and the *layers* into which that sorts the graphs: every step leads to a lower one.

use rank3_core::{MAX_COATOMS, Part, pair_count};
use rank3_symmetry::PackedGraph;

use crate::rule::PeelingOrder;

/// A half-peeled point with at most this many neighbours left is finished in the same step.
pub(super) const HALF_PEELED: u32 = 4;

pub(super) const LAYERS: usize = first_layer(MAX_COATOMS + 1);

/// The lowest layer of the graphs with so many `points`. There is one for each degree.
pub(super) const fn first_layer(points: usize) -> usize {
    MAX_COATOMS * points
}

/// The number of points of a graph in normal form.
#[inline]
pub(super) fn point_count(graph: PackedGraph) -> usize {
    // For each number of bits, the fewest points that have so many pairs.
    const BY_BITS: [u8; 129] = {
        let mut table = [0; 129];
        let mut bits = 0;
        while bits < table.len() {
            while pair_count(table[bits] as usize) < bits {
                table[bits] += 1;
            }
            bits += 1;
        }
        table
    };
    usize::from(BY_BITS[128 - graph.0.leading_zeros() as usize])
}

/// The normal form puts a point of least degree last.
fn least_degree(graph: PackedGraph) -> u32 {
    ((graph.0 >> pair_count(point_count(graph).saturating_sub(1))) as u16).count_ones()
}

/// A rough bound on the number of steps from `graph`, for sizing batches.
pub(super) fn fan_out(graph: PackedGraph) -> usize {
    1 << least_degree(graph).min(10)
}

/// All that the steps from a graph depend on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peeler {
    pub(super) coatoms: usize,
    pub(super) order: PeelingOrder,
    pub(super) pass: Part,
}

impl Peeler {
    /// The size of the graphs that the passes divide. Values above it depend on the pass.
    pub(super) fn divided_size(&self) -> usize {
        self.coatoms.saturating_sub(4)
    }

    /// Whether all lines through a point of this degree are chosen in one step. Near the top, going
    /// back through the table merges the many symmetric choices; lower down it would only store
    /// graphs that are met once.
    pub(super) fn peels_whole(&self, size: usize, degree: u32) -> bool {
        degree <= if self.coatoms - size < 3 { HALF_PEELED + 1 } else { 8 }
    }

    /// A step takes a point away, or else lowers the least degree of a graph that is not peeled whole.
    pub(super) fn layer(&self, graph: PackedGraph) -> usize {
        let size = point_count(graph);
        let degree = least_degree(graph);
        first_layer(size) + if self.peels_whole(size, degree) { 0 } else { degree as usize }
    }
}
