//! What a class demands of each new level, one way up.

use rank3_core::LatticeClass;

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
    pub(super) fn of(class: LatticeClass, is_upside_down: bool, is_pruned: bool) -> Self {
        let is_upper = (class == LatticeClass::LowerSemimodular) == is_upside_down;
        let is_geometric = class == LatticeClass::Geometric;
        Self {
            siblings_meet: class.has_duals() || !is_upper,
            only_siblings_meet: class.has_duals() || is_upper,
            two_of_a_brood: class == LatticeClass::Distributive,
            no_loners: is_geometric && is_upside_down,
            two_under_each: is_geometric && !is_upside_down,
            is_pruned,
        }
    }

    pub(super) fn is_modular(self) -> bool {
        self.siblings_meet && self.only_siblings_meet
    }
}
