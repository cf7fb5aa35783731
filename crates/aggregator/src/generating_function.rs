//! The generating function of a sequence of counts, and how each method arrives at it.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use rank3_core::{Census, Class, CycleType, Error, FixedGraphs, FractionSum, Result, factorial};

use crate::open_sizes::OpenSizes;
use crate::series::Series;
use crate::series::polynomial::add_multiple;

/// c! times a sum of cycle indices, each times a power of x: a polynomial for each cycle type.
pub(crate) type CycleSum = BTreeMap<CycleType, Vec<BigInt>>;

pub(crate) fn sum_of_census(census: &Census, exponent: impl Fn(&Class<'_>) -> usize) -> CycleSum {
    let mut sum = CycleSum::new();
    let permutations = factorial(census.coatoms().unwrap_or(0));
    for class in census.classes() {
        let labelled = BigInt::from(class.graphs) * (permutations / class.cycle_index.order());
        for &(cycle_type, elements) in class.cycle_index.terms() {
            let polynomial = sum.entry(cycle_type).or_default();
            add_multiple(polynomial, &[elements.into()], &labelled, exponent(&class));
        }
    }
    sum
}

pub(crate) fn sum_of_fixed(fixed: &FixedGraphs) -> CycleSum {
    let mut sum = CycleSum::new();
    for (cycle_type, f) in fixed.polynomials() {
        let weight = cycle_type.class_size();
        sum.insert(cycle_type, f.iter().map(|count| BigInt::from(count * weight)).collect());
    }
    sum
}

/// The counts of one sequence, such as R(c,a) for one c and every a. Two are equal if they are
/// of the same sequence and all their counts are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratingFunction {
    sizes: OpenSizes,
    series: Series,
}

/// Burnside's `sum` over c!, with each cycle of length k standing for 1/(1-x^k).
fn averaged(coatoms: usize, sum: CycleSum) -> Result<Series> {
    let terms = sum.into_iter().map(|(cycle_type, p)| (cycle_type.lengths().collect(), p));
    Series::average(terms.collect(), &factorial(coatoms).into())
        .ok_or_else(|| Error::self_check("Burnside's sum is not divisible by c!"))
}

/// U(c,a) by a, from the direct method's polynomials: as R(c,a), but a coatom may cover nothing.
pub fn with_bare_coatoms(fixed: &FixedGraphs) -> Result<Series> {
    averaged(fixed.coatoms(), sum_of_fixed(fixed))
}

impl GeneratingFunction {
    /// No term of `series` may be negative.
    pub fn new(sizes: OpenSizes, series: Series) -> Self {
        Self { sizes, series }
    }

    /// What the graphs of `census` contribute: R(c,a) if they are all the connection graphs.
    pub fn from_census(census: &Census) -> Result<Self> {
        let coatoms =
            census.coatoms().ok_or_else(|| Error::input("there are no graphs to count"))?;
        let sum = sum_of_census(census, |class| class.connectors + class.isolated);
        Ok(Self::new(OpenSizes::new([coatoms], []), averaged(coatoms, sum)?))
    }

    /// R(c,a) = U(c,a) - U(c-1,a), from those two [`with_bare_coatoms`]. The latter counts those that have a bare one.
    pub fn without_bare_coatoms(coatoms: usize, all: &Series, one_fewer: &Series) -> Self {
        Self::new(OpenSizes::new([coatoms], []), all.minus(one_fewer))
    }

    /// R(c,m,a) by m, from the sum of `parts`, which have all the relations for this c and a.
    pub fn from_relations(coatoms: usize, atoms: usize, parts: &[FractionSum]) -> Result<Self> {
        let labellings = BigInt::from(factorial(coatoms)) * factorial(atoms);
        let series = Series::average_of_parts(parts, &labellings).ok_or_else(|| {
            Error::self_check("the sum over the relations is not divisible by c! a!")
        })?;
        Ok(Self::new(OpenSizes::new([coatoms], [atoms]), series))
    }

    pub fn sizes(&self) -> &OpenSizes {
        &self.sizes
    }

    /// The number of coatoms, c, or 0 if that is the open size or beyond a word.
    pub fn coatoms(&self) -> usize {
        self.sizes.above().first().and_then(|size| size.try_into().ok()).unwrap_or(0)
    }

    /// The function itself, with its numerator, denominator and recurrence.
    pub fn series(&self) -> &Series {
        &self.series
    }

    /// The counts for the sizes 0, 1, and so on without end, at a few additions each and in constant memory.
    pub fn counts(&self) -> Box<dyn Iterator<Item = BigUint> + Send + Sync> {
        let natural = |count: BigInt| count.try_into().expect("no count is negative");
        Box::new(self.series.terms().map(natural))
    }
}

/// Checks R(c,a) = R(a,c) for every two of `functions`.
pub fn check_duality(functions: &[GeneratingFunction]) -> Result<()> {
    let most = functions.iter().map(GeneratingFunction::coatoms).max().unwrap_or(0);
    let rows: Vec<(usize, Vec<BigUint>)> =
        functions.iter().map(|f| (f.coatoms(), f.counts().take(most + 1).collect())).collect();
    for (c, row) in &rows {
        if let Some((a, _)) = rows.iter().find(|(a, column)| row[*a] != column[*c]) {
            return Err(Error::self_check(format!("R({c},{a}) is not R({a},{c})")));
        }
    }
    Ok(())
}
