//! Individualisation and refinement on a connection graph.
//!
//! The search works on twin classes, so it never branches among points that a transposition swaps.
//! It visits every leaf: the least relabelled graph is the canonical form, and the leaves that give
//! it correspond one to one to the automorphisms that keep the order within each twin class. Those
//! are few even where the group is huge: 8! for a perfect matching on 16 points.

use std::cmp::Ordering;

use rank3_core::{ConnectionGraph, MAX_COATOMS, Permutation, all_points, points};

use crate::constants::{COLLINEAR, JOINED, LINE_MIX, LINE_SIZE, LINE_START};
use crate::group::Group;
use crate::refine::{Partition, Relations, mix, permutation, relabel, twins};
use crate::simd::{Array, INDICES, Kernel, Lanes, SINGLETONS, dispatch};
use crate::twins::Twins;

impl Group {
    pub fn of(graph: &ConnectionGraph) -> Self {
        let mut group = Self::default();
        group.assign(graph);
        group
    }

    /// Becomes the group of `graph`, reusing its memory.
    pub fn assign(&mut self, graph: &ConnectionGraph) {
        match graph.coatoms() {
            ..=8 => dispatch(Search::<8> { graph, group: self }),
            9..=10 => dispatch(Search::<10> { graph, group: self }),
            _ => dispatch(Search::<16> { graph, group: self }),
        }
    }

    /// Records a new least leaf: the automorphisms found so far led to another one.
    #[inline(always)]
    fn restart_from(&mut self, places: Array) {
        self.canonical_places = places;
        self.cosets.truncate(1);
    }
}

struct Search<'a, const N: usize> {
    graph: &'a ConnectionGraph,
    group: &'a mut Group,
}

impl<const N: usize> Kernel for Search<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self { graph, group } = self;
        let singletons = L::load(&SINGLETONS);
        let joined = L::load(graph.joined());
        // For each point, the union and the intersection of the long lines through it.
        let mut collinear = L::splat(0);
        let mut inseparable = L::splat(u16::MAX);
        let mut sizes = L::splat(0);
        for &line in graph.long_lines() {
            let on_line = L::members(line);
            let set = L::splat(line);
            collinear = collinear.or(on_line.and(set));
            inseparable = inseparable.without(on_line.xor(set));
            sizes = sizes.add(on_line.and(L::splat(LINE_SIZE << (line.count_ones() % 8))));
        }
        let mut relations = Relations::<L, N>::zero();
        relations.add(joined, JOINED);
        relations.add(collinear.without(singletons), COLLINEAR);

        // Lanes without a coatom stay where they are, each in a class of its own.
        let spare = L::load(&INDICES).without(L::members(all_points(graph.coatoms())));
        let root = Partition::by(spare, relations.hash(relations.totals().add(sizes)));
        group.twins = Twins::default();
        if root.tied() == 0 {
            group.restart_from(root.places().store());
            return;
        }
        // A swap cannot move a long line: the image would share two points with it.
        let twins = twins::<L, N>(joined).and(inseparable).and(root.classes);
        group.twins.push_rows(&twins.store()[..graph.coatoms()]);
        if root.unsettled(twins) == 0 {
            group.restart_from(root.places().store());
            return;
        }
        Tree { graph, relations, twins }.explore(root, group);
    }
}

struct Tree<'a, L, const N: usize> {
    graph: &'a ConnectionGraph,
    relations: Relations<L, N>,
    twins: L,
}

#[derive(Clone, Copy)]
struct Node<L, const N: usize> {
    partition: Partition<L, N>,
    /// The colour class to branch on, and its points whose twin classes are still to be put first.
    class: u16,
    untried: u16,
}

impl<L: Lanes, const N: usize> Tree<'_, L, N> {
    /// Depth first, with a stack in place of recursion so that all of it is inlined.
    ///
    /// Invariant: `group` has one coset for each leaf so far that gives the same graph as `best`.
    #[inline(always)]
    fn explore(&self, root: Partition<L, N>, group: &mut Group) {
        let twins = self.twins.store();
        let class = root.first_class(root.unsettled(self.twins));
        let mut stack = [Node { partition: root, class, untried: class }; N];
        let mut depth = 0;
        let mut best: Option<Leaf> = None;
        loop {
            let Node { partition, class, untried } = stack[depth];
            let Some(point) = points(untried).next() else {
                if depth == 0 {
                    break;
                }
                depth -= 1;
                continue;
            };
            stack[depth].untried &= !twins[point];
            let child = self.refine(partition.individualise(class, twins[point]));
            let unsettled = child.unsettled(self.twins);
            if unsettled != 0 {
                let class = child.first_class(unsettled);
                depth += 1;
                stack[depth] = Node { partition: child, class, untried: class };
                continue;
            }
            let places = child.places().store();
            let leaf = Leaf {
                joined: relabel::<L, N>(L::load(self.graph.joined()), &places),
                labelling: permutation(&places),
            };
            match best.as_ref().map_or(Ordering::Less, |best| leaf.compare(best, self.graph)) {
                Ordering::Less => {
                    group.restart_from(places);
                    best = Some(leaf);
                }
                Ordering::Equal => {
                    if let Some(best) = &best {
                        group.cosets.push(leaf.labelling.then(&best.labelling.inverse()));
                    }
                }
                Ordering::Greater => {}
            }
        }
    }

    /// Refines until only twins share a class, or nothing splits.
    #[inline(always)]
    fn refine(&self, mut partition: Partition<L, N>) -> Partition<L, N> {
        let mut hash = self.relations.hash(partition.colours);
        let mut first = true;
        while partition.unsettled(self.twins) != 0 {
            let finer = partition.split(hash);
            if finer.unsettled(self.twins) == 0 || (!first && finer.same_as(&partition)) {
                return finer;
            }
            partition = finer;
            first = false;
            // The relations see only pairs, and in a Steiner system all pairs look alike.
            let lines = L::load(&line_hashes(self.graph, &mix(partition.colours).store()));
            hash = self.relations.hash(partition.colours.add(lines));
        }
        partition
    }
}

/// For each point, a hash of the colours on each long line through it.
fn line_hashes(graph: &ConnectionGraph, colours: &Array) -> Array {
    let mut hashes = [0u16; MAX_COATOMS];
    for &line in graph.long_lines() {
        let sum = points(line).fold(LINE_START, |sum, v| sum + u32::from(colours[v]));
        let hash = (sum.wrapping_mul(sum).wrapping_mul(LINE_MIX) >> 16) as u16;
        for v in points(line) {
            hashes[v] = hashes[v].wrapping_add(hash);
        }
    }
    hashes
}

struct Leaf {
    joined: Array,
    labelling: Permutation,
}

impl Leaf {
    /// Orders the relabelled graphs: by joined pairs, then by their sorted long lines.
    #[inline(always)]
    fn compare(&self, other: &Self, graph: &ConnectionGraph) -> Ordering {
        if self.joined != other.joined {
            return self.joined.cmp(&other.joined);
        }
        let lines = graph.long_lines();
        let automorphism = self.labelling.then(&other.labelling.inverse());
        if lines.iter().all(|&line| lines.contains(&automorphism.image_of_set(line))) {
            return Ordering::Equal;
        }
        let ours = graph.relabelled(&self.labelling);
        let theirs = graph.relabelled(&other.labelling);
        ours.long_lines().cmp(theirs.long_lines())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::simd::run_plain;
    use crate::testing::{graphs, repeatable};

    proptest! {
        #![proptest_config(repeatable(3000))]

        #[test]
        fn simd_and_plain_lanes_agree((graph, _) in graphs(1..=16)) {
            let mut plain = Group::default();
            run_plain(Search::<16> { graph: &graph, group: &mut plain });
            prop_assert_eq!(Group::of(&graph), plain);
        }
    }
}
