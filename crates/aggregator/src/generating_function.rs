//! The generating function of a sequence of counts, and how each method arrives at it.

use num_bigint::{BigInt, BigUint};
use rank3_core::{Census, Error, FixedGraphs, FractionSum, factorial};

use crate::burnside::{CycleSum, sum_of_census, sum_of_fixed};
use crate::open_sizes::OpenSizes;
use crate::series::Series;

/// The counts of one sequence, such as R(c,a) for one c and every a. Two are equal if they are
/// of the same sequence and all their counts are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratingFunction {
    sizes: OpenSizes,
    series: Series,
}

/// The terms of `sum`, with each cycle of length k standing for 1/(1-x^k).
fn fractions(sum: CycleSum) -> Vec<(Vec<usize>, Vec<BigInt>)> {
    sum.into_iter().map(|(cycle_type, p)| (cycle_type.lengths().collect(), p)).collect()
}

impl GeneratingFunction {
    /// No term of `series` may be negative.
    pub fn new(sizes: OpenSizes, series: Series) -> Self {
        Self { sizes, series }
    }

    fn of_rank_3(coatoms: usize, terms: Vec<(Vec<usize>, Vec<BigInt>)>) -> Result<Self, Error> {
        let series = Series::average(terms, &factorial(coatoms).into())
            .ok_or_else(|| Error::self_check("Burnside's sum is not divisible by c!"))?;
        Ok(Self::new(OpenSizes::new([coatoms], []), series))
    }

    /// What the graphs of `census` contribute: R(c,a) if they are all the connection graphs.
    pub fn from_census(census: &Census) -> Result<Self, Error> {
        let coatoms =
            census.coatoms().ok_or_else(|| Error::input("there are no graphs to count"))?;
        let sum = sum_of_census(census, |class| class.connectors + class.isolated);
        Self::of_rank_3(coatoms, fractions(sum))
    }

    /// R(c,a) from the direct method's polynomials for c and for c - 1.
    ///
    /// Burnside's lemma counts with coatoms that cover nothing allowed, as U(c,a). Those with such
    /// a coatom are U(c-1,a) in number.
    pub fn from_fixed_graphs(fixed: &FixedGraphs, one_fewer: &FixedGraphs) -> Result<Self, Error> {
        let coatoms = fixed.coatoms();
        if one_fewer.coatoms() + 1 != coatoms {
            return Err(Error::self_check("the polynomials are not those of c and c - 1"));
        }
        // Times c, the smaller sum stands over c! too. Each is checked alone, lest two faults cancel.
        let mut terms = fractions(sum_of_fixed(one_fewer, -(coatoms as i64)));
        Self::of_rank_3(coatoms, terms.clone())?;
        terms.extend(fractions(sum_of_fixed(fixed, 1)));
        Self::of_rank_3(coatoms, terms)
    }

    /// R(c,m,a) by m, from the sum of `parts`, which have all the relations for this c and a.
    pub fn from_relations(
        coatoms: usize,
        atoms: usize,
        parts: &[FractionSum],
    ) -> Result<Self, Error> {
        let labellings = BigInt::from(factorial(coatoms)) * factorial(atoms);
        let series = Series::average_of_parts(parts, &labellings).ok_or_else(|| {
            Error::self_check("the sum over the relations is not divisible by c! a!")
        })?;
        Ok(Self::new(OpenSizes::new([coatoms], [atoms]), series))
    }

    /// Which counts these are.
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
pub fn check_duality(functions: &[GeneratingFunction]) -> Result<(), Error> {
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
