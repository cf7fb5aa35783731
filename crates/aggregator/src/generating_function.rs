//! The sum of R(c,a) x^a, as a numerator over (1-x)(1-x^2)...(1-x^c).
//!
//! That denominator is a multiple of the product of 1 - x^length over the cycles of any permutation
//! of c points. So terms are gathered by cycle type, at most 231 of them, and each is raised to the
//! common denominator once.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rank3_core::{Census, Class, CycleType, FixedGraphs, factorial, pair_count};

use crate::Error;
use crate::polynomial::{add_multiple, over_one_minus_power, times_one_minus_power, trimmed};

/// c! times a sum of cycle indices, each times a power of x: a polynomial for each cycle type.
pub(crate) type CycleSum = BTreeMap<CycleType, Vec<BigInt>>;

pub(crate) fn sum_of_census(census: &Census, exponent: impl Fn(&Class<'_>) -> usize) -> CycleSum {
    let mut sum = CycleSum::new();
    let permutations = factorial(census.coatoms().unwrap_or(0));
    for class in census.classes() {
        let labelled = BigInt::from(class.graphs) * (permutations / class.cycle_index.order());
        for &(cycle_type, elements) in class.cycle_index.terms() {
            add_multiple(
                sum.entry(cycle_type).or_default(),
                &[elements.into()],
                &labelled,
                exponent(&class),
            );
        }
    }
    sum
}

pub(crate) fn sum_of_fixed(fixed: &FixedGraphs) -> CycleSum {
    let weighted = |(cycle_type, f): (CycleType, &[BigUint])| {
        (cycle_type, f.iter().map(|count| (count * cycle_type.class_size()).into()).collect())
    };
    fixed.polynomials().map(weighted).collect()
}

/// The numerator that `sum` gives when each cycle of length k stands for 1/(1-x^k).
fn numerator(sum: CycleSum, coatoms: usize) -> Result<Vec<BigInt>, Error> {
    // A term has degree at most c(c-1)/2 + c before, and gains c(c+1)/2 - c.
    let mut total = vec![BigInt::ZERO; 2 * pair_count(coatoms) + coatoms + 1];
    for (cycle_type, mut term) in sum {
        term.resize(total.len(), BigInt::ZERO);
        cycle_type.lengths().for_each(|length| over_one_minus_power(&mut term, length));
        total.iter_mut().zip(term).for_each(|(total, term)| *total += term);
    }
    (1..=coatoms).for_each(|k| times_one_minus_power(&mut total, k));
    // The denominator is a unit among integer series, so this checks every coefficient at once.
    let permutations = BigInt::from(factorial(coatoms));
    let divide = |coefficient: &BigInt| match coefficient.div_rem(&permutations) {
        (quotient, remainder) if remainder == BigInt::ZERO => Ok(quotient),
        _ => Err(Error::Inconsistent("Burnside's sum is not divisible by c!")),
    };
    total.iter().map(divide).collect::<Result<_, _>>().map(trimmed)
}

/// The counts R(c,a) for one c and every a. Two are equal if all their counts are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratingFunction {
    coatoms: usize,
    pub(crate) numerator: Vec<BigInt>,
}

impl GeneratingFunction {
    /// What the graphs of `census` contribute: R(c,a) if they are all the connection graphs.
    pub fn from_census(census: &Census) -> Result<Self, Error> {
        let coatoms = census.coatoms().ok_or(Error::NoGraphs)?;
        let sum = sum_of_census(census, |class| class.connectors + class.isolated);
        Ok(Self { coatoms, numerator: numerator(sum, coatoms)? })
    }

    /// R(c,a) from the direct method's polynomials for c and for c - 1.
    ///
    /// Burnside's lemma counts with coatoms that cover nothing allowed, as U(c,a). Those with such
    /// a coatom are U(c-1,a) in number.
    pub fn from_fixed_graphs(fixed: &FixedGraphs, one_fewer: &FixedGraphs) -> Result<Self, Error> {
        let coatoms = fixed.coatoms();
        if one_fewer.coatoms() + 1 != coatoms {
            return Err(Error::Inconsistent("the polynomials are not those of c and c - 1"));
        }
        let mut all = numerator(sum_of_fixed(fixed), coatoms)?;
        let with_bare = numerator(sum_of_fixed(one_fewer), coatoms - 1)?;
        add_multiple(&mut all, &with_bare, &(-1).into(), 0);
        add_multiple(&mut all, &with_bare, &1.into(), coatoms);
        Ok(Self { coatoms, numerator: trimmed(all) })
    }

    /// The number of coatoms, c.
    pub fn coatoms(&self) -> usize {
        self.coatoms
    }

    /// R(c,0), R(c,1), and so on without end, at c additions each and in constant memory.
    pub fn counts(&self) -> impl Iterator<Item = BigUint> + use<> {
        // For each factor 1/(1-x^k), the last k terms that came out of it.
        let mut recent: Vec<Vec<BigInt>> =
            (1..=self.coatoms).map(|k| vec![BigInt::ZERO; k]).collect();
        let numerator = self.numerator.clone().into_iter().chain(std::iter::repeat(BigInt::ZERO));
        numerator.enumerate().map(move |(a, first)| {
            let count = recent.iter_mut().fold(&first, |term, recent| {
                let k = recent.len();
                recent[a % k] += term;
                &recent[a % k]
            });
            count.to_biguint().expect("a number of lattices is not negative")
        })
    }
}

/// Checks R(c,a) = R(a,c) for every two of `functions`.
pub fn check_duality(functions: &[GeneratingFunction]) -> Result<(), Error> {
    let most = functions.iter().map(GeneratingFunction::coatoms).max().unwrap_or(0);
    let rows: Vec<(usize, Vec<BigUint>)> =
        functions.iter().map(|f| (f.coatoms, f.counts().take(most + 1).collect())).collect();
    for (c, row) in &rows {
        if let Some((a, _)) = rows.iter().find(|(a, column)| row[*a] != column[*c]) {
            return Err(Error::Duality(*c, *a));
        }
    }
    Ok(())
}
