//! The number of levels between an upper part and a lower part, without listing them. The crate `levels` has the method.

use rank3_core::{Cancellation, pair_count};
use rank3_levels::{Between, Lower};

use super::frontier::Frontier;
use super::last_level::divide_by_order;
use super::level::ConnectorSet;
use super::orderly::Orderly;
use super::symmetry::Symmetry;
use crate::error::Error;
use crate::rule::everywhere;

/// Some last levels of a lattice, of which the highest has few elements.
pub(crate) struct LowerPart {
    lowers: Vec<Lower>,
    /// Of its group.
    order: u64,
}

impl LowerPart {
    /// That which has `frontier` when it is turned upside down.
    ///
    /// Seen so, the joins are connectors. Each set of them is listed once up to the group, and each class of conjugates in
    /// its stabiliser once. Together they stand for all pairs of a set of joins and a symmetry that keeps it.
    pub(crate) fn new(frontier: &Frontier, cancellation: &Cancellation) -> Result<Self, Error> {
        let copoints = frontier.points;
        let order = frontier.symmetry.group(copoints).order();
        let mut lowers = Vec::new();
        let keep = |set: &ConnectorSet<'_>| {
            let stabiliser =
                Symmetry { twins: *set.twins, cosets: set.cosets.to_vec() }.group(copoints);
            let images = order / stabiliser.order();
            for (h, conjugates) in stabiliser.conjugacy_classes() {
                let twins = set.twins.classes();
                lowers.push(Lower::new(
                    copoints,
                    &frontier.shadows,
                    set.connectors,
                    twins,
                    h,
                    images * conjugates,
                ));
            }
            Ok::<_, Error>(())
        };
        let room_for_any_set = pair_count(copoints) + copoints;
        Orderly::default().some_sets(
            frontier,
            room_for_any_set,
            cancellation,
            everywhere(),
            keep,
        )?;
        Ok(Self { lowers, order })
    }

    /// The levels that can lie between `above` and this, up to the groups of both, by their size from 0 to `most`.
    pub(crate) fn levels_below(
        &self,
        above: &Frontier,
        most: usize,
        cancellation: &Cancellation,
    ) -> Result<Vec<u128>, Error> {
        let group = above.symmetry.group(above.points);
        let between = Between {
            upper: &above.upper()?,
            twins: above.symmetry.twins.classes(),
            symmetries: &group.conjugacy_classes(),
            lowers: &self.lowers,
            most,
        };
        let mut counts = between.fixed(cancellation)?;
        divide_by_order(&mut counts, group.order() * self.order)?;
        Ok(counts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plain::last_level::tests::frontiers;

    #[test]
    fn counting_a_level_agrees_with_listing_all_levels() {
        let cancellation = &Cancellation::new();
        let uppers = [&[1][..], &[5], &[2, 4], &[3, 3]];
        let lowers = [&[1][..], &[2], &[3], &[4], &[2, 2], &[3, 2], &[3, 3], &[4, 2], &[5]];
        for (upper, lower) in
            uppers.into_iter().flat_map(|upper| lowers.map(|lower| (upper, lower)))
        {
            let mut counted = [0; 5];
            for dual in frontiers(&Vec::from_iter(lower.iter().rev().copied())) {
                let lower_part = LowerPart::new(&dual, cancellation).unwrap();
                for above in frontiers(upper) {
                    let counts = lower_part.levels_below(&above, 4, cancellation).unwrap();
                    counted.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count as usize);
                }
            }
            let listed =
                [1, 2, 3, 4].map(|size| frontiers(&[upper, &[size], lower].concat()).len());
            assert_eq!((counted[0], &counted[1..]), (0, &listed[..]), "{upper:?} _ {lower:?}");
        }
    }
}
