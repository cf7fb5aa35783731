//! The families of one seed, and the order of the lattices within a family: by the number of free
//! pairs taken, then by which in colexicographic order, then by the placement of the loners.

use rank3_core::{ConnectionGraph, Result, binomials, members, pair_count};
use rank3_generator::Seed;

use crate::graphs::{inconsistent, packed, shift_of, with_lines, with_pairs};
use crate::placements::Placements;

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

    fn lattices(&self, placements: &Placements) -> impl Iterator<Item = u128> {
        self.sizes(placements).map(|(members, each)| members * each)
    }
}

impl Families {
    pub(crate) fn of(seed: &Seed, placements: &mut Placements) -> Result<Self> {
        let space = with_lines(seed.graph().coatoms(), seed.graph().long_lines())?;
        let mut all = Self { space, families: Vec::new(), lattices: 0 };
        seed.families(|family| {
            let base = family.base();
            let bit = |pair: u16| {
                1 << (pair_count(pair.ilog2() as usize) + pair.trailing_zeros() as usize)
            };
            let family = Family {
                pairs: packed(&base.short_lines()),
                free: family.free_pairs().map(bit).sum(),
                class: placements.class_of(&base),
                shift: shift_of(&base),
                start: all.lattices,
            };
            all.lattices += family.lattices(placements).sum::<u128>();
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
    pub(crate) fn member_at(&self, rank: u128, placements: &Placements) -> Result<Member> {
        let family =
            &self.families[self.families.partition_point(|family| family.start <= rank) - 1];
        let mut start = family.start;
        for (added, (graphs, each)) in family.sizes(placements).enumerate() {
            if rank - start >= graphs * each {
                start += graphs * each;
                continue;
            }
            let mut position = (rank - start) / each;
            start += position * each;
            let mut pairs = family.pairs;
            let mut wanted = added;
            for (place, pair) in Vec::from_iter(members(family.free)).into_iter().enumerate().rev()
            {
                if wanted > 0 && position >= binomial(place, wanted) {
                    position -= binomial(place, wanted);
                    pairs |= 1 << pair;
                    wanted -= 1;
                }
            }
            let graph = with_pairs(self.space, pairs)?;
            return Ok(Member { graph, class: family.class, start });
        }
        Err(inconsistent())
    }

    /// The member that `graph` is, once it has the generator's labels.
    pub(crate) fn member(&self, graph: ConnectionGraph, placements: &Placements) -> Result<Member> {
        let pairs = packed(&graph.short_lines());
        let family = self.families.iter().find(|family| pairs & !family.free == family.pairs);
        let family = family.ok_or_else(inconsistent)?;
        let places = members(family.free).enumerate().filter(|(_, pair)| pairs >> pair & 1 == 1);
        let position: u128 =
            (1..).zip(places).map(|(taken, (place, _))| binomial(place, taken)).sum();
        let added = (pairs & family.free).count_ones() as usize;
        let fewer: u128 = family.lattices(placements).take(added).sum();
        let start =
            family.start + fewer + position * placements.count(family.class, family.shift + added);
        Ok(Member { graph, class: family.class, start })
    }
}
