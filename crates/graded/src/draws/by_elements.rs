//! The weights for a given number of elements, which are those that the descent finds.
//!
//! Where the totals count a storey twice, for itself and for its dual, it has twice the weight here. Half of
//! its draws are then turned over.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, GradedLattice, Watch, Weighted};

use super::walk::{Rest, Weights, walk};
use crate::count_table::Sums;
use crate::descent::{Bounds, Descent};
use crate::error::Result;
use crate::frontier::Words;
use crate::memory::Memory;
use crate::rule::Rule;
use crate::scope::Scope;
use crate::search::{LEAST_SIZE, Room};

/// The numbers of elements and of levels of some storeys. Top and bottom count for neither.
type Kind = (usize, usize);

/// The storeys of two or more levels, up to some number of elements.
pub struct DrawsByElements {
    rule: Rule,
    memory: Memory,
    /// For each kind, its storeys by their number of coatoms, and what must come below those.
    coatoms: BTreeMap<Kind, Weighted<(usize, Rest)>>,
}

impl DrawsByElements {
    /// Counts the storeys of these `kinds`. It remembers what lies below frontiers within about `most_bytes`.
    pub fn new(rule: Rule, kinds: &[Kind], most_bytes: u64, watch: &dyn Watch) -> Result<Self> {
        // The most elements come first, since what is found for them serves for fewer.
        let mut kinds = kinds.to_vec();
        kinds.sort_unstable_by(|one, other| other.cmp(one));
        let most_elements = kinds.first().map_or(0, |&(elements, _)| elements);
        let most_levels = kinds.iter().map(|&(_, levels)| levels).max().unwrap_or(0);
        let mut memory = Memory::new(most_bytes, watch.cancellation());
        let mut descent = Descent::new(rule, &mut memory, watch);
        let mut by_kind = BTreeMap::<Kind, Vec<_>>::new();
        for coatoms in LEAST_SIZE..most_elements {
            let fewest_atoms = if rule.has_no_fewer_atoms() { coatoms } else { LEAST_SIZE };
            for &(elements, levels) in &kinds {
                if coatoms + (levels - 2) * LEAST_SIZE + fewest_atoms > elements {
                    continue;
                }
                // The storeys of more levels are counted with them, since other draws will ask for those.
                let scope = Scope::up_to(elements).with_levels(most_levels, false);
                let bounds = Bounds { scope, fewest_atoms };
                let rest = Rest { bounds: bounds.below(coatoms), levels: levels - 1 };
                let count = descent.count(&rule.first(coatoms), rest)?;
                by_kind.entry((elements, levels)).or_default().push(((coatoms, rest), count));
            }
        }
        drop(descent);
        let coatoms = by_kind.into_iter().map(|(kind, counts)| (kind, Weighted::from_iter(counts)));
        Ok(Self { rule, memory, coatoms: coatoms.collect() })
    }

    /// Those kinds, each with the number of its storeys. One that has none may be left out.
    pub fn counts(&self) -> impl Iterator<Item = (Kind, &BigUint)> {
        self.coatoms.iter().map(|(&kind, coatoms)| (kind, coatoms.total()))
    }

    /// One for each of `wanted`, from those of its kind, of which there are some.
    pub fn draw(
        &mut self,
        wanted: Vec<(Kind, Chance)>,
        cancellation: &Cancellation,
    ) -> Result<Vec<GradedLattice>> {
        let mut coins = Vec::new();
        let mut starts = Vec::new();
        for (kind, mut chance) in wanted {
            coins.push(chance.one_of(&[false, true]));
            let (coatoms, rest) = *self.coatoms[&kind].draw(&mut chance);
            starts.push((coatoms, rest, chance));
        }
        let descent = &mut Descent::new(self.rule, &mut self.memory, cancellation);
        let mut drawn = walk(self.rule, descent, starts, cancellation)?;
        for (storey, coin) in drawn.iter_mut().zip(coins) {
            if self.rule.stands_for_duals() && coin && storey.sizes.last() > storey.sizes.first() {
                *storey = storey.dual();
            }
        }
        Ok(drawn)
    }
}

impl<'a> Weights<'a> for Descent<'a> {
    fn room(&self, Rest { bounds, levels }: Rest) -> Room<'a> {
        let later = (levels - 2) * LEAST_SIZE + bounds.fewest_atoms;
        let most = bounds.elements().saturating_sub(later);
        Room::Elements { least: LEAST_SIZE, most, all: bounds.elements() }
    }

    fn count(&mut self, frontier: &Words, rest: Rest) -> Result<BigUint> {
        let mut sums = Sums::default();
        self.each_count(frontier, rest.bounds, |lower| {
            if (lower.elements, lower.levels) == (rest.bounds.elements(), rest.levels) {
                sums = lower.sums;
            }
        })?;
        Ok(sums.exact()?.total().into())
    }
}
