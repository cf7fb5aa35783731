//! The number of levels between an upper part and a lower part, without listing them. The crate `levels` has the method.

use rank3_core::{Cancellation, pair_count};
use rank3_levels::{Between, Underside};
use rank3_symmetry::Group;

use super::burnside::Burnside;
use super::frontier::Frontier;
use super::orderly::Orderly;
use crate::error::{Result, divide_by_order};
use crate::frontier::Words;
use crate::search::Guide;
use crate::work::Work;

/// Some last levels of a lattice, of which the highest has few elements.
pub(crate) struct LowerPart {
    undersides: Vec<Underside>,
    /// Of its group.
    order: u64,
}

impl LowerPart {
    /// That which has `frontier` when it is turned upside down.
    ///
    /// Seen so, the joins are connectors. Each set of them is listed once up to the group, and each class of conjugates in
    /// its stabiliser once. Together they stand for all pairs of a set of joins and a symmetry that keeps it.
    pub(crate) fn new(frontier: &Words, cancellation: &Cancellation) -> Result<Self> {
        let Frontier { points: copoints, shadows, group } = Frontier::of(frontier);
        let order = group.order();
        let room_for_any_set = pair_count(copoints) + copoints;
        let mut undersides = Vec::new();
        let mut orderly = Orderly::new(Work::default(), cancellation);
        orderly.some_sets(frontier, room_for_any_set, Guide::everywhere(), &mut |set| {
            let (joins, twins) = (set.connectors, set.twins.classes());
            let stabiliser = Group::new(*set.twins, set.cosets.to_vec());
            for (h, conjugates) in stabiliser.conjugacy_classes() {
                let times = order / stabiliser.order() * conjugates;
                undersides.push(Underside::new(copoints, &shadows, joins, twins, h, times));
            }
            Ok(())
        })?;
        Ok(Self { undersides, order })
    }

    /// The levels that can lie between `above` and this, up to the groups of both, by their size from 0 to `most`.
    pub(crate) fn levels_below(
        &self,
        above: &Words,
        most: usize,
        work: &Work,
        cancellation: &Cancellation,
    ) -> Result<Vec<u128>> {
        let above = Frontier::of(above);
        let burnside = Burnside::of(&above);
        // Bound: 16! 5! has 52 bits.
        let order = burnside.order() * self.order;
        let Burnside { ref upper, connectors, twins, ref classes } = burnside;
        // A guess, since it only serves the bar.
        work.charge(
            150 * classes.len() * self.undersides.len() * (connectors.len() + above.points),
        );
        let between =
            Between { upper, twins, symmetries: classes, undersides: &self.undersides, most };
        let mut counts = between.fixed(connectors, cancellation)?;
        divide_by_order(&mut counts, order)?;
        Ok(counts)
    }
}
