//! The numbers of lattices with given level sizes, for every size of the last level at once.

use std::collections::BTreeMap;
use std::sync::Arc;

use rank3_core::{CycleType, FractionSum, Part, factorial};

use crate::by_sizes::BySizes;
use crate::error::Error;
use crate::known::{Known, MOST_BYTES_KNOWN};
use crate::plain::{Frontier, LastLevel, Plain};
use crate::watch::Watch;

/// About what it takes to remember the series below one frontier.
pub(crate) const BYTES_OF_SERIES: u64 = 1400;

/// The series below a frontier, times the factorial of its points: a numerator for each cycle type.
type Numerators = Arc<[(CycleType, Vec<u128>)]>;

/// The last round of a count whose last size is open.
pub struct ByLastSize<'a> {
    count: &'a BySizes<Plain>,
    known: Known<Numerators>,
}

impl<'a> ByLastSize<'a> {
    /// For a `count` that is gathered.
    pub fn new(count: &'a BySizes<Plain>) -> Self {
        assert!(count.is_gathered(), "all other levels come first");
        Self { count, known: Known::new(BYTES_OF_SERIES, count.most_bytes.min(MOST_BYTES_KNOWN)) }
    }

    /// The series that one part adds, times the factorial of the last size but one.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<FractionSum, Error> {
        let mut last_level = LastLevel::new(watch.cancellation());
        let mut key = Vec::new();
        let mut series = FractionSum::default();
        self.count.each_branch(part, watch, |walk, count| {
            let mut polynomials = BTreeMap::<CycleType, Vec<u128>>::new();
            walk.each_frontier(|below| {
                let known =
                    self.known.get_or(below, &mut key, || numerators(&mut last_level, below))?;
                for (cycle_type, numerator) in known.iter() {
                    let sum = polynomials.entry(*cycle_type).or_default();
                    sum.resize(sum.len().max(numerator.len()), 0);
                    // Terms of 85 bits leave room for more levels than can be listed.
                    sum.iter_mut().zip(numerator).for_each(|(sum, term)| *sum += term);
                }
                Ok(())
            })?;
            for (cycle_type, polynomial) in polynomials {
                let polynomial = Vec::from_iter(polynomial.iter().map(|&term| term * count));
                series.add(cycle_type.lengths().collect(), &polynomial);
            }
            Ok(())
        })?;
        Ok(series)
    }
}

/// Burnside's sum for the last level, with n!/|G| in place of 1/|G| for n points and the group G. That
/// keeps it whole, and the same factor serves all frontiers. Whoever adds up the parts divides by n!, and
/// checks that this leaves no remainder.
fn numerators(last_level: &mut LastLevel, frontier: &Frontier) -> Result<Numerators, Error> {
    let order = frontier.symmetry.group(frontier.points).order();
    let labellings = factorial(frontier.points) / order;
    let mut numerators = Vec::new();
    last_level.each_polynomial(frontier, |cycle_type, symmetries, polynomial| {
        // At most 10!, which has 22 bits. A term has 63.
        let multiplier = u128::from(symmetries * labellings);
        let numerator = polynomial.iter().map(|&term| multiplier * u128::from(term));
        numerators.push((cycle_type, numerator.collect()));
    })?;
    Ok(numerators.into())
}
