//! Burnside's lemma below one frontier. The crate `levels` finds each polynomial B_g, by the recurrence in
//! `docs/proofs/levels.md`.

use rank3_core::{Permutation, PointSet, all_points, over_one_minus_power, size};
use rank3_levels::{Connector, Counter, Upper};

use super::frontier::Frontier;
use crate::error::{Error, Result, divide_by_order};

/// A frontier, as that crate knows it.
pub(crate) struct Burnside<'a> {
    /// The poset of its shadows.
    pub(super) upper: Upper,
    pub(super) connectors: Vec<Connector>,
    /// They only serve to recognise a subproblem after they are permuted.
    pub(super) twins: &'a [PointSet],
    /// One symmetry of each class of conjugates, and their number.
    pub(crate) classes: Vec<(Permutation, u64)>,
}

impl<'a> Burnside<'a> {
    pub(crate) fn of(frontier: &'a Frontier) -> Self {
        let mut upper = Upper::default();
        upper.assign(frontier.points, &frontier.shadows);
        let connectors = upper.connectors();
        let classes = frontier.group.conjugacy_classes();
        Self { upper, connectors, twins: frontier.group.twins.classes(), classes }
    }

    pub(crate) fn order(&self) -> u64 {
        self.classes.iter().map(|&(_, conjugates)| conjugates).sum()
    }

    /// Hands `visit` the position of each class, and the coefficients of its polynomial B_g.
    pub(crate) fn each_polynomial(
        &self,
        counter: &mut Counter,
        visit: impl FnMut(usize, &[u64]),
    ) -> Result<()> {
        let symmetries = self.classes.iter().map(|&(g, _)| g);
        counter.fixed_below(&self.upper, &self.connectors, self.twins, symmetries, visit)
    }

    /// Makes `counts`, which are 0, the numbers of last levels by their size: the mean over the symmetries g of
    /// B_g(y) / the product of 1 - y^length over the cycles of g.
    ///
    /// The sums fit 128 bits. A coefficient of B_g has 63, and a group on 10 points 22; placing the
    /// loners of up to 64 elements on those points adds 40.
    pub(super) fn count(&self, counter: &mut Counter, counts: &mut [u128]) -> Result<()> {
        if self.upper.points() > 10 || counts.len() > 64 + 1 {
            return Err(Error::TOO_LARGE);
        }
        let mut series = Vec::with_capacity(counts.len());
        self.each_polynomial(counter, |class, polynomial| {
            let (g, conjugates) = self.classes[class];
            let terms = polynomial.iter().take(counts.len());
            series.clear();
            series.extend(terms.map(|&term| u128::from(term) * u128::from(conjugates)));
            series.resize(counts.len(), 0);
            for cycle in g.cycles(all_points(self.upper.points())) {
                over_one_minus_power(&mut series, size(cycle));
            }
            counts.iter_mut().zip(&series).for_each(|(count, term)| *count += term);
        })?;
        divide_by_order(counts, self.order())
    }
}
