//! Step 1: the sets of long lines, one for each linear space. They grow a line at a time, by
//! canonical augmentation.
//!
//! The parent of a space lacks its canonical line: a shortest one, among those one that meets the
//! most others, and among those the last in the canonical labelling. A child is kept only if the
//! line just added is in the orbit of that line (B. McKay, Isomorph-free exhaustive generation).

use rank3_core::{
    Adjacency, ConnectionGraph, PointSet, all_points, clique, difference, edge_count, points,
};
use rank3_symmetry::Group;

use crate::dealer::{Dealer, Flow, GO_ON, Subtree};
use crate::seed::Seed;
use crate::stars::{self, Visit};

/// The pairs on no line of `graph`.
pub(crate) fn uncovered(graph: &ConnectionGraph) -> Adjacency {
    difference(&clique(all_points(graph.coatoms())), graph.joined())
}

/// Visits the seeds of every linear space on the points of `empty`.
pub(crate) fn walk(empty: &ConnectionGraph, dealer: &mut Dealer, visit: &mut Visit<'_>) -> Flow {
    descend(empty, &Group::of(empty), dealer, visit)
}

fn descend(
    space: &ConnectionGraph,
    group: &Group,
    dealer: &mut Dealer,
    visit: &mut Visit<'_>,
) -> Flow {
    let pairs = uncovered(space);
    let subtree = Subtree { connectors: space.connector_count(), undecided: edge_count(&pairs) };
    let size = |dealer: &Dealer| dealer.with_long_lines(subtree) / u128::from(group.order());
    dealer.enter(subtree, size, |dealer| {
        let seed = Seed::canonical(space, group, &pairs);
        stars::walk(&seed, dealer, visit)?;
        if *dealer.additions(space.connector_count()).end() == 0 {
            return GO_ON;
        }
        let shortest = space.long_lines().iter().map(|line| line.count_ones()).min();
        let parent =
            Parent { space, group, uncovered: pairs, longest: shortest.unwrap_or(u32::MAX) };
        parent.extend(0, all_points(space.coatoms()), dealer, visit)
    })
}

struct Parent<'a> {
    space: &'a ConnectionGraph,
    group: &'a Group,
    uncovered: Adjacency,
    /// A longer line could not be the child's canonical one.
    longest: u32,
}

impl Parent<'_> {
    /// Tries each line of `start` and some `candidates` that is the least in its orbit.
    fn extend(
        &self,
        start: PointSet,
        mut candidates: PointSet,
        dealer: &mut Dealer,
        visit: &mut Visit<'_>,
    ) -> Flow {
        for v in points(candidates) {
            candidates &= !(1 << v);
            // The least line of an orbit has the first points of each class of twins.
            if self.group.twins.class_of(v) & all_points(v) & !start != 0 {
                continue;
            }
            let line = start | 1 << v;
            if line.count_ones() >= 3
                && let Some((child, group)) = self.child(line)
            {
                descend(&child, &group, dealer, visit)?;
            }
            if line.count_ones() < self.longest {
                self.extend(line, candidates & self.uncovered[v], dealer, visit)?;
            }
        }
        GO_ON
    }

    /// The space with `line` and its group, if the line is least in its orbit, and canonical there.
    fn child(&self, line: PointSet) -> Option<(ConnectionGraph, Group)> {
        let lines = self.space.long_lines();
        let merit = |of: PointSet| {
            let met = lines.iter().filter(|&&other| other & of != 0).count();
            (of.count_zeros(), met + usize::from(line & of != 0))
        };
        let ours = merit(line);
        if lines.iter().any(|&other| merit(other) > ours)
            || self.group.cosets.iter().any(|g| g.image_of_set(line) < line)
        {
            return None;
        }
        let child = self.space.with(line).expect("the line is a clique of uncovered pairs");
        let group = Group::of(&child);
        let labelling = group.canonical_labelling();
        let rivals = child.long_lines().iter().filter(|&&other| merit(other) == ours);
        let canonical = *rivals.max_by_key(|&&other| labelling.image_of_set(other))?;
        (canonical == line || group.least_image(canonical) == group.least_image(line))
            .then_some((child, group))
    }
}
