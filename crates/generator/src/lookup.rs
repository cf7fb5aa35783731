//! The generator's way in from the side, for numbering lattices: all seeds, the seed of a given
//! graph, and the families of one seed.

use rank3_core::{Cancellation, ConnectionGraph, GraphError, Permutation, difference, edges};
use rank3_symmetry::Group;

use crate::dealer::{Dealer, GO_ON};
use crate::family::Family;
use crate::listed_group::ListedGroup;
use crate::seed::Seed;
use crate::{orderly, spaces};

impl Seed {
    /// Hands every seed on `coatoms` coatoms to `visit`. It ends early after a cancellation, which the
    /// caller must then look for.
    pub fn for_each(
        cancellation: &Cancellation,
        coatoms: usize,
        mut visit: impl FnMut(&Self),
    ) -> Result<(), GraphError> {
        let mut dealer = Dealer::of_everything(coatoms, cancellation);
        let _ = spaces::walk(&ConnectionGraph::new(coatoms)?, &mut dealer, &mut |seed, _| {
            let Self { graph, undecided, group } = seed;
            match group {
                Some(_) => visit(seed),
                None => visit(&Self::canonical(graph, &Group::of(graph), undecided)),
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
        let mut undecided = spaces::uncovered(&decided);
        let mut pairs = graph.short_lines();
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
            let chosen = edges(std::array::from_fn(|v| orbit[v] & pairs[v]));
            decided =
                chosen.fold(seed.graph, |graph, pair| graph.with(pair).expect("an undecided pair"));
            undecided = difference(&seed.undecided, &orbit);
        }
    }

    /// Hands each family of this seed to `visit`, in a fixed order.
    pub fn families(&self, mut visit: impl FnMut(&Family<'_>)) {
        let mut dealer = Dealer::of_everything(self.graph.coatoms(), &Cancellation::new());
        let _ = orderly::walk(self, &mut dealer, &mut Default::default(), &mut |family| {
            visit(family);
            GO_ON
        });
    }
}
