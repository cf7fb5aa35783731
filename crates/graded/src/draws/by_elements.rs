//! The weights for a given number of elements, which are those that the recursion of the totals finds.
//!
//! Where the totals count a storey twice, for itself and for its dual, it has twice the weight here. Half of
//! its draws are then turned over.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, GradedLattice, Weighted};

use super::Draws;
use super::walk::{Weights, walk};
use crate::descent::Descent;
use crate::error::Error;
use crate::memory::Memory;
use crate::rule::{Frontier, LEAST_SIZE, Room, Rule, Scope};

/// The numbers of elements and of levels of some storeys. Top and bottom count for neither.
type Kind = (usize, usize);

/// The storeys of two or more levels, up to some number of elements.
pub struct DrawsByElements<R: Rule> {
    rule: R,
    scope: Scope,
    /// Of any of the storeys.
    most_levels: usize,
    memory: Memory<R::Frontier>,
    /// For each kind, its storeys by their number of coatoms.
    coatoms: BTreeMap<Kind, Weighted<usize>>,
}

/// Lower parts with just so many elements and levels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rest {
    elements: usize,
    levels: usize,
    fewest_atoms: usize,
    /// The lower parts of up to so many levels are counted with them, since other draws will ask for those.
    most_levels: usize,
}

impl Rest {
    /// The most elements of their first level, if they have two or more.
    fn widest(self) -> usize {
        self.elements.saturating_sub((self.levels - 2) * LEAST_SIZE + self.fewest_atoms)
    }

    fn is_possible(self) -> bool {
        self.elements >= (self.levels - 1) * LEAST_SIZE + self.fewest_atoms
    }
}

impl<R: Rule> DrawsByElements<R> {
    /// Counts the storeys of these `kinds`. It remembers what lies below frontiers within about `most_bytes`.
    pub fn new(
        rule: R,
        kinds: &[Kind],
        most_bytes: u64,
        cancellation: &Cancellation,
    ) -> Result<Self, Error> {
        // The most elements come first, since what is found for them serves for fewer.
        let mut kinds = kinds.to_vec();
        kinds.sort_unstable_by(|one, other| other.cmp(one));
        let most_elements = kinds.first().map_or(0, |&(elements, _)| elements);
        let most_levels = kinds.iter().map(|&(_, levels)| levels).max().unwrap_or(0);
        let scope = rule.scope(most_elements);
        let mut draws =
            Self { rule, scope, most_levels, memory: Memory::new(0), coatoms: BTreeMap::new() };
        let memory = Memory::new(most_bytes);
        let mut descent = Descent::new(rule, scope.stands_for_duals, memory, cancellation);
        let mut by_kind = BTreeMap::<Kind, Vec<_>>::new();
        for coatoms in LEAST_SIZE..most_elements {
            for &kind in &kinds {
                let rest = draws.below_coatoms(kind, coatoms);
                if rest.is_possible() {
                    let count = descent.count(&Frontier::first(coatoms), rest)?;
                    by_kind.entry(kind).or_default().push((coatoms, count));
                }
            }
        }
        draws
            .coatoms
            .extend(by_kind.into_iter().map(|(kind, counts)| (kind, Weighted::from_iter(counts))));
        Ok(Self { memory: descent.memory, ..draws })
    }

    fn below_coatoms(&self, (elements, levels): Kind, coatoms: usize) -> Rest {
        Rest {
            elements: elements.saturating_sub(coatoms),
            levels: levels - 1,
            fewest_atoms: if self.scope.has_no_fewer_atoms { coatoms } else { LEAST_SIZE },
            most_levels: self.most_levels - 1,
        }
    }

    /// Those kinds, each with the number of its storeys. One that has none may be left out.
    pub fn counts(&self) -> impl Iterator<Item = (Kind, &BigUint)> {
        self.coatoms.iter().map(|(&kind, coatoms)| (kind, coatoms.total()))
    }
}

impl<R: Rule> Draws<Kind> for DrawsByElements<R> {
    fn draw(
        &mut self,
        mut wanted: Vec<(Kind, Chance)>,
        cancellation: &Cancellation,
    ) -> Result<Vec<GradedLattice>, Error> {
        let Self { rule, scope, .. } = *self;
        let coins =
            Vec::from_iter(wanted.iter_mut().map(|(_, chance)| chance.one_of(&[false, true])));
        let memory = std::mem::replace(&mut self.memory, Memory::new(0));
        let start = |(kind, mut chance)| {
            let coatoms = *self.coatoms[&kind].draw(&mut chance);
            (coatoms, self.below_coatoms(kind, coatoms), chance)
        };
        let mut descent = Descent::new(rule, scope.stands_for_duals, memory, cancellation);
        let drawn = walk(rule, &mut descent, wanted.into_iter().map(start), cancellation);
        self.memory = descent.memory;
        let mut drawn = drawn?;
        for (storey, coin) in drawn.iter_mut().zip(coins) {
            if scope.stands_for_duals && coin && storey.sizes.last() > storey.sizes.first() {
                *storey = storey.dual();
            }
        }
        Ok(drawn)
    }
}

impl<'a, R: Rule> Weights<'a, R> for Descent<'a, R> {
    type Rest = Rest;

    fn atoms(&self, rest: Rest) -> Option<usize> {
        (rest.levels == 1).then_some(rest.elements)
    }

    fn room(&self, rest: Rest) -> Room<'a> {
        Room::Elements { least: LEAST_SIZE, most: rest.widest(), all: rest.elements }
    }

    fn after(&self, rest: Rest, size: usize) -> Rest {
        Rest {
            elements: rest.elements - size,
            levels: rest.levels - 1,
            most_levels: rest.most_levels - 1,
            ..rest
        }
    }

    fn count(&mut self, frontier: &R::Frontier, rest: Rest) -> Result<BigUint, Error> {
        self.fewest_atoms = rest.fewest_atoms;
        self.most_levels = rest.most_levels;
        Ok(self.exactly(frontier, rest.elements, rest.levels)?.into())
    }
}
