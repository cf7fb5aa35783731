//! The polynomial B_g of some upper levels.

use rank3_core::{Cancellation, Permutation, PointSet, factorial, points};

use crate::connectors::Connector;
use crate::error::Error;
use crate::independent_sets::Table;
use crate::orbits::Orbits;
use crate::upper::Upper;

const MOST_CONNECTORS: usize = 4096;
/// Sorting twins pays from this many connectors, and from this many permutations of the twins.
const CONNECTORS_TO_SORT: usize = 64;
const PERMUTATIONS_TO_SORT: u64 = 24;

/// Finds B_g, and holds the memory for up to 64 `W` connectors.
pub struct Counter<const W: usize = 1> {
    table: Table<W>,
    orbits: Orbits<W>,
    cancellation: Cancellation,
}

impl Counter {
    /// A counter that fails soon after `cancellation` is cancelled.
    pub fn new(cancellation: Cancellation) -> Self {
        Self::of_width(cancellation)
    }

    /// Hands `visit` the position and the coefficients of B_g for each of `automorphisms`.
    /// `connectors` are those of `upper`.
    ///
    /// Each permutation within a set of `twins` must be an automorphism too. Twins only save time,
    /// and need not all be named.
    pub fn fixed_below(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        automorphisms: impl IntoIterator<Item = Permutation>,
        mut visit: impl FnMut(usize, &[u64]),
    ) -> Result<(), Error> {
        let all = &mut automorphisms.into_iter();
        let cancellation = self.cancellation.clone();
        macro_rules! with {
            ($counter:expr) => {
                $counter.each(upper, connectors, twins, all, &mut visit)
            };
        }
        match connectors.len() {
            0..=64 => with!(self),
            65..=128 => with!(Counter::<2>::of_width(cancellation)),
            129..=256 => with!(Counter::<4>::of_width(cancellation)),
            257..=512 => with!(Counter::<8>::of_width(cancellation)),
            513..=1024 => with!(Counter::<16>::of_width(cancellation)),
            1025..=MOST_CONNECTORS => with!(Counter::<64>::of_width(cancellation)),
            _ => Err(Error::TooLarge),
        }
    }
}

impl<const W: usize> Counter<W> {
    fn of_width(cancellation: Cancellation) -> Self {
        Self { table: Table::default(), orbits: Orbits::default(), cancellation }
    }

    fn each(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        automorphisms: &mut dyn Iterator<Item = Permutation>,
        visit: &mut dyn FnMut(usize, &[u64]),
    ) -> Result<(), Error> {
        self.orbits.assign(upper, connectors);
        let twins = if connectors.len() < CONNECTORS_TO_SORT { &[] } else { twins };
        for (i, g) in automorphisms.enumerate() {
            self.orbits.gather(&g);
            // Only permutations of the points that g fixes are sure to commute with it.
            let fixed = |class: &PointSet| {
                points(*class).filter(|&v| g.image(v) == v).fold(0, |set, v| set | 1 << v)
            };
            let classes: Vec<PointSet> = twins.iter().map(fixed).collect();
            let permutations: u64 =
                classes.iter().map(|class| factorial(class.count_ones() as usize)).product();
            let classes = if permutations < PERMUTATIONS_TO_SORT { &[] } else { &classes[..] };
            let b =
                self.table.polynomial(&self.orbits, upper.points(), classes, &self.cancellation)?;
            visit(i, b);
        }
        Ok(())
    }
}
