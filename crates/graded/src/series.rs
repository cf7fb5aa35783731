//! The numbers of lattices with given level sizes, for every size of the last level at once.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;
use rank3_core::{CycleType, FractionSum, Part, Watch, factorial};
use rank3_levels::Counter;

use crate::by_sizes::BySizes;
use crate::error::{Error, Result};
use crate::frontier::Words;
use crate::known::Known;
use crate::plain::{Burnside, Frontier};
use crate::rule::Rule;

/// About what it takes to remember the series below one frontier.
pub(crate) const BYTES_OF_SERIES: u64 = 1400;

/// The series below a frontier, times the factorial of its points: a numerator for each cycle type.
type Numerators = Arc<[(CycleType, Vec<u128>)]>;

/// The last round of a count whose last size is open.
pub struct ByLastSize<'a> {
    count: &'a BySizes,
    known: Known<Numerators>,
}

impl<'a> ByLastSize<'a> {
    /// For a `count` without a class that is gathered.
    pub fn new(count: &'a BySizes) -> Self {
        assert!(count.is_gathered(), "all other levels come first");
        assert_eq!(count.rule, Rule::Plain, "a class has no series");
        Self { count, known: count.known(BYTES_OF_SERIES) }
    }

    /// The series that one part adds, times the factorial of the last size but one.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<FractionSum> {
        let mut counter = Counter::new(watch.cancellation().clone());
        let mut series = FractionSum::default();
        let add = |below: &Words, _: &BigUint, sums: &mut BTreeMap<CycleType, Vec<u128>>| {
            let known = self.known.get_or(below, || numerators(&mut counter, below))?;
            for (cycle_type, numerator) in known.iter() {
                let sum = sums.entry(*cycle_type).or_default();
                sum.resize(sum.len().max(numerator.len()), 0);
                for (sum, &term) in sum.iter_mut().zip(numerator) {
                    *sum = sum.checked_add(term).ok_or(Error::TOO_LARGE)?;
                }
            }
            Ok(())
        };
        self.count.each_branch(part, watch, add, |sums, count| {
            for (cycle_type, sum) in sums {
                let polynomial = Vec::from_iter(sum.iter().map(|&term| term * count));
                series.add(cycle_type.lengths().collect(), &polynomial);
            }
        })?;
        Ok(series)
    }
}

/// Burnside's sum for the last level, with n!/|G| in place of 1/|G| for n points and the group G. That
/// keeps it whole, and the same factor serves all frontiers. Whoever adds up the parts divides by n!, and
/// checks that this leaves no remainder.
fn numerators(counter: &mut Counter, frontier: &Words) -> Result<Numerators> {
    let frontier = Frontier::of(frontier);
    let burnside = Burnside::of(&frontier);
    let labellings = factorial(frontier.points) / burnside.order();
    let mut numerators = Vec::new();
    burnside.each_polynomial(counter, |class, polynomial| {
        let (g, conjugates) = burnside.classes[class];
        // At most 10!, which has 22 bits. A term has 63.
        let multiplier = u128::from(conjugates * labellings);
        let numerator = polynomial.iter().map(|&term| multiplier * u128::from(term));
        numerators.push((g.cycle_type(frontier.points), numerator.collect()));
    })?;
    Ok(numerators.into())
}
