//! The number of last levels below a frontier, by whichever way is quickest.

use rank3_core::{Cancellation, CycleType};
use rank3_levels::Counter;

use crate::error::Error;
use crate::frontier::Frontier;
use crate::orderly::Orderly;
use crate::two_atoms;

/// Below more points, a series takes too long.
pub(crate) const MOST_POINTS_OF_SERIES: usize = 10;
/// A level that is so much narrower than the one above has few forms, and they are soon listed.
const LISTED_IF_FEWER_BY: usize = 4;

pub(crate) struct LastLevel {
    counter: Counter,
    orderly: Orderly,
    counts: Vec<u128>,
    series: Vec<u128>,
    cancellation: Cancellation,
}

impl LastLevel {
    pub(crate) fn new(cancellation: &Cancellation) -> Self {
        let (orderly, counts, series) = Default::default();
        Self {
            counter: Counter::new(cancellation.clone()),
            orderly,
            counts,
            series,
            cancellation: cancellation.clone(),
        }
    }

    /// Hands `visit` a cycle type, a number of symmetries and their B_g, for all symmetries of `frontier`.
    /// Gives the order of its group.
    pub(crate) fn each_polynomial(
        &mut self,
        frontier: &Frontier,
        mut visit: impl FnMut(CycleType, u64, &[u64]),
    ) -> Result<u64, Error> {
        let upper = frontier.upper()?;
        let classes = frontier.symmetry.group(frontier.points).classes();
        let twins = frontier.symmetry.twins.sets();
        let symmetries = classes.iter().map(|class| class.0);
        self.counter.fixed_below(
            &upper,
            &upper.connectors(),
            twins,
            symmetries,
            |i, polynomial| {
                visit(classes[i].0.cycle_type(frontier.points), classes[i].1, polynomial)
            },
        )?;
        Ok(classes.iter().map(|class| class.1).sum())
    }

    /// The number of last levels of this size.
    pub(crate) fn count(&mut self, frontier: &Frontier, atoms: usize) -> Result<u128, Error> {
        // The way for two atoms gives no other size.
        Ok(self.counts(frontier, if atoms == 1 { 3 } else { atoms })?[atoms])
    }

    /// The numbers of last levels by their size, up to `most`. They hold from the size 2 on.
    pub(crate) fn counts(&mut self, frontier: &Frontier, most: usize) -> Result<&[u128], Error> {
        self.counts.clear();
        self.counts.resize(most + 1, 0);
        match (frontier.points, most) {
            (_, 2) => self.counts[2] = two_atoms::count(frontier).into(),
            (points, _)
                if points > MOST_POINTS_OF_SERIES || most + LISTED_IF_FEWER_BY <= points =>
            {
                self.list(frontier, most)?
            }
            _ => self.average(frontier)?,
        }
        Ok(&self.counts)
    }

    fn list(&mut self, frontier: &Frontier, most: usize) -> Result<(), Error> {
        self.orderly.each_set(frontier, most, &self.cancellation, |connectors| {
            (connectors.least_size()..=most).try_for_each(|size| {
                connectors.each_level(size, &mut |_| {
                    self.counts[size] += 1;
                    Ok(())
                })
            })
        })
    }

    /// Burnside's lemma. A coefficient of B_g has 63 bits, and a group 22; the loners of up to 32
    /// elements on 10 points add 31.
    fn average(&mut self, frontier: &Frontier) -> Result<(), Error> {
        let mut counts = std::mem::take(&mut self.counts);
        let mut series = std::mem::take(&mut self.series);
        let order = self.each_polynomial(frontier, |cycle_type, symmetries, polynomial| {
            series.clear();
            series.extend(polynomial.iter().map(|&term| u128::from(term) * u128::from(symmetries)));
            series.resize(counts.len(), 0);
            for length in cycle_type.lengths() {
                (length..series.len()).for_each(|i| series[i] += series[i - length]);
            }
            counts.iter_mut().zip(&series).for_each(|(count, term)| *count += term);
        })?;
        for count in &mut counts {
            let quotient = *count / u128::from(order);
            if std::mem::replace(count, quotient) != quotient * u128::from(order) {
                return Err(Error::Inconsistent(
                    "Burnside's sum is not divisible by the order of the group",
                ));
            }
        }
        self.counts = counts;
        self.series = series;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each frontier below the first of `sizes` and levels of the others.
    fn frontiers(sizes: &[usize]) -> Vec<Frontier> {
        sizes[1..].iter().fold(vec![Frontier::first(sizes[0])], |frontiers, &size| {
            let mut below = Vec::new();
            for above in &frontiers {
                let keep = |level: crate::level::Level<'_>| {
                    below.push(Frontier::default());
                    level.frontier(below.last_mut().unwrap())
                };
                Orderly::default().each_level(above, size, &Cancellation::new(), keep).unwrap();
            }
            below
        })
    }

    #[test]
    fn listing_burnside_and_colouring_agree() {
        let mut last = LastLevel::new(&Cancellation::new());
        for sizes in
            [&[1][..], &[7], &[4, 6], &[6, 5], &[2, 3, 7], &[3, 4, 5], &[2, 3, 4, 4], &[3, 1, 3]]
        {
            for mut frontier in frontiers(sizes) {
                last.counts = vec![0; 6];
                last.list(&frontier, 5).unwrap();
                let listed = std::mem::replace(&mut last.counts, vec![0; 6]);
                frontier.normalise();
                last.average(&frontier).unwrap();
                assert_eq!(listed, last.counts, "{frontier:?}");
                assert_eq!(listed[2], two_atoms::count(&frontier).into(), "{frontier:?}");
            }
        }
    }
}
