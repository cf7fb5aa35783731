//! A new level: its connectors, its loners, and the frontier that it makes.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points, has_several, points, size};

use crate::error::Error;
use crate::frontier::{Frontier, MOST_SHADOWS};
use crate::symmetry::Cells;

/// The connectors of a level, and the group that keeps them as a set.
pub(crate) struct Connectors<'a> {
    pub(crate) above: &'a Frontier,
    pub(crate) sets: &'a [PointSet],
    /// The points on none of them.
    pub(crate) bare: PointSet,
    /// The twins that lie on the same connectors.
    pub(crate) cells: &'a Cells,
    /// As those of a `Symmetry` for these cells, but not sorted.
    pub(crate) cosets: &'a [Permutation],
}

pub(crate) struct Level<'a> {
    pub(crate) connectors: &'a Connectors<'a>,
    /// The number of loners under each point.
    pub(crate) loners: &'a [u32; MAX_COATOMS],
}

impl Connectors<'_> {
    /// The size of the smallest level that has them.
    pub(crate) fn least_size(&self) -> usize {
        self.sets.len() + size(self.bare)
    }

    /// Hands `visit` each level of `size` elements that has them, once up to their group.
    #[inline]
    pub(crate) fn each_level<E>(
        &self,
        size: usize,
        visit: &mut impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(spare) = size.checked_sub(self.least_size()) else { return Ok(()) };
        let mut loners = std::array::from_fn(|v| u32::from(self.bare >> v & 1));
        let mut earlier_twin = [None; MAX_COATOMS];
        for &cell in self.cells.sets() {
            points(cell)
                .zip(points(cell).skip(1))
                .for_each(|(u, v)| earlier_twin[v] = Some(u as u8));
        }
        self.place(0, spare as u32, &mut loners, &earlier_twin, visit)
    }

    /// Puts `spare` more loners on the points from `first` on. In a cell, their numbers do not rise.
    fn place<E>(
        &self,
        first: usize,
        spare: u32,
        loners: &mut [u32; MAX_COATOMS],
        earlier_twin: &[Option<u8>; MAX_COATOMS],
        visit: &mut impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let count = self.above.points;
        if spare == 0 {
            let is_greatest = |g: &Permutation| {
                (0..count).map(|v| loners[g.image(v)]).le(loners[..count].iter().copied())
            };
            return if self.cosets[1..].iter().all(is_greatest) {
                visit(Level { connectors: self, loners })
            } else {
                Ok(())
            };
        }
        for v in first..count {
            let had = loners[v];
            let most = earlier_twin[v].map_or(spare, |u| spare.min(loners[usize::from(u)] - had));
            for more in if v + 1 == count { spare } else { 1 }..=most {
                loners[v] = had + more;
                self.place(v + 1, spare - more, loners, earlier_twin, visit)?;
            }
            loners[v] = had;
        }
        Ok(())
    }
}

impl Level<'_> {
    /// The points above each element: the connectors, and then the loners by their points.
    pub(crate) fn elements(&self) -> impl Iterator<Item = PointSet> {
        let loners = (0..self.connectors.above.points)
            .flat_map(|v| std::iter::repeat_n(1 << v, self.loners[v] as usize));
        self.connectors.sets.iter().copied().chain(loners)
    }

    /// Makes `below` the frontier of this level, which has at most 16 elements.
    #[inline]
    pub(crate) fn frontier(&self, below: &mut Frontier) -> Result<(), Error> {
        let Connectors { above, sets, .. } = self.connectors;
        let mut own = [0; MAX_COATOMS];
        let mut count = sets.len();
        for (own, &loners) in own.iter_mut().zip(&self.loners[..above.points]) {
            *own = (((1u32 << loners) - 1) << count) as PointSet;
            count += loners as usize;
        }
        let mut under = own;
        sets.iter().enumerate().for_each(|(i, &set)| points(set).for_each(|v| under[v] |= 1 << i));

        below.points = count;
        below.shadows.clear();
        let mut add = |shadow: PointSet| {
            if has_several(shadow) && shadow != all_points(count) {
                below.shadows.push(shadow);
            }
        };
        under[..above.points].iter().for_each(|&shadow| add(shadow));
        for &higher in &above.shadows {
            add(points(higher).fold(0, |all, v| all | under[v]));
        }
        below.shadows.sort_unstable();
        below.shadows.dedup();
        self.symmetry(&own, below);
        (below.shadows.len() <= MOST_SHADOWS)
            .then_some(())
            .ok_or(Error::OutOfReach("some levels have too many elements above them"))
    }

    /// `own` has the loners of each point.
    #[inline]
    fn symmetry(&self, own: &[PointSet; MAX_COATOMS], below: &mut Frontier) {
        let Connectors { above, sets, cells, cosets, .. } = self.connectors;
        let symmetry = &mut below.symmetry;
        // What a permutation of the points does to this level.
        let induced = |g: &Permutation| {
            let mut images: [u8; MAX_COATOMS] = std::array::from_fn(|v| v as u8);
            for (image, set) in images.iter_mut().zip(sets.iter().map(|&set| g.image_of_set(set))) {
                *image =
                    sets.iter().position(|&other| other == set).expect("g keeps the connectors")
                        as u8;
            }
            for v in 0..above.points {
                points(own[v])
                    .zip(points(own[g.image(v)]))
                    .for_each(|(from, to)| images[from] = to as u8);
            }
            Permutation::from_images(&images).expect("g keeps the numbers of loners")
        };
        let keeps_loners =
            |g: &&Permutation| (0..above.points).all(|v| self.loners[g.image(v)] == self.loners[v]);
        symmetry.cosets.clear();
        symmetry.cosets.push(Permutation::IDENTITY);
        symmetry.cosets.extend(cosets[1..].iter().filter(keeps_loners).map(induced));
        symmetry.twins = Cells::default();
        own[..above.points].iter().for_each(|&loners| symmetry.twins.push(loners));
        for &cell in cells.sets() {
            // The only loners of twins are twins. With more each, twins swap whole classes.
            symmetry.twins.push(
                points(cell).filter(|&v| self.loners[v] == 1).fold(0, |class, v| class | own[v]),
            );
            for v in points(cell).filter(|&v| self.loners[v] > 1) {
                let known = symmetry.cosets.len();
                for u in points(cell & all_points(v)).filter(|&u| self.loners[u] == self.loners[v])
                {
                    let swap = induced(&Permutation::transposition(u, v));
                    (0..known).for_each(|i| symmetry.cosets.push(symmetry.cosets[i].then(&swap)));
                }
            }
        }
        symmetry.tidy(below.points);
    }
}
