//! Which subtrees this run walks: those of its part, within its range of connectors.
//!
//! Every part walks the top of the tree. A subtree whose estimated size is at most one *grain* is
//! a *unit*, and units are dealt to the parts in turn. The estimates are integers and depend on
//! nothing but the node, so all parts agree on them; a poor one makes parts uneven, never wrong.

use std::ops::{ControlFlow, RangeInclusive};

use rank3_core::{Cancellation, MAX_COATOMS, Part, binomials, factorial, pair_count};

/// Which graphs go to which part. Parts of two versions do not fit together. It rests on the estimates and
/// the grain of this file, on the sizes that the walks give to `Dealer::enter`, on the tree with the order
/// of its children, and on the canonical labelling of `rank3-symmetry` with its hash constants. `tests/graphs.rs` pins it.
pub const PARTS_VERSION: u32 = 1;

/// About this many full grains go to a part. More make parts more even, and the top larger.
const GRAINS_PER_PART: u128 = 24;

pub(crate) type Flow = ControlFlow<()>;
pub(crate) const GO_ON: Flow = ControlFlow::Continue(());

pub(crate) struct Dealer {
    least: usize,
    most: usize,
    part: Part,
    grain: u128,
    units: u64,
    inside_unit: bool,
    cancellation: Cancellation,
}

/// What is known of a subtree before it is entered.
#[derive(Clone, Copy)]
pub(crate) struct Subtree {
    /// The connectors that all its graphs have.
    pub(crate) connectors: usize,
    /// The most connectors that they can add.
    pub(crate) undecided: usize,
}

impl Dealer {
    pub(crate) fn new(
        coatoms: usize,
        connectors: RangeInclusive<usize>,
        part: Part,
        cancellation: &Cancellation,
    ) -> Self {
        let least = *connectors.start();
        let most = pair_count(coatoms).min(*connectors.end());
        let inside_unit = part == Part::WHOLE;
        let cancellation = cancellation.clone();
        let mut dealer = Self { least, most, part, grain: 1, units: 0, inside_unit, cancellation };
        let total =
            dealer.with_long_lines(Subtree { connectors: 0, undecided: pair_count(coatoms) });
        let grains = u128::from(part.modulus()) * GRAINS_PER_PART;
        dealer.grain = (total / u128::from(factorial(coatoms)) / grains).max(1);
        dealer
    }

    pub(crate) fn of_everything(coatoms: usize, cancellation: &Cancellation) -> Self {
        Self::new(coatoms, 0..=usize::MAX, Part::WHOLE, cancellation)
    }

    /// How many connectors a graph in range adds to `connectors`.
    pub(crate) fn additions(&self, connectors: usize) -> RangeInclusive<usize> {
        match self.most.checked_sub(connectors) {
            Some(most) => self.least.saturating_sub(connectors)..=most,
            None => RangeInclusive::new(1, 0),
        }
    }

    /// The number of ways to decide the pairs of `subtree`, on labelled points.
    pub(crate) fn labelled(&self, subtree: Subtree) -> u128 {
        let additions = self.additions(subtree.connectors);
        if *additions.start() == 0 && *additions.end() >= subtree.undecided {
            return 1 << subtree.undecided;
        }
        binomials(subtree.undecided).iter().take(additions.end() + 1).skip(*additions.start()).sum()
    }

    /// The same if long lines may be added too. That they are worth a quarter more pairs is a fit
    /// to the numbers of graphs for c = 8 to 11.
    pub(crate) fn with_long_lines(&self, subtree: Subtree) -> u128 {
        let undecided = (subtree.undecided * 5 / 4).min(pair_count(MAX_COATOMS));
        self.labelled(Subtree { undecided, ..subtree })
    }

    /// Whether a subtree of this size would be dealt whole.
    pub(crate) fn is_unit(&self, size: impl FnOnce(&Self) -> u128) -> bool {
        self.inside_unit || size(self) <= self.grain
    }

    /// Runs `walk` unless `subtree` has no graph in range or is a unit of another part.
    pub(crate) fn enter(
        &mut self,
        subtree: Subtree,
        size: impl FnOnce(&Self) -> u128,
        walk: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        // A part can walk for long without meeting a graph of its own.
        if self.cancellation.is_cancelled() {
            return ControlFlow::Break(());
        }
        if subtree.connectors > self.most || subtree.connectors + subtree.undecided < self.least {
            return GO_ON;
        }
        let begins_unit = !self.inside_unit && size(self) <= self.grain;
        if begins_unit {
            self.units += 1;
            if (self.units - 1) % self.part.modulus() != self.part.residue() {
                return GO_ON;
            }
            self.inside_unit = true;
        }
        let flow = walk(self);
        self.inside_unit &= !begins_unit;
        flow
    }
}
