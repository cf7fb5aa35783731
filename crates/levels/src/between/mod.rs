//! One level between some upper levels and some lower ones: it is counted, and never listed.
//!
//! `docs/proofs/totals.md` has the lemma, and its words. The *copoints* are the elements just under that level, and the
//! *column* of an element is the set of the points above it. A *join* is an element of the level that is above two or
//! more copoints. Once the joins and the columns are chosen, each other element of the level lies above one copoint,
//! and hinders only those above the same. So the rest is a product over the copoints, and each factor is a last level
//! within one column.
//!
//! Burnside's lemma runs over the pairs of a symmetry g of the points, and a symmetry h of the copoints that keeps the
//! joins. Along a cycle of h of length l, the first copoint decides all: g takes what is above each copoint to what
//! is above the next, and g^l must fix it. So the factor of that cycle is a series in y^l.
//!
//! | module | job |
//! |---|---|
//! | `underside` | what the lower levels and the joins ask of the columns |
//! | `columns` | the sets that can be columns, and the series within each |
//! | `search` | the choice of the columns, and the product |
//! | `ties` | one choice for all that differ only by twins |

mod columns;
mod search;
mod ties;
mod underside;

use rank3_core::{Cancellation, Permutation, PointSet};

use crate::connectors::Connector;
use crate::error::{Error, Result};
use crate::upper::Upper;
use columns::Columns;
use search::add_fixed;

pub use underside::{MOST_COPOINTS, Underside};

pub struct Between<'a> {
    /// Of up to 10 points.
    pub upper: &'a Upper,
    /// Each permutation within one of these sets is a symmetry of the points.
    pub twins: &'a [PointSet],
    /// Each with the number of times that it counts.
    pub symmetries: &'a [(Permutation, u64)],
    /// All with the same copoints.
    pub undersides: &'a [Underside],
    /// The most elements of the level.
    pub most: usize,
}

impl Between<'_> {
    /// Burnside's sum, by the size of the level. `connectors` are those of the upper levels.
    pub fn fixed(
        &self,
        connectors: Vec<Connector>,
        cancellation: &Cancellation,
    ) -> Result<Vec<u128>> {
        let mut sets = connectors;
        sets.extend((0..self.upper.points()).map(|v| self.upper.connector(1 << v)));
        match sets.len() {
            0..=64 => self.fixed_among::<1>(&sets, cancellation),
            65..=256 => self.fixed_among::<4>(&sets, cancellation),
            257..=1024 => self.fixed_among::<16>(&sets, cancellation),
            _ => Err(Error::TOO_MANY_LEVELS),
        }
    }

    fn fixed_among<const W: usize>(
        &self,
        sets: &[Connector],
        cancellation: &Cancellation,
    ) -> Result<Vec<u128>> {
        let columns = &mut Columns::<W>::new(self.upper, sets, self.twins, self.most, cancellation);
        let mut sum = vec![0; self.most + 1];
        for &(g, times) in self.symmetries {
            cancellation.check()?;
            add_fixed(columns, g, self.undersides, times, &mut sum)?;
        }
        Ok(sum)
    }
}
