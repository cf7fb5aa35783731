//! The kinds of the storeys of a uniform lattice with some number of elements.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_aggregator::{ByRank, Extent, Storeys};
use rank3_context::Context;
use rank3_core::{Chance, Result, Weighted};
use rank3_direct::MOST_POINTS_OF_DRAWS;
use rank3_solver::figures::descent_for_draws;
use rank3_solver::questions::tables::antidiagonals;

use super::storeys::{Kind, Makers};

/// The storeys of fewer levels are not drawn by levels.
fn fewest_levels(extent: Extent) -> usize {
    if extent.class.is_some() { 2 } else { 3 }
}

/// Those of the largest storey that is drawn by levels, with its top and bottom.
fn elements_by_levels(extent: Extent) -> usize {
    extent.largest_from(fewest_levels(extent)) + 2
}

pub(super) fn is_in_reach(extent: Extent) -> bool {
    let has_rank_3 = extent.class.is_some() || extent.largest_storey(2) / 2 <= MOST_POINTS_OF_DRAWS;
    has_rank_3 && descent_for_draws(extent.class, elements_by_levels(extent)).is_some()
}

pub(super) struct Stacks {
    extent: Extent,
    storeys: Vec<Storeys>,
    /// Without a class, the storeys of two levels by their size, and then by their coatoms.
    of_rank_3: BTreeMap<usize, Weighted<usize>>,
    table: ByRank,
    ranks: Weighted<usize>,
}

impl Stacks {
    /// Counts them, which makes `makers` ready too.
    pub(super) fn new(context: Context<'_>, makers: &mut Makers, extent: Extent) -> Result<Self> {
        let mut storeys = Vec::from_iter(extent.low_storeys());
        let mut of_rank_3 = BTreeMap::new();
        if let (None, largest @ 1..) = (extent.class, extent.largest_storey(2)) {
            // A refusal that waited for a draw of that size would depend on the random seed.
            makers.cost_of_rank_3(largest / 2)?;
            let once = Context { double_check: false, ..context };
            let by_size = antidiagonals(once, largest)?.carry_out(once)?;
            for (size, counts) in by_size.into_iter().enumerate().skip(4) {
                let coatoms = Weighted::from_iter((1..).zip(counts).take(size - 2).skip(1));
                storeys.push(Storeys { size, levels: 2, count: coatoms.total().clone() });
                of_rank_3.insert(size, coatoms);
            }
        }
        let sizes = |levels: usize| {
            let largest = extent.largest_storey(levels);
            // Without stacks, a lattice is one storey.
            let is_wanted = move |&size: &usize| extent.has_stacks() || size + 2 == extent.elements;
            (2 * levels..=largest).filter(is_wanted).map(move |size| (size, levels))
        };
        let kinds = Vec::from_iter((fewest_levels(extent)..=extent.excess()).flat_map(sizes));
        storeys.extend(makers.count_by_elements(context, elements_by_levels(extent), &kinds)?);

        let table = extent.stacked(&storeys);
        let by_rank = table[extent.elements].iter().cloned().enumerate();
        let ranks =
            by_rank.filter(|&(rank, _)| extent.rank.is_none_or(|ours| rank == ours)).collect();
        Ok(Self { extent, storeys, of_rank_3, table, ranks })
    }

    pub(super) fn count(&self) -> &BigUint {
        self.ranks.total()
    }

    /// From the highest down. Each is drawn by the number of ways to go on with it.
    pub(super) fn draw(&self, chance: &mut Chance) -> Vec<Kind> {
        let mut elements = self.extent.elements;
        let mut rank = *self.ranks.draw(chance);
        let mut kinds = Vec::new();
        while elements > 1 {
            let weighted = |highest| {
                Some((highest, self.extent.topped_by(highest, &self.table, (elements, rank))?))
            };
            let highest = Weighted::from_iter(self.storeys.iter().filter_map(weighted));
            let &&Storeys { size, levels, .. } = highest.draw(chance);
            kinds.push(match (levels, self.of_rank_3.get(&size)) {
                (0 | 1, _) => Kind::Sizes(vec![size; levels]),
                (2, Some(coatoms)) => {
                    let coatoms = *coatoms.draw(chance);
                    Kind::Sizes(vec![coatoms, size - coatoms])
                }
                _ => Kind::Elements(size, levels),
            });
            elements -= size + 1;
            rank -= levels + 1;
        }
        kinds
    }
}
