//! An arrangement of the two middle ranks with few crossings.
//!
//! For an arrangement of the smaller rank, the larger is sorted by barycentre. The smaller is improved by
//! moving one element at a time, and at the end neighbours in the larger are swapped where it helps.

use rank3_core::Lattice;

/// More loners than this on one element are shown as their number.
const MOST_LONERS_DRAWN: usize = 3;

/// A node of the larger rank.
#[derive(Clone)]
pub(super) struct Node {
    /// The places of its neighbours in the smaller rank.
    pub(super) neighbours: Vec<usize>,
    /// How many elements it stands for.
    pub(super) elements: usize,
}

fn crossings(left: &Node, right: &Node) -> usize {
    left.neighbours
        .iter()
        .map(|one| right.neighbours.iter().filter(|&other| other < one).count())
        .sum()
}

fn total_crossings(nodes: &[Node]) -> usize {
    (0..nodes.len()).map(|j| (0..j).map(|i| crossings(&nodes[i], &nodes[j])).sum::<usize>()).sum()
}

/// `nodes` with element `sequence[i]` of the smaller rank at place i.
fn arranged(nodes: &[Node], sequence: &[usize]) -> Vec<Node> {
    let mut places = vec![0; sequence.len()];
    sequence.iter().enumerate().for_each(|(place, &element)| places[element] = place);
    let moved = |node: &Node| Node {
        neighbours: node.neighbours.iter().map(|&v| places[v]).collect(),
        ..*node
    };
    let mut nodes: Vec<Node> = nodes.iter().map(moved).collect();
    let moment =
        |node: &Node, by: &Node| node.neighbours.iter().sum::<usize>() * by.neighbours.len();
    nodes.sort_by(|one, other| moment(one, other).cmp(&moment(other, one)));
    nodes
}

/// The atoms of `lattice` from left to right. Its coatoms are the smaller rank.
pub(super) fn larger_rank(lattice: &Lattice) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut loners = vec![0; lattice.coatoms()];
    for covers in lattice.covers_by_atom() {
        match covers {
            [(coatom, _)] => loners[*coatom] += 1,
            _ => nodes.push(Node {
                neighbours: covers.iter().map(|cover| cover.0).collect(),
                elements: 1,
            }),
        }
    }
    for (coatom, &count) in loners.iter().enumerate() {
        let (copies, elements) = if count > MOST_LONERS_DRAWN { (1, count) } else { (count, 1) };
        nodes.extend(std::iter::repeat_n(Node { neighbours: vec![coatom], elements }, copies));
    }

    let size = lattice.coatoms();
    let scored = |sequence: Vec<usize>| (total_crossings(&arranged(&nodes, &sequence)), sequence);
    let mut best = scored((0..size).collect());
    loop {
        let moves = (0..size * size).map(|code| {
            let mut sequence = best.1.clone();
            let element = sequence.remove(code / size);
            sequence.insert(code % size, element);
            scored(sequence)
        });
        match moves.min() {
            Some(better) if better.0 < best.0 => best = better,
            _ => break,
        }
    }
    let mut nodes = arranged(&nodes, &best.1);
    while let Some(i) = nodes
        .windows(2)
        .position(|pair| crossings(&pair[1], &pair[0]) < crossings(&pair[0], &pair[1]))
    {
        nodes.swap(i, i + 1);
    }
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scrambled_path_has_picture_without_crossings() {
        let path = [3, 0, 4, 1, 2];
        let covers = (0..4).flat_map(|atom| [(path[atom], atom), (path[atom + 1], atom)]);
        let loners = (4..104).map(|atom| (4, atom));
        let nodes = larger_rank(&Lattice::new(5, 104, covers.chain(loners).collect()).unwrap());
        assert_eq!((nodes.len(), total_crossings(&nodes)), (5, 0));
    }
}
