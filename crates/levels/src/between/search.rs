//! The choice of the columns, a cycle of h at a time, and the product that each whole choice adds.
//!
//! No bound on the terms is known that fits machine words, so each sum and each product is checked.

use rank3_core::{Permutation, PointSet, all_points, points, size};

use super::columns::{Columns, Series};
use super::ties::Ties;
use super::underside::{Cycle, Element, MOST_COPOINTS, MOST_LOW_ELEMENTS, Underside};
use crate::bits::Bits;
use crate::error::{Error, Result, plus_product};

/// Adds to `sum`, so many `times`, the levels that `g` fixes together with the h of each of `undersides`.
pub(super) fn add_fixed<const W: usize>(
    columns: &mut Columns<'_, W>,
    g: Permutation,
    undersides: &[Underside],
    times: u64,
    sum: &mut [u128],
) -> Result<()> {
    let ties = &Ties::new(columns.twins, &g);
    let bare = all_points(columns.upper.points());
    let product = &mut vec![0; sum.len()];
    for underside in undersides {
        let mut powers = [0; MOST_COPOINTS];
        for (power, cycle) in powers.iter_mut().zip(&underside.cycles) {
            *power = columns.number_of((1..cycle.length).fold(g, |power, _| power.then(&g)));
        }
        let times = plus_product(0, times, underside.times)?;
        let chosen = [0; MOST_LOW_ELEMENTS];
        let mut search =
            Search { columns, g, ties, underside, powers, chosen, times, sum, product };
        search.choose(
            0,
            SoFar { bare, tied: ties.at_first, tied_copoints: underside.ties.at_first },
        )?;
    }
    Ok(())
}

struct Search<'a, 'c, const W: usize> {
    columns: &'a mut Columns<'c, W>,
    g: Permutation,
    ties: &'a Ties,
    underside: &'a Underside,
    /// For each cycle of h, the power of g that goes round it once.
    powers: [usize; MOST_COPOINTS],
    /// The column of each element that has one so far.
    chosen: [usize; MOST_LOW_ELEMENTS],
    times: u64,
    sum: &'a mut [u128],
    /// Room for as many terms.
    product: &'a mut [u64],
}

/// What the columns so far leave.
#[derive(Clone, Copy)]
struct SoFar {
    /// The points in none of them.
    bare: PointSet,
    /// A column takes a tied point only with the twin before it, and they stay tied if it takes both or none.
    tied: PointSet,
    /// A tied copoint has no larger column than the twin before it, and stays tied if it has no smaller one.
    tied_copoints: PointSet,
}

impl<const W: usize> Search<'_, '_, W> {
    /// Goes through all choices for the cycles from `next` on.
    fn choose(&mut self, next: usize, so_far: SoFar) -> Result<()> {
        let cycle = &self.underside.cycles[next];
        let is_last = next + 1 == self.underside.cycles.len();
        let is_tied = so_far.tied_copoints >> cycle.first & 1 == 1;
        let size_of_twin =
            is_tied.then(|| size(self.points_above(self.underside.ties.before[cycle.first])));
        for column in self.candidates(next, so_far, size_of_twin) {
            let bare = so_far.bare & !self.place(cycle, column);
            if (is_last && bare != 0) || !self.is_allowed(cycle) {
                continue;
            }
            let column = self.points_above(cycle.first);
            let is_parted = size_of_twin.is_some_and(|twin| size(column) < twin);
            let so_far = SoFar {
                bare,
                tied: self.ties.after(so_far.tied, column),
                tied_copoints: so_far.tied_copoints ^ PointSet::from(is_parted) << cycle.first,
            };
            if is_last { self.add_product(so_far)? } else { self.choose(next + 1, so_far)? }
        }
        Ok(())
    }

    #[inline(always)]
    fn points_above(&self, element: usize) -> PointSet {
        self.columns.sets[self.chosen[element]].points
    }

    /// The columns that the first copoint of the cycle `next` may have, and some that will be refused.
    #[inline(always)]
    fn candidates(&self, next: usize, so_far: SoFar, most_points: Option<usize>) -> Bits<W> {
        let Columns { at, against, touching, up_to_size, .. } = &*self.columns;
        let cycle = &self.underside.cycles[next];
        let mut candidates = self.columns.fixed_by(self.powers[next]);
        if let Some(most) = most_points {
            candidates = candidates & up_to_size[most];
        }
        for v in points(so_far.tied) {
            candidates = candidates - (at[v] - at[self.ties.before[v]]);
        }
        for &other in &cycle.apart {
            candidates = candidates - against[self.chosen[other]];
        }
        // The rest only saves time.
        for &other in &cycle.together {
            candidates = candidates & touching[self.chosen[other]];
        }
        if next + 1 == self.underside.cycles.len() && cycle.length == 1 {
            candidates = points(so_far.bare).fold(candidates, |covering, v| covering & at[v]);
        }
        candidates
    }

    /// Gives the first copoint of `cycle` this `column`, and the others its images. Says which points they have.
    #[inline(always)]
    fn place(&mut self, cycle: &Cycle, mut column: usize) -> PointSet {
        let mut copoint = cycle.first;
        self.chosen[copoint] = column;
        let mut covered = self.points_above(copoint);
        for _ in 1..cycle.length {
            column = self.columns.graph.image(column, &self.g);
            copoint = self.underside.h.image(copoint);
            self.chosen[copoint] = column;
            covered |= self.points_above(copoint);
        }
        covered
    }

    /// Derives the columns that are due with `cycle`, and tests the conditions of the lemma that are.
    #[inline(always)]
    fn is_allowed(&mut self, cycle: &Cycle) -> bool {
        for &(number, element) in &cycle.derived {
            let column = match element {
                Element::Coshadow(copoints) => {
                    points(copoints).fold(0, |any, q| any | self.points_above(q))
                }
                Element::Join(copoints) => {
                    points(copoints).fold(PointSet::MAX, |all, q| all & self.points_above(q))
                }
            };
            let Some(admissible) = self.columns.graph.number(column) else { return false };
            self.chosen[number] = admissible;
        }
        let up = |element: usize| self.columns.sets[self.chosen[element]].up;
        cycle.pairs.iter().all(|&([one, other], bound)| match bound {
            Some(bound) => up(one) & up(other) == up(bound),
            None => self.columns.upper.has_least_or_none(up(one) & up(other)),
        })
    }

    /// Adds the series of all levels that have these joins, and give these columns.
    fn add_product(&mut self, so_far: SoFar) -> Result<()> {
        let cycles = &self.underside.cycles;
        let mut factors = [Series::default(); MOST_COPOINTS];
        let mut lowest = self.underside.joins;
        for (i, cycle) in cycles.iter().enumerate() {
            factors[i] = self.above_only(cycle, self.powers[i])?;
            lowest += cycle.length * factors[i].lowest;
            if lowest >= self.sum.len() {
                return Ok(());
            }
        }
        let sum = &mut self.sum[lowest..];
        let product = &mut self.product[..sum.len()];
        product.fill(0);
        for (term, &first) in
            product.iter_mut().step_by(cycles[0].length).zip(self.columns.terms(factors[0]))
        {
            *term = first;
        }
        for (&factor, cycle) in factors.iter().zip(cycles).skip(1) {
            multiply(product, self.columns.terms(factor), cycle.length)?;
        }
        let times = plus_product(0, self.times, self.ties.choices(so_far.tied))?;
        let times = plus_product(0, times, self.underside.ties.choices(so_far.tied_copoints))?;
        for (sum, &mut term) in sum.iter_mut().zip(product) {
            *sum = sum.checked_add(u128::from(times) * u128::from(term)).ok_or(Error::TOO_LARGE)?;
        }
        Ok(())
    }

    /// The series of the elements that are above the first copoint of `cycle`, and above no other.
    #[inline(always)]
    fn above_only(&mut self, cycle: &Cycle, power: usize) -> Result<Series> {
        let against = |&other: &usize| self.columns.against[self.chosen[other]];
        let barred = cycle.beside.iter().map(against).fold(Bits::EMPTY, |all, some| all | some);
        let bare = cycle
            .joins
            .iter()
            .fold(self.points_above(cycle.first), |bare, &join| bare & !self.points_above(join));
        self.columns.series(power, self.chosen[cycle.first], barred, bare)
    }
}

/// Multiplies `product` by the series in y^`step` that has these `terms`.
#[inline(always)]
fn multiply(product: &mut [u64], terms: &[u64], step: usize) -> Result<()> {
    for degree in (0..product.len()).rev() {
        let mut sum = 0;
        let mut earlier = degree;
        for &term in terms {
            sum = plus_product(sum, product[earlier], term)?;
            let Some(next) = earlier.checked_sub(step) else { break };
            earlier = next;
        }
        product[degree] = sum;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rank3_core::Cancellation;

    use super::*;
    use crate::{Between, Upper};

    #[test]
    fn a_product_of_series_does_not_wrap() {
        assert_eq!(multiply(&mut [1 << 32], &[1 << 32], 1), Err(Error::TOO_LARGE));
        assert_eq!(multiply(&mut [1 << 63, 1 << 63], &[1, 1], 1), Err(Error::TOO_LARGE));
    }

    /// Below so many points that are all twins, with only the bottom under the level.
    fn fixed(points: usize, most: usize, symmetries: &[u64], times: u64) -> Result<Vec<u128>> {
        let upper = &Upper::antichain(points);
        let symmetries = &Vec::from_iter(symmetries.iter().map(|&n| (Permutation::IDENTITY, n)));
        let undersides = &[Underside::new(1, &[], &[], &[], Permutation::IDENTITY, times)];
        Between { upper, twins: &[all_points(points)], symmetries, undersides, most }
            .fixed(upper.connectors(), &Cancellation::new())
    }

    #[test]
    fn neither_does_a_weight_or_a_sum() {
        assert_eq!(fixed(2, 2, &[1 << 32], 1 << 32), Err(Error::TOO_LARGE));
        assert_eq!(fixed(10, 20, &[1], 1), Err(Error::TOO_LARGE));
    }
}
