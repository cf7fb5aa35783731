//! The families of one seed, and the order of the lattices within a family: by the number of free
//! pairs taken, then by which in colexicographic order, then by the placement of the loners.

use rank3_core::{ConnectionGraph, Permutation, binomials, pair_count};
use rank3_generator::Seed;
use rank3_worker::Classifier;

use crate::Error;
use crate::graphs::{packed, shift_of, with_pairs};
use crate::placements::Placements;

fn bits(mut set: u64) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
    let lowest = std::iter::from_fn(|| {
        (set != 0).then(|| set & set.wrapping_neg()).inspect(|bit| set ^= bit)
    });
    lowest.collect::<Vec<_>>().into_iter()
}

fn binomial(n: usize, k: usize) -> u128 {
    binomials(n).get(k).copied().unwrap_or(0)
}

struct Family {
    /// The short lines of the base, and the free pairs, packed.
    pairs: u64,
    free: u64,
    class: usize,
    /// r + s of the base.
    shift: usize,
    /// The number of lattices in the seed's earlier families.
    start: u128,
}

/// A connection graph, as the generator labels it.
pub(crate) struct Member {
    pub(crate) graph: ConnectionGraph,
    pub(crate) class: usize,
    /// The number of the seed's lattices on earlier graphs.
    pub(crate) start: u128,
}

pub(crate) struct Families {
    /// The long lines, which all the graphs of a seed share.
    space: ConnectionGraph,
    /// Those that have a lattice with this many atoms.
    families: Vec<Family>,
    pub(crate) lattices: u128,
}

impl Family {
    /// For each number of free pairs: the number of members, and of placements on each.
    fn sizes(&self, placements: &Placements) -> impl Iterator<Item = (u128, u128)> {
        let members = binomials(self.free.count_ones() as usize).iter().enumerate();
        members.map(|(added, &members)| (members, placements.count(self.class, self.shift + added)))
    }
}

impl Families {
    pub(crate) fn of(
        seed: &Seed,
        classifier: &mut Classifier,
        placements: &mut Placements,
    ) -> Result<Self, Error> {
        let space =
            ConnectionGraph::from_connectors(seed.graph().coatoms(), seed.graph().long_lines());
        let mut all = Self {
            space: space.map_err(|_| Error::Inconsistent)?,
            families: Vec::new(),
            lattices: 0,
        };
        seed.families(|family| {
            let base = family.base();
            let class = classifier.class_of(&base);
            placements.learn(classifier.cycle_indices());
            let bit = |pair: u16| {
                1 << (pair_count(pair.ilog2() as usize) + pair.trailing_zeros() as usize)
            };
            let family = Family {
                pairs: packed(&base.short_lines()),
                free: family.free_pairs().map(bit).sum(),
                class,
                shift: shift_of(&base),
                start: all.lattices,
            };
            all.lattices +=
                family.sizes(placements).map(|(members, each)| members * each).sum::<u128>();
            if all.lattices > family.start {
                all.families.push(family);
            }
        });
        Ok(all)
    }

    pub(crate) fn len(&self) -> usize {
        self.families.len()
    }

    /// The graph of the seed's lattice number `rank`, counted from 0.
    pub(crate) fn member_at(&self, rank: u128, placements: &Placements) -> Result<Member, Error> {
        let family =
            &self.families[self.families.partition_point(|family| family.start <= rank) - 1];
        let mut start = family.start;
        for (added, (members, each)) in family.sizes(placements).enumerate() {
            if rank - start >= members * each {
                start += members * each;
                continue;
            }
            let mut position = (rank - start) / each;
            start += position * each;
            let mut pairs = family.pairs;
            let mut wanted = added;
            for (place, pair) in bits(family.free).enumerate().rev() {
                if wanted > 0 && position >= binomial(place, wanted) {
                    position -= binomial(place, wanted);
                    pairs |= pair;
                    wanted -= 1;
                }
            }
            return Ok(Member {
                graph: with_pairs(self.space, pairs)?,
                class: family.class,
                start,
            });
        }
        Err(Error::Inconsistent)
    }

    /// The member that `graph` becomes under `relabelling`.
    pub(crate) fn member(
        &self,
        graph: &ConnectionGraph,
        relabelling: &Permutation,
        placements: &Placements,
    ) -> Result<Member, Error> {
        let graph = graph.relabelled(relabelling);
        let pairs = packed(&graph.short_lines());
        let family = self
            .families
            .iter()
            .find(|family| pairs & !family.free == family.pairs)
            .ok_or(Error::Inconsistent)?;
        let places = bits(family.free).enumerate().filter(|(_, pair)| pairs & pair != 0);
        let position: u128 =
            (1..).zip(places).map(|(taken, (place, _))| binomial(place, taken)).sum();
        let added = (pairs & family.free).count_ones() as usize;
        let fewer: u128 =
            family.sizes(placements).take(added).map(|(members, each)| members * each).sum();
        let start =
            family.start + fewer + position * placements.count(family.class, family.shift + added);
        Ok(Member { graph, class: family.class, start })
    }
}
