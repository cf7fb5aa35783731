//! The ways to make the lattices of a class, and what each demands of a new level.

use rank3_core::{LatticeClass, pair_count};

use super::twins::MOST_POINTS;
use crate::error::{Error, Result};
use crate::search::{LEAST_SIZE, MOST_COUNTED};

/// At least one of the first two holds. With either, the siblings connect each shadow, and no point is bare.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demands {
    /// Each two siblings lie on a connector: the lattice is lower semimodular.
    pub(super) siblings_meet: bool,
    /// The points of a connector are pairwise siblings: it is upper semimodular.
    pub(super) only_siblings_meet: bool,
    /// A connector has at most two points of any brood: with both of those, it is distributive.
    pub(super) two_of_a_brood: bool,
    /// There is no loner: each element is a meet of coatoms.
    pub(super) no_loners: bool,
    /// Each point covers two or more elements of the level: each element is a join of atoms.
    pub(super) two_under_each: bool,
    /// Whether the bounds of `lines.rs` and `outlook.rs` may end a search early. No level that is part of a lattice depends on it.
    pub(super) is_pruned: bool,
}

impl Demands {
    pub(super) fn is_modular(self) -> bool {
        self.siblings_meet && self.only_siblings_meet
    }
}

/// One way to make the lattices of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassRule {
    class: LatticeClass,
    is_upside_down: bool,
    variant: Variant,
}

/// Changes to a rule that leave its lattices the same, for the double check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Usual,
    /// The points of its frontiers are numbered in another order, so it takes other levels from their orbits.
    /// The totals gather other upper parts.
    Regrouped,
    /// That, and it does without the bounds of `lines.rs` and `outlook.rs`.
    Unpruned,
}

impl ClassRule {
    /// The way up that makes the lattices lower semimodular, which prunes far better than the other.
    pub fn best(class: LatticeClass) -> Self {
        let is_upside_down = matches!(class, LatticeClass::Semimodular | LatticeClass::Geometric);
        Self { class, is_upside_down, variant: Variant::Usual }
    }

    /// The other way up.
    pub fn turned(self) -> Self {
        Self { is_upside_down: !self.is_upside_down, ..self }
    }

    pub fn with(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// Says all that its stored results depend on, such as `semimodular-turned`.
    pub fn name(self) -> String {
        let way = if self.is_best_way_up() { "" } else { "-turned" };
        let variant = match self.variant {
            Variant::Usual => "",
            Variant::Regrouped => "-regrouped",
            Variant::Unpruned => "-unpruned",
        };
        format!("{}{way}{variant}", self.class)
    }

    pub fn class(self) -> LatticeClass {
        self.class
    }

    /// Whether it makes their duals, so that its first level is their atoms.
    pub fn is_upside_down(self) -> bool {
        self.is_upside_down
    }

    pub fn is_best_way_up(self) -> bool {
        self.is_upside_down == Self::best(self.class).is_upside_down
    }

    /// Whether the points of its frontiers are numbered in another order.
    pub(super) fn is_regrouped(self) -> bool {
        self.variant != Variant::Usual
    }

    /// Totals whose widest level could have `inner` elements gather the upper parts that leave so many to spare,
    /// beyond the fewest atoms.
    /// Any number gives the right counts. A larger one gathers fewer, and leaves more frontiers to be met again
    /// in different tasks.
    pub(crate) fn spare(self, inner: usize) -> usize {
        let usual = match self.class {
            // Nearly all the work is right below the coatoms, and gathering would do it again.
            LatticeClass::Geometric => inner,
            class if class.has_duals() => inner * 2 / 5,
            _ => inner / 4,
        };
        usual + usize::from(self.is_regrouped())
    }

    pub(super) fn demands(self) -> Demands {
        let Self { class, is_upside_down, variant } = self;
        let is_upper = (class == LatticeClass::LowerSemimodular) == is_upside_down;
        let is_geometric = class == LatticeClass::Geometric;
        Demands {
            siblings_meet: class.has_duals() || !is_upper,
            only_siblings_meet: class.has_duals() || is_upper,
            two_of_a_brood: class == LatticeClass::Distributive,
            no_loners: is_geometric && is_upside_down,
            two_under_each: is_geometric && !is_upside_down,
            is_pruned: variant != Variant::Unpruned,
        }
    }
}

/// Refuses the `sizes` of a storey that cannot be listed.
pub(crate) fn check_listable(sizes: &[usize]) -> Result<()> {
    debug_assert!(sizes.iter().all(|&size| size >= LEAST_SIZE));
    if sizes.iter().any(|&size| size > MOST_POINTS) {
        return Err(Error::OutOfReach(
            "in a class, a level has at most 64 elements; in a count, one end may have 1000, next to at most 11",
        ));
    }
    Ok(())
}

/// The same for a count. Of the last level only the connectors are listed, and no two have the same pair of points.
pub(crate) fn check_countable(sizes: &[usize]) -> Result<()> {
    let &[.., points, atoms] = sizes else { unreachable!("one level needs no count") };
    let is_counted = atoms <= MOST_COUNTED && pair_count(points.min(MOST_POINTS)) <= MOST_POINTS;
    check_listable(&sizes[..sizes.len() - usize::from(is_counted)])
}
