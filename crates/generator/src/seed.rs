//! Seeds: partly decided graphs whose group is small enough to list.

use std::ops::ControlFlow;

use rank3_core::{
    Adjacency, ConnectionGraph, GraphError, MAX_COATOMS, Part, Permutation, all_points, difference,
    points,
};
use rank3_symmetry::Group;

use crate::family::Family;
use crate::listed_group::{LONGEST_ORBIT, ListedGroup};
use crate::share::{Flow, GO_ON, Share};
use crate::{orderly, spaces};

/// Above this order, a canonical form is cheaper than a pass over the list.
const LARGEST_LISTED: u64 = 1500;

pub(crate) type Visit<'a> = dyn FnMut(&Seed, &mut Share) -> Flow + 'a;

pub(crate) fn edge_count(graph: &Adjacency) -> usize {
    graph.iter().map(|row| row.count_ones() as usize).sum::<usize>() / 2
}

/// A graph with some pairs still undecided. Every connection graph grows from exactly one seed.
///
/// Seeds are the generator's way in from the side: [`Seed::containing`] finds the place of a graph
/// without a walk. A seed's graph is canonically labelled, and no two seeds have isomorphic ones.
#[derive(Clone, Debug)]
pub struct Seed {
    pub(crate) graph: ConnectionGraph,
    pub(crate) undecided: Adjacency,
    /// The group of `graph`. Where nothing is undecided, nothing needs it.
    pub(crate) group: Option<Group>,
}

impl Seed {
    /// Hands every seed on `coatoms` coatoms to `visit`.
    pub fn for_each(coatoms: usize, mut visit: impl FnMut(&Self)) -> Result<(), GraphError> {
        let mut share = Share::new(coatoms, 0..=usize::MAX, Part::WHOLE);
        let _ = spaces::walk(&ConnectionGraph::new(coatoms)?, &mut share, &mut |seed, _| {
            match seed.group {
                Some(_) => visit(seed),
                None => {
                    visit(&Self::canonical(&seed.graph, &Group::of(&seed.graph), &seed.undecided))
                }
            }
            GO_ON
        });
        Ok(())
    }

    /// The seed from which `graph` grows, and a relabelling that makes `graph` a member of one of
    /// the seed's families.
    pub fn containing(graph: &ConnectionGraph) -> (Self, Permutation) {
        let mut decided = ConnectionGraph::from_connectors(graph.coatoms(), graph.long_lines())
            .expect("some of the lines of a graph");
        let (mut undecided, mut pairs) = (spaces::uncovered(&decided), graph.short_lines());
        let mut relabelling = Permutation::IDENTITY;
        loop {
            let group = Group::of(&decided);
            let seed = Self::canonical(&decided, &group, &undecided);
            relabelling = relabelling.then(&group.canonical_labelling());
            pairs = group.canonical_labelling().image_of_graph(&pairs);
            let Some(orbit) = seed.next_long_orbit() else {
                let mut listed = ListedGroup::default();
                listed.assign(&seed);
                return (seed, relabelling.then(&orderly::to_representative(&listed, &pairs)));
            };
            let chosen = (0..MAX_COATOMS).flat_map(|v| {
                points(orbit[v] & pairs[v] & all_points(v)).map(move |u| 1 << u | 1 << v)
            });
            decided =
                chosen.fold(seed.graph, |graph, pair| graph.with(pair).expect("an undecided pair"));
            undecided = difference(&seed.undecided, &orbit);
        }
    }

    /// The connectors that are decided.
    pub fn graph(&self) -> &ConnectionGraph {
        &self.graph
    }

    /// Hands each family of this seed to `visit`, in a fixed order.
    pub fn families(&self, mut visit: impl FnMut(&Family<'_>)) {
        let mut share = Share::new(self.graph.coatoms(), 0..=usize::MAX, Part::WHOLE);
        let _ = orderly::walk(self, &mut share, &mut Default::default(), &mut |family| {
            visit(family);
            ControlFlow::Continue(())
        });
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
            for g in group.cosets() {
                if orbit[g.image(u)] >> g.image(v) & 1 == 0 {
                    let classes = [u, v].map(|point| group.twins_of(g.image(point)));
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
