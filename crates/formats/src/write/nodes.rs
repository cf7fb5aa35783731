//! What a picture shows of a lattice.
//!
//! An element is *doubly irreducible* if it covers just one element, and just one covers it. So are the loners of a
//! last level. All the width of a wide level is of that kind, and those between the same two elements look alike.

use rank3_core::GradedLattice;
use rustc_hash::FxHashMap;

/// A level of so many elements is shown in full, as a paper would have it.
const WIDEST_IN_FULL: usize = 8;
/// In a wider one, more than this between the same two elements are shown as their number.
const MOST_DRAWN: usize = 3;

/// One mark in a picture.
pub(super) struct Node {
    /// The first element that it stands for, and their number.
    pub(super) element: usize,
    pub(super) count: usize,
    pub(super) is_doubly_irreducible: bool,
    /// The nodes that it is joined to: in the row above, and in the row below.
    pub(super) neighbours: [Vec<usize>; 2],
}

/// All nodes, and those of each row from the top to the bottom.
pub(super) fn nodes(lattice: &GradedLattice) -> (Vec<Node>, Vec<Vec<usize>>) {
    let mut neighbours = vec![[Vec::new(), Vec::new()]; lattice.elements()];
    for (lower, upper) in lattice.hasse_diagram() {
        neighbours[lower][0].push(upper);
        neighbours[upper][1].push(lower);
    }
    let ends = |element: usize| match &neighbours[element] {
        [above, below] if above.len() == 1 && below.len() == 1 => Some((above[0], below[0])),
        _ => None,
    };
    let mut alike = FxHashMap::<_, Vec<usize>>::default();
    for element in 0..lattice.elements() {
        alike.entry(ends(element)).or_default().push(element);
    }

    let top = lattice.elements() - 1;
    let mut first = 0;
    // The bottom comes right after the atoms.
    let lower = lattice.sizes.iter().chain(&[1]).take(lattice.rank()).map(|&size| {
        first += size;
        first - size..first
    });
    let mut nodes = Vec::<Node>::new();
    let mut node_of = vec![None; lattice.elements()];
    let mut rows = Vec::new();
    for level in std::iter::once(top..top + 1).chain(lower) {
        let is_wide = level.len() > WIDEST_IN_FULL;
        let start = nodes.len();
        for element in level {
            let merged = ends(element)
                .map(|ends| &alike[&Some(ends)])
                .filter(|all| is_wide && all.len() > MOST_DRAWN);
            if merged.is_some_and(|all| all[0] != element) {
                continue;
            }
            let node = nodes.len();
            node_of[element] = Some(node);
            let above =
                Vec::from_iter(neighbours[element][0].iter().filter_map(|&upper| node_of[upper]));
            above.iter().for_each(|&upper| nodes[upper].neighbours[1].push(node));
            nodes.push(Node {
                element,
                count: merged.map_or(1, Vec::len),
                is_doubly_irreducible: ends(element).is_some(),
                neighbours: [above, Vec::new()],
            });
        }
        rows.push((start..nodes.len()).collect());
    }
    (nodes, rows)
}
