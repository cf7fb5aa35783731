//! An order of the nodes in each row that leaves few crossings.
//!
//! Sweeps down and up sort each row by the mean place of its neighbours in the row before. Then
//! single nodes move to their best places. That ends in a local minimum, so we start several times.

use super::nodes::Node;

const STARTS: usize = 12;
const SWEEPS: usize = 4;

struct Arrangement<'a> {
    nodes: &'a [Node],
    rows: Vec<Vec<usize>>,
    /// That of each node in its row.
    places: Vec<usize>,
}

impl Arrangement<'_> {
    fn number(&mut self, depth: usize) {
        self.rows[depth].iter().enumerate().for_each(|(place, &node)| self.places[node] = place);
    }

    /// Among the edges of two nodes of a row, if `left` is left of `right`.
    fn crossings(&self, left: usize, right: usize) -> usize {
        let mut count = 0;
        for (ours, theirs) in self.nodes[left].neighbours.iter().zip(&self.nodes[right].neighbours)
        {
            for &one in ours {
                count +=
                    theirs.iter().filter(|&&other| self.places[other] < self.places[one]).count();
            }
        }
        count
    }

    /// Each crossing shows in the row above it and in the row below.
    fn all_crossings(&self) -> usize {
        let mut twice = 0;
        for row in &self.rows {
            for (place, &right) in row.iter().enumerate() {
                twice +=
                    row[..place].iter().map(|&left| self.crossings(left, right)).sum::<usize>();
            }
        }
        twice / 2
    }

    fn sort(&mut self, depth: usize, side: usize) {
        let moment = |one: usize, by: usize| {
            self.nodes[one].neighbours[side].iter().map(|&other| self.places[other]).sum::<usize>()
                * self.nodes[by].neighbours[side].len()
        };
        self.rows[depth].sort_by(|&one, &other| moment(one, other).cmp(&moment(other, one)));
        self.number(depth);
    }

    /// Moves each node of a row to its best place, and says whether that helped.
    fn sift(&mut self, depth: usize) -> bool {
        let mut helped = false;
        for node in self.rows[depth].clone() {
            let old = self.rows[depth].iter().position(|&other| other == node).unwrap_or(0);
            self.rows[depth].remove(old);
            // For each place, the crossings beyond those at the first.
            let mut costs = vec![0];
            for (place, &other) in self.rows[depth].iter().enumerate() {
                let passed = costs[place] + self.crossings(other, node) as isize;
                costs.push(passed - self.crossings(node, other) as isize);
            }
            let cost = |&place: &usize| (costs[place], place.abs_diff(old));
            let best = (0..costs.len()).min_by_key(cost).unwrap_or(old);
            self.rows[depth].insert(best, node);
            helped |= best != old;
        }
        self.number(depth);
        helped
    }

    /// Gives the number of crossings.
    fn arrange(&mut self, start: usize) -> usize {
        let count = self.rows.len();
        // No two nodes get the same number, since the factor is odd.
        let scrambled = |&node: &usize| {
            ((node * STARTS + start) as u64).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        for depth in 0..count {
            self.rows[depth].sort_unstable_by_key(scrambled);
            self.number(depth);
        }
        for sweep in start..start + SWEEPS {
            match sweep % 2 {
                0 => (1..count).for_each(|depth| self.sort(depth, 0)),
                _ => (1..count).rev().for_each(|depth| self.sort(depth - 1, 1)),
            }
        }
        while (0..count).filter(|&depth| self.sift(depth)).count() > 0 {}
        self.all_crossings()
    }
}

/// The number of crossings, and the same `rows`, each from left to right.
pub(super) fn arranged(nodes: &[Node], rows: Vec<Vec<usize>>) -> (usize, Vec<Vec<usize>>) {
    let mut arrangement = Arrangement { nodes, rows, places: vec![0; nodes.len()] };
    let mut best = (usize::MAX, Vec::new());
    for start in 0..STARTS {
        let crossings = arrangement.arrange(start);
        if crossings < best.0 {
            best = (crossings, arrangement.rows.clone());
        }
        if crossings == 0 {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use rank3_core::{GradedLattice, Lattice};

    use super::super::nodes::nodes;
    use super::*;

    fn nodes_and_crossings(lattice: &GradedLattice) -> (usize, usize) {
        let (nodes, rows) = nodes(lattice);
        (nodes.len(), arranged(&nodes, rows).0)
    }

    #[test]
    fn a_scrambled_path_has_a_picture_without_crossings() {
        let path = [3, 0, 4, 1, 2];
        let covers = (0..4).flat_map(|atom| [(path[atom], atom), (path[atom + 1], atom)]);
        let loners = (4..104).map(|atom| (4, atom));
        let lattice = Lattice::new(5, 104, covers.chain(loners).collect()).unwrap();
        assert_eq!(nodes_and_crossings(&GradedLattice::numbered(1u8.into(), &lattice)), (12, 0));
    }

    #[test]
    fn a_scrambled_grid_has_a_picture_without_crossings() {
        let rows: [&[usize]; 5] = [&[1, 0], &[3, 2, 4], &[7, 5, 8, 6], &[9, 11, 10], &[13, 12]];
        let inner_covers = rows.windows(2).flat_map(|pair| {
            let (narrow, wide) =
                if pair[0].len() < pair[1].len() { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            (0..2 * narrow.len())
                .map(move |i| (narrow[i / 2], wide[i.div_ceil(2)]))
                .map(|(u, v)| (u.max(v), u.min(v)))
        });
        let grid = GradedLattice::new(vec![2, 3, 4, 3, 2], inner_covers.collect());
        assert_eq!(nodes_and_crossings(&grid), (16, 0));
    }
}
