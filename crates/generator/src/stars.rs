//! Step 2: the subsets of one orbit of pairs up to a large group, by canonical augmentation.
//!
//! A subset grows by a *star*: a point on none of its pairs, joined to some others. Its parent lacks
//! the star of its canonical point: of most pairs, then with the busiest neighbours, then the last
//! in the canonical labelling. With nothing decided before, this lists the simple graphs.
//!
//! The orbit needs no colour of its own. An automorphism of the graph preserves its long lines, so
//! it preserves the first orbit and the pairs chosen there, so the second, and so on.

use rank3_core::{
    Adjacency, ConnectionGraph, MAX_COATOMS, PointSet, all_points, binomials, clique, difference,
    edge_count, points,
};
use rank3_symmetry::Group;

use crate::dealer::{Dealer, Flow, GO_ON, Subtree};
use crate::seed::Seed;

pub(crate) type Visit<'a> = dyn FnMut(&Seed, &mut Dealer) -> Flow + 'a;

/// Visits the seeds below `start`, which is canonical and may be one itself.
pub(crate) fn walk(start: &Seed, dealer: &mut Dealer, visit: &mut Visit<'_>) -> Flow {
    let Some(pairs) = start.next_long_orbit() else {
        return visit(start, dealer);
    };
    let orbit = Orbit { pairs, later: difference(&start.undecided, &pairs) };
    let root = Node { graph: start.graph, chosen: [0; MAX_COATOMS], degrees: [0; MAX_COATOMS] };
    orbit.descend(&root, start.group.clone(), dealer, visit)
}

struct Orbit {
    pairs: Adjacency,
    /// The undecided pairs of other orbits.
    later: Adjacency,
}

#[derive(Clone, Copy)]
struct Node {
    graph: ConnectionGraph,
    chosen: Adjacency,
    degrees: [u8; MAX_COATOMS],
}

impl Orbit {
    /// `group` is that of the node, if it happens to be known.
    fn descend(
        &self,
        node: &Node,
        group: Option<Group>,
        dealer: &mut Dealer,
        visit: &mut Visit<'_>,
    ) -> Flow {
        let unused = (0..MAX_COATOMS)
            .fold(0, |set, v| set | u16::from(self.pairs[v] != 0 && node.chosen[v] == 0) << v);
        let last_orbit = self.later == [0; MAX_COATOMS];
        let whole = |dealer: &mut Dealer, visit: &mut Visit<'_>| {
            visit(&Seed { graph: node.graph, undecided: self.later, group: None }, dealer)
        };
        if unused == 0 && last_orbit {
            return whole(dealer, visit);
        }
        let group = group.unwrap_or_else(|| Group::of(&node.graph));
        let reachable = edge_count(&difference(&self.pairs, &clique(!unused)));
        let subtree = Subtree {
            connectors: node.graph.connector_count(),
            undecided: reachable + edge_count(&self.later),
        };
        let size = |dealer: &Dealer| {
            // Of all the sets of points that could have come last, one is canonical.
            let touched = self.pairs.iter().filter(|&&row| row != 0).count();
            let sets = binomials(touched)[unused.count_ones() as usize];
            let graphs = dealer.labelled(subtree) / u128::from(group.order()) / sets;
            graphs.saturating_mul(if last_orbit { STAR_COST } else { 1 })
        };
        dealer.enter(subtree, size, |dealer| {
            match last_orbit {
                true => whole(dealer, visit)?,
                false => walk(&Seed::canonical(&node.graph, &group, &self.later), dealer, visit)?,
            }
            let busiest = u32::from(node.degrees.iter().fold(0, |most, &degree| degree.max(most)));
            let most = *dealer.additions(node.graph.connector_count()).end() as u32;
            for centre in points(unused).filter(|&v| group.orbit(v) & all_points(v) == 0) {
                let stars =
                    Stars { orbit: self, node, group: &group, centre, least: busiest.max(1), most };
                stars.extend(0, self.pairs[centre], dealer, visit)?;
            }
            GO_ON
        })
    }
}

/// In the last orbit each graph is a family by itself, and costs as much as this many others.
const STAR_COST: u128 = 128;

/// The stars at one centre, with `least` to `most` rays.
struct Stars<'a> {
    orbit: &'a Orbit,
    node: &'a Node,
    group: &'a Group,
    centre: usize,
    least: u32,
    most: u32,
}

impl Stars<'_> {
    /// Adds to `ends` the first few points of each twin class of `rest`, in every way.
    fn extend(
        &self,
        ends: PointSet,
        rest: PointSet,
        dealer: &mut Dealer,
        visit: &mut Visit<'_>,
    ) -> Flow {
        if (ends | rest).count_ones() < self.least || ends.count_ones() > self.most {
            return GO_ON;
        }
        let Some(next) = points(rest).next() else {
            return match self.child(ends) {
                Some((child, group)) => self.orbit.descend(&child, group, dealer, visit),
                None => GO_ON,
            };
        };
        self.extend(ends, rest & !self.group.twins.class_of(next), dealer, visit)?;
        self.extend(ends | 1 << next, rest & !(1 << next), dealer, visit)
    }

    /// The child with this star, if the star is the least in its orbit and canonical in the child.
    fn child(&self, ends: PointSet) -> Option<(Node, Option<Group>)> {
        let centre = self.centre;
        let rays = ends.count_ones() as u8;
        let mut chosen = self.node.chosen;
        let mut degrees = self.node.degrees;
        for v in points(ends) {
            // It would have more pairs than the centre, which then is not the canonical point.
            if degrees[v] == rays {
                return None;
            }
            chosen[v] |= 1 << centre;
            degrees[v] += 1;
        }
        // `ends` is packed among twins, and the centre is first in its class, so the cosets decide.
        let mut stabiliser = self.group.cosets[1..].iter().filter(|g| g.image(centre) == centre);
        if stabiliser.any(|g| g.image_of_set(ends) < ends) {
            return None;
        }
        let equals = (0..MAX_COATOMS).fold(0u16, |set, v| set | u16::from(degrees[v] == rays) << v);
        chosen[centre] = ends;
        degrees[centre] = rays;
        let around =
            |v: usize| points(chosen[v]).map(|u| u32::from(degrees[u]).pow(2)).sum::<u32>();
        let mut rivals = 0;
        for v in points(equals) {
            match around(v).cmp(&around(centre)) {
                std::cmp::Ordering::Greater => return None,
                std::cmp::Ordering::Equal => rivals |= 1 << v,
                std::cmp::Ordering::Less => {}
            }
        }
        let mut child = Node { graph: self.node.graph, chosen, degrees };
        for v in points(ends) {
            child.graph.push(1 << v | 1 << centre).expect("an undecided pair");
        }
        if rivals == 0 {
            return Some((child, None));
        }
        let group = Group::of(&child.graph);
        group.is_canonical(centre, rivals | 1 << centre).then_some((child, Some(group)))
    }
}
