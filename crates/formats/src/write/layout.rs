//! Where the nodes of a picture stand, in pixels from its upper left corner. SVG and TikZ both take it.

use rank3_core::GradedLattice;

use super::arrangement::arranged;
use super::nodes::{Node, nodes};

/// The width that a picture is to keep within, as far as its nodes can move together. A notebook in a window of
/// 1100 pixels has room for that.
pub(super) const PAGE: usize = 900;
pub(super) const MARGIN: usize = 30;
/// Between neighbours in a row, and between rows, where there is room.
pub(super) const GAP: usize = 44;

pub(super) type Place = (usize, usize);

pub(super) struct Layout {
    pub(super) nodes: Vec<Node>,
    pub(super) places: Vec<Place>,
    /// From the first node to the last, across and down.
    pub(super) span: Place,
}

impl Node {
    /// That of its mark.
    pub(super) fn width(&self) -> usize {
        if self.count == 1 { 10 } else { 7 * self.count.to_string().len() + 12 }
    }
}

impl Layout {
    pub(super) fn of(lattice: &GradedLattice) -> Self {
        let (nodes, rows) = nodes(lattice);
        let (_, rows) = arranged(&nodes, rows);
        // The distances within `row`, if they are `gap` wherever the marks allow that.
        let distances = |row: &[usize], gap: usize| {
            let least = |pair: &[usize]| (nodes[pair[0]].width() + nodes[pair[1]].width()) / 2 + 3;
            Vec::from_iter(row.windows(2).map(|pair| least(pair).max(gap)))
        };
        let within = |row: &[usize], room: usize| {
            let gaps = (0..=room / (row.len() - 1).max(1)).rev();
            let mut tried = gaps.map(|gap| distances(row, gap));
            tried.find(|all| all.iter().sum::<usize>() <= room).unwrap_or_else(|| distances(row, 0))
        };
        let natural = |row: &[usize]| {
            let wanted: usize = distances(row, GAP).iter().sum();
            within(row, wanted.min(PAGE - 2 * MARGIN)).iter().sum::<usize>()
        };
        let width = rows.iter().map(|row| natural(row)).max().unwrap_or(0);

        let mut places = vec![(0, 0); nodes.len()];
        let mut y = 0;
        let mut above = None;
        for row in &rows {
            // A narrow row is spread, and a wide one needs more height, or the edges lie too flat to follow.
            let distances = within(row, natural(row).max(width - width / row.len()));
            let ours: usize = distances.iter().sum();
            y += above.map_or(0, |above: usize| GAP + (above + ours).saturating_sub(3 * GAP) / 12);
            above = Some(ours);
            let mut x = (width - ours) / 2;
            for (&node, distance) in row.iter().zip([0].into_iter().chain(distances)) {
                x += distance;
                places[node] = (x, y);
            }
        }
        Self { nodes, places, span: (width, y) }
    }
}

/// What stands with a picture: the sizes of the levels, and the index if there is one.
pub(super) fn caption(lattice: &GradedLattice) -> String {
    const MOST_SIZES: usize = 30;
    match (&lattice.sizes[..], lattice.index()) {
        ([coatoms, atoms], Some(index)) => format!("c = {coatoms}, a = {atoms}, no. {index}"),
        (sizes, _) if sizes.is_empty() || sizes.len() > MOST_SIZES => {
            format!("rank {}", lattice.rank())
        }
        (sizes, _) => Vec::from_iter(sizes.iter().map(usize::to_string)).join(" "),
    }
}
