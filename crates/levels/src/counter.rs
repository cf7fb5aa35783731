//! The polynomial B_g of some upper levels.

use rank3_core::{Cancellation, Chance, Permutation, PointSet};

use crate::connectors::Connector;
use crate::error::{Error, Result};
use crate::independent_sets::{AnyRecurrence, Recurrence};
use crate::upper::Upper;

/// For [`Counter::work`].
const WORK_OF_START: usize = 1500;
const WORK_OF_SUBPROBLEM: usize = 300;

/// Finds B_g on up to 10 points, and keeps the memory for up to 64 connectors.
pub struct Counter {
    narrow: Recurrence<1>,
    work: usize,
}

/// A recurrence that has taken these `connectors`: the `narrow` one, or if they are too many a new one in `wide`.
///
/// This is not generic, so that all widths are compiled once, here.
fn assigned<'a>(
    narrow: &'a mut Recurrence<1>,
    wide: &'a mut Option<Box<dyn AnyRecurrence>>,
    upper: &Upper,
    connectors: &[Connector],
) -> Result<&'a mut dyn AnyRecurrence> {
    let cancellation = &narrow.cancellation;
    *wide = match connectors.len() {
        0..=64 => None,
        65..=128 => Some(Box::new(Recurrence::<2>::new(cancellation))),
        129..=256 => Some(Box::new(Recurrence::<4>::new(cancellation))),
        257..=512 => Some(Box::new(Recurrence::<8>::new(cancellation))),
        513..=1024 => Some(Box::new(Recurrence::<16>::new(cancellation))),
        _ => return Err(Error::TOO_MANY_LEVELS),
    };
    let recurrence = wide.as_deref_mut().unwrap_or(narrow);
    recurrence.assign(upper, connectors);
    Ok(recurrence)
}

impl Counter {
    /// A counter that fails soon after `cancellation` is cancelled.
    pub fn new(cancellation: Cancellation) -> Self {
        Self { narrow: Recurrence::new(&cancellation), work: 0 }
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
    ) -> Result<()> {
        let mut wide = None;
        let recurrence = assigned(&mut self.narrow, &mut wide, upper, connectors)?;
        self.work += WORK_OF_START + connectors.len().pow(2);
        for (i, g) in automorphisms.into_iter().enumerate() {
            recurrence.gather(&g, twins);
            visit(i, recurrence.polynomial()?);
            self.work += WORK_OF_SUBPROBLEM * recurrence.effort();
        }
        Ok(())
    }

    /// A measure of all that [`Self::fixed_below`] has done, in units of about a nanosecond. It is the same
    /// on every machine.
    pub fn work(&self) -> u64 {
        self.work as u64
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
    ) -> Result<Vec<Vec<PointSet>>> {
        let mut wide = None;
        let recurrence = assigned(&mut self.narrow, &mut wide, upper, connectors)?;
        recurrence.gather(g, twins);
        wanted.iter_mut().map(|(degree, chance)| recurrence.draw(*degree, chance)).collect()
    }
}
