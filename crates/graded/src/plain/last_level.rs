//! The number of last levels below a frontier, and one of them at random, by whichever way is quickest.

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, CycleType};
use rank3_levels::{Counter, divide_by_cycle};

use super::fixed_levels::{Changes, FixedLevels, with_loners};
use super::frontier::Frontier;
use super::orderly::Orderly;
use super::two_atoms;
use crate::error::Error;
use crate::lots::Lots;
use crate::rule::{Atoms, Follow, Guide, LastLevels, everywhere};

/// Below more points, a series takes too long.
pub(crate) const MOST_POINTS_OF_SERIES: usize = 10;
/// Up to here the last level is counted in machine words. Beyond, it takes the whole series, or big numbers.
pub const FEW_ATOMS: usize = 32;
/// A level that is so much narrower than the one above has few forms, and they are soon listed.
const LISTED_IF_FEWER_BY: usize = 4;

pub struct LastLevel {
    counter: Counter,
    orderly: Orderly,
    /// By the size of the level.
    counts: Vec<u128>,
    /// Room to work in.
    series: Vec<u128>,
    changes: Changes,
    cancellation: Cancellation,
}

fn is_listed(points: usize, atoms: usize) -> bool {
    points > MOST_POINTS_OF_SERIES || atoms + LISTED_IF_FEWER_BY <= points
}

/// The last step of Burnside's lemma, which is also its check.
pub(super) fn divide_by_order(sums: &mut [u128], order: u64) -> Result<(), Error> {
    let order = u128::from(order);
    for sum in sums {
        let mean = *sum / order;
        if mean * order != *sum {
            return Err(Error::NOT_DIVISIBLE);
        }
        *sum = mean;
    }
    Ok(())
}

impl LastLevel {
    pub(crate) fn new(cancellation: &Cancellation) -> Self {
        Self {
            counter: Counter::new(cancellation.clone()),
            orderly: Orderly::default(),
            counts: Vec::new(),
            series: Vec::new(),
            changes: Changes::default(),
            cancellation: cancellation.clone(),
        }
    }

    /// Hands `visit` each class of conjugate symmetries g of `frontier`: their cycle type, their number,
    /// and the coefficients of their polynomial B_g. Gives the order of the group.
    ///
    /// The crate `levels` finds B_g, by the recurrence in `docs/levels.md`. It is told the twins only so
    /// that it can recognise a subproblem after they are permuted.
    pub(crate) fn each_polynomial(
        &mut self,
        frontier: &Frontier,
        mut visit: impl FnMut(CycleType, u64, &[u64]),
    ) -> Result<u64, Error> {
        let upper = frontier.upper()?;
        let connectors = upper.connectors();
        let twins = frontier.symmetry.twins.classes();
        let conjugates = frontier.symmetry.group(frontier.points).conjugacy_classes();
        let symmetries = conjugates.iter().map(|&(g, _)| g);
        self.counter.fixed_below(&upper, &connectors, twins, symmetries, |i, polynomial| {
            let (g, number) = conjugates[i];
            visit(g.cycle_type(frontier.points), number, polynomial);
        })?;
        Ok(conjugates.iter().map(|&(_, number)| number).sum())
    }

    /// Burnside's lemma: the mean over the symmetries g of B_g(y) / the product of 1 - y^length over the
    /// cycles of g.
    ///
    /// The sums fit 128 bits. A coefficient of B_g has 63, and a group on 10 points 22; placing the
    /// loners of up to 32 elements on those points adds 31.
    fn average(&mut self, frontier: &Frontier) -> Result<(), Error> {
        debug_assert!(frontier.points <= MOST_POINTS_OF_SERIES);
        let mut counts = std::mem::take(&mut self.counts);
        let mut series = std::mem::take(&mut self.series);
        let order = self.each_polynomial(frontier, |cycle_type, symmetries, polynomial| {
            series.clear();
            series.extend(polynomial.iter().map(|&term| u128::from(term) * u128::from(symmetries)));
            series.resize(counts.len(), 0);
            cycle_type.lengths().for_each(|length| divide_by_cycle(&mut series, length));
            counts.iter_mut().zip(&series).for_each(|(count, term)| *count += term);
        })?;
        divide_by_order(&mut counts, order)?;
        self.counts = counts;
        self.series = series;
        Ok(())
    }

    /// Lists the levels until each draw has met its own.
    fn draw_from_list(
        &mut self,
        frontier: &Frontier,
        atoms: usize,
        chances: &mut [Chance],
    ) -> Result<Vec<Atoms>, Error> {
        let mut drawn = vec![Atoms::new(); chances.len()];
        let mut lots = Lots::new(&self.count(frontier, atoms)?.into(), chances);
        let one = BigUint::from(1u8);
        Lots::all_drawn(self.orderly.some_sets(
            frontier,
            atoms,
            &self.cancellation,
            everywhere(),
            |set| {
                set.each_level(atoms, &mut |level| {
                    for draw in lots.pass(&one) {
                        let loners = level.loners.map(|loners| loners as usize);
                        drawn[draw] = with_loners(set.connectors, &loners);
                    }
                    lots.go_on()
                })
            },
        ))?;
        Ok(drawn)
    }
}

impl LastLevels<Frontier> for LastLevel {
    fn counts(&mut self, frontier: &Frontier, most: usize) -> Result<&[u128], Error> {
        if most != 2 && is_listed(frontier.points, most) {
            return self.searched(frontier, most, everywhere());
        }
        self.counts.clear();
        self.counts.resize(most + 1, 0);
        if most == 2 {
            // A single atom lies under all points.
            self.counts[1] = 1;
            self.counts[2] = two_atoms::count(frontier).into();
        } else {
            self.average(frontier)?;
        }
        Ok(&self.counts)
    }

    /// It lists them.
    fn searched(
        &mut self,
        frontier: &Frontier,
        most: usize,
        guide: Guide<impl Follow>,
    ) -> Result<&[u128], Error> {
        self.counts.clear();
        self.counts.resize(most + 1, 0);
        self.orderly.some_sets(frontier, most, &self.cancellation, guide, |set| {
            for size in set.smallest_size()..=most {
                set.each_level(size, &mut |_| {
                    self.counts[size] += 1;
                    Ok::<_, Error>(())
                })?;
            }
            Ok::<_, Error>(())
        })?;
        Ok(&self.counts)
    }

    fn big_count(&mut self, frontier: &Frontier, atoms: usize) -> Result<BigUint, Error> {
        if atoms <= FEW_ATOMS {
            return Ok(self.count(frontier, atoms)?.into());
        }
        FixedLevels::new(&mut self.counter, &mut self.changes, frontier, atoms)?.orbits()
    }

    fn draw(
        &mut self,
        frontier: &Frontier,
        atoms: usize,
        chances: &mut [Chance],
    ) -> Result<Vec<Atoms>, Error> {
        if atoms == 2 || is_listed(frontier.points, atoms) {
            return self.draw_from_list(frontier, atoms, chances);
        }
        FixedLevels::new(&mut self.counter, &mut self.changes, frontier, atoms)?.draw(chances)
    }

    fn work(&self) -> u64 {
        self.counter.work()
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::plain::level::ConnectorSet;
    use crate::rule::Frontier as _;

    /// That of each level of this `size`.
    fn frontiers_below(above: &Frontier, size: usize) -> Vec<Frontier> {
        let mut below = Vec::new();
        let keep = |set: &ConnectorSet<'_>| {
            set.each_level(size, &mut |level| {
                below.push(Frontier::default());
                level.next_frontier(below.last_mut().unwrap())
            })
        };
        Orderly::default()
            .some_sets(above, size, &Cancellation::new(), everywhere(), keep)
            .unwrap();
        below
    }

    /// Each frontier below the first of `sizes` and levels of the others.
    pub(crate) fn frontiers(sizes: &[usize]) -> Vec<Frontier> {
        sizes[1..].iter().fold(vec![Frontier::first(sizes[0])], |frontiers, &size| {
            frontiers.iter().flat_map(|above| frontiers_below(above, size)).collect()
        })
    }

    /// `docs/levels.md` works this out by hand.
    #[test]
    fn the_example_of_the_manual_is_as_told() {
        let mut frontier = Frontier::first(3);
        frontier.shadows = vec![0b011, 0b110];
        frontier.symmetry = crate::plain::symmetry::Symmetry::of_twins(&[0b101]);
        let mut last = LastLevel::new(&Cancellation::new());
        let mut polynomials = Vec::new();
        last.each_polynomial(&frontier, |_, _, b| polynomials.push(b.to_vec())).unwrap();
        assert_eq!(polynomials, [[0, 1, 3, 1], [0, 1, 1, 1]]);
        assert_eq!(last.counts(&frontier, 3).unwrap(), [0, 1, 4, 10]);
        assert_eq!(last.counts(&frontier, 2).unwrap(), [0, 1, 4]);
    }

    #[test]
    fn listing_burnside_and_the_way_for_two_atoms_agree() {
        let mut last = LastLevel::new(&Cancellation::new());
        for sizes in
            [&[1][..], &[7], &[4, 6], &[6, 5], &[2, 3, 7], &[3, 4, 5], &[2, 3, 4, 4], &[3, 1, 3]]
        {
            for mut frontier in frontiers(sizes) {
                last.searched(&frontier, 5, everywhere()).unwrap();
                let listed = std::mem::replace(&mut last.counts, vec![0; 6]);
                frontier.normalise();
                last.average(&frontier).unwrap();
                assert_eq!(listed, last.counts, "{frontier:?}");
                assert_eq!(listed[2], two_atoms::count(&frontier).into(), "{frontier:?}");
            }
        }
    }
}
