//! Seeds: partly decided graphs whose group is small enough to list.

use rank3_core::{Adjacency, ConnectionGraph, MAX_COATOMS, difference, edge_count, points};
use rank3_symmetry::Group;

/// Above this order, a canonical form is cheaper than a pass over the list. This and the next decide
/// what the seeds are, so the numbering of lattices rests on them: never change them.
const LARGEST_LISTED: u64 = 1500;
/// A subset of an orbit is a 32-bit word.
pub(crate) const LONGEST_ORBIT: usize = 32;

/// A graph with some pairs still undecided. Every connection graph grows from exactly one seed.
///
/// A seed's graph is canonically labelled, and no two seeds have isomorphic ones.
#[derive(Clone, Debug)]
pub struct Seed {
    pub(crate) graph: ConnectionGraph,
    pub(crate) undecided: Adjacency,
    /// The group of `graph`. Where nothing is undecided, nothing needs it.
    pub(crate) group: Option<Group>,
}

impl Seed {
    /// The connectors that are decided.
    pub fn graph(&self) -> &ConnectionGraph {
        &self.graph
    }

    /// `graph` and its undecided pairs, relabelled so that what follows depends on no labels.
    pub(crate) fn canonical(graph: &ConnectionGraph, group: &Group, undecided: &Adjacency) -> Self {
        let labelling = group.canonical_labelling();
        Self {
            graph: graph.relabelled(&labelling),
            undecided: labelling.image_of_graph(undecided),
            group: Some(group.in_canonical_labelling()),
        }
    }

    /// The orbits of undecided pairs, by their first pair.
    pub(crate) fn orbits(&self) -> impl Iterator<Item = Adjacency> {
        let mut rest = self.undecided;
        std::iter::from_fn(move || {
            let group = self.group.as_ref()?;
            let u = rest.iter().position(|&row| row != 0)?;
            let v = points(rest[u]).next()?;
            let mut orbit = [0; MAX_COATOMS];
            for g in &group.cosets {
                if orbit[g.image(u)] >> g.image(v) & 1 == 0 {
                    let classes = [u, v].map(|point| group.twins.class_of(g.image(point)));
                    for side in 0..2 {
                        points(classes[side])
                            .for_each(|w| orbit[w] |= classes[1 - side] & !(1 << w));
                    }
                }
            }
            rest = difference(&rest, &orbit);
            Some(orbit)
        })
    }

    /// The orbit to decide before the group can be listed; `None` if this is truly a seed.
    pub(crate) fn next_long_orbit(&self) -> Option<Adjacency> {
        let order = self.group.as_ref()?.order();
        // An orbit is never longer than the group is large.
        let listable = order <= LONGEST_ORBIT as u64
            || (order <= LARGEST_LISTED
                && self.orbits().all(|orbit| edge_count(&orbit) <= LONGEST_ORBIT));
        if listable {
            return None;
        }
        self.orbits().filter(|orbit| edge_count(orbit) > 1).min_by_key(edge_count)
    }
}
