//! The polynomial B_g of some upper levels.

use rank3_core::{Cancellation, Chance, Permutation, PointSet};

use crate::bits::Bits;
use crate::connectors::Connector;
use crate::error::Error;
use crate::independent_sets::Table;
use crate::orbits::Orbits;
use crate::twins::worth_sorting;
use crate::upper::Upper;

const MOST_CONNECTORS: usize = 4096;
/// For [`Counter::work`].
const WORK_OF_START: usize = 1500;
const WORK_OF_SUBPROBLEM: usize = 300;

/// Makes the call on `$narrow`, or on a new counter if that has no room for the `$connectors`.
macro_rules! at_its_width {
    ($narrow:ident, $connectors:ident, $($call:tt)*) => {{
        let cancellation = $narrow.cancellation.clone();
        match $connectors.len() {
            0..=64 => $narrow.$($call)*,
            65..=128 => Counter::<2>::of_width(cancellation).$($call)*,
            129..=256 => Counter::<4>::of_width(cancellation).$($call)*,
            257..=512 => Counter::<8>::of_width(cancellation).$($call)*,
            513..=1024 => Counter::<16>::of_width(cancellation).$($call)*,
            1025..=MOST_CONNECTORS => Counter::<64>::of_width(cancellation).$($call)*,
            _ => Err(Error::TooLarge),
        }
    }};
}

/// Finds B_g, and holds the memory for up to 64 `W` connectors.
pub struct Counter<const W: usize = 1> {
    table: Table<W>,
    orbits: Orbits<W>,
    work: u64,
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
        self.fixed_below_each(upper, connectors, twins, &mut automorphisms.into_iter(), &mut visit)
    }

    /// This is not generic, so that the counters of all widths are compiled once, here.
    fn fixed_below_each(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        automorphisms: &mut dyn Iterator<Item = Permutation>,
        visit: &mut dyn FnMut(usize, &[u64]),
    ) -> Result<(), Error> {
        self.work +=
            at_its_width!(self, connectors, each(upper, connectors, twins, automorphisms, visit))?;
        Ok(())
    }

    /// A measure of all that [`Self::fixed_below`] has done, in units of about a nanosecond. It is the same
    /// on every machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// For each of `wanted`, a uniform draw from the sets of connectors that `g` fixes and that have
    /// this degree in B_g. There must be some.
    pub fn draw_fixed(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        g: &Permutation,
        wanted: &mut [(usize, &mut Chance)],
    ) -> Result<Vec<Vec<PointSet>>, Error> {
        at_its_width!(self, connectors, draw(upper, connectors, twins, g, wanted))
    }
}

impl<const W: usize> Counter<W> {
    fn of_width(cancellation: Cancellation) -> Self {
        Self { table: Table::default(), orbits: Orbits::default(), work: 0, cancellation }
    }

    /// Gives the work that it took.
    fn each(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        automorphisms: &mut dyn Iterator<Item = Permutation>,
        visit: &mut dyn FnMut(usize, &[u64]),
    ) -> Result<u64, Error> {
        self.orbits.assign(upper, connectors);
        let mut work = WORK_OF_START + connectors.len().pow(2);
        for (i, g) in automorphisms.enumerate() {
            self.orbits.gather(&g);
            let classes = worth_sorting(connectors, twins, &g);
            let b = self.table.polynomial(
                &self.orbits,
                upper.points(),
                &classes,
                &self.cancellation,
            )?;
            visit(i, b);
            work += WORK_OF_SUBPROBLEM * W.isqrt() * (1 + self.table.subproblems());
        }
        Ok(work as u64)
    }

    fn draw(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        twins: &[PointSet],
        g: &Permutation,
        wanted: &mut [(usize, &mut Chance)],
    ) -> Result<Vec<Vec<PointSet>>, Error> {
        self.orbits.assign(upper, connectors);
        self.orbits.gather(g);
        let classes = worth_sorting(connectors, twins, g);
        let drawn =
            self.table.draw(&self.orbits, upper.points(), &classes, &self.cancellation, wanted)?;
        let set = |items: Bits<W>| {
            items.flat_map(|i| self.orbits.members[i]).map(|i| connectors[i].points).collect()
        };
        Ok(drawn.into_iter().map(set).collect())
    }
}
