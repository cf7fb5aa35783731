//! A new level: a set of connectors, and loners that are placed once up to the group that keeps it.
//! `new_points.rs` says which placement of an orbit is taken.

use std::ops::Range;

use rank3_core::{MAX_COATOMS, Permutation, PointSet, neighbours, size};
use rank3_symmetry::Twins;

use super::frontier::Frontier;
use crate::error::Result;
use crate::new_points::is_greatest;
use crate::work::Work;

/// The number of loners under each point.
pub(crate) type Placement = [u32; MAX_COATOMS];

/// The connectors of a level, and their stabiliser: the symmetries of the frontier that keep the set.
pub(crate) struct ConnectorSet<'a> {
    pub(crate) above: &'a Frontier,
    pub(crate) connectors: &'a [PointSet],
    /// The points on none of them, which have nothing under them until the loners are placed.
    pub(crate) bare: PointSet,
    /// Twins of the frontier that lie on the same connectors.
    pub(crate) twins: &'a Twins,
    /// As those of a `Group` with these twins. The identity is first, but they are not sorted.
    pub(crate) cosets: &'a [Permutation],
    pub(crate) work: &'a Work<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Level<'a> {
    pub(crate) size: usize,
    pub(crate) set: &'a ConnectorSet<'a>,
    /// Each point that the connectors leave bare has one or more. Within a class of twins, the numbers
    /// do not rise.
    pub(crate) loners: &'a Placement,
}

impl ConnectorSet<'_> {
    /// Hands `visit` each level of these `sizes` that has them, once up to their stabiliser.
    pub(crate) fn each_level(
        &self,
        sizes: Range<usize>,
        mut visit: impl FnMut(Level<'_>) -> Result<()>,
    ) -> Result<()> {
        debug_assert_eq!(self.cosets[0], Permutation::IDENTITY);
        let mut loners = std::array::from_fn(|v| u32::from(self.bare >> v & 1));
        let mut twin_before = [None; MAX_COATOMS];
        neighbours(self.twins.classes()).for_each(|(u, v)| twin_before[v] = Some(u as u8));
        let smallest = self.connectors.len() + size(self.bare);
        for size in sizes.start.max(smallest)..sizes.end {
            let mut visit = |loners: &Placement| visit(Level { size, set: self, loners });
            self.place(0, (size - smallest) as u32, &mut loners, &twin_before, &mut visit)?;
        }
        Ok(())
    }

    /// Puts `spare` more loners on the points from `first` on, in every way in which no point gets more
    /// than the twin before it. So far those points have only the loner that a bare one needs, and they
    /// are left so.
    fn place(
        &self,
        first: usize,
        spare: u32,
        loners: &mut Placement,
        twin_before: &[Option<u8>; MAX_COATOMS],
        visit: &mut impl FnMut(&Placement) -> Result<()>,
    ) -> Result<()> {
        if spare == 0 {
            self.work.add(5 * self.cosets.len());
            if is_greatest(&loners[..self.above.points], &self.cosets[1..]) {
                visit(loners)?;
            }
            return Ok(());
        }
        let count = self.above.points;
        // `v` is the next point that gets any.
        for v in first..count {
            let needed = loners[v];
            let fewest = if v + 1 == count { spare } else { 1 };
            let most = match twin_before[v] {
                Some(u) => spare.min(loners[usize::from(u)] - needed),
                None => spare,
            };
            for more in fewest..=most {
                loners[v] = needed + more;
                self.place(v + 1, spare - more, loners, twin_before, visit)?;
            }
            loners[v] = needed;
        }
        Ok(())
    }
}
