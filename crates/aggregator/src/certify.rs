//! Holding a census against the direct method.
//!
//! For each r, the cycle indices of the graphs with r connectors add up to the average over S_c of
//! [x^r] F_g times the cycle type of g. A lost graph and a repeated one can still cancel there, if
//! they differ only in s; the series are compared too, so the counts are right in any case.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use rank3_core::{Census, FixedGraphs, factorial};

use crate::generating_function::{GeneratingFunction, sum_of_census, sum_of_fixed};

/// The number of connection graphs with each number of connectors, up to isomorphism.
pub fn graphs_by_connectors(fixed: &FixedGraphs) -> Vec<BigUint> {
    fixed.sum().into_iter().map(|sum| sum / factorial(fixed.coatoms())).collect()
}

/// How a census differs from the true one. It prints as a list, one line for each fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discrepancy {
    lines: Vec<String>,
    first_affected: usize,
}

impl Discrepancy {
    /// The least number of atoms that the faults can touch: a graph adds nothing below its r.
    pub fn first_affected(&self) -> usize {
        self.first_affected
    }
}

impl fmt::Display for Discrepancy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines.join("\n"))
    }
}

impl std::error::Error for Discrepancy {}

/// Checks that `census` agrees with the direct method for every r, and gives the series `truth`.
pub fn certify(
    census: &Census,
    fixed: &FixedGraphs,
    truth: &GeneratingFunction,
) -> Result<(), Discrepancy> {
    let mut first_affected = match GeneratingFunction::from_census(census) {
        Ok(function) if function == *truth => None,
        Ok(function) if function.coatoms() == truth.coatoms() => {
            function.counts().zip(truth.counts()).position(|(ours, true_count)| ours != true_count)
        }
        _ => Some(0),
    };
    let sums = sum_of_census(census, |class| class.connectors);
    let true_sums = sum_of_fixed(fixed);
    let mut lines = Vec::new();
    for (r, expected) in graphs_by_connectors(fixed).into_iter().enumerate() {
        let agrees = true_sums.iter().all(|(cycle_type, f)| {
            sums.get(cycle_type).and_then(|sum| sum.get(r)).unwrap_or(&BigInt::ZERO) == &f[r]
        });
        if agrees {
            continue;
        }
        let classes = census.classes().filter(|class| class.connectors == r);
        let found: u64 = classes.map(|class| class.graphs).sum();
        let graphs = if found == 1 { "graph" } else { "graphs" };
        lines.push(match expected == found.into() {
            true => format!(
                "r = {r}: {found} {graphs} as expected, but some are missing and others repeated"
            ),
            false => format!("r = {r}: {found} {graphs}, expected {expected}"),
        });
        first_affected = Some(first_affected.map_or(r, |first| first.min(r)));
    }
    let Some(first_affected) = first_affected else { return Ok(()) };
    if lines.is_empty() {
        lines.push(format!("a = {first_affected}: the count is wrong, so some graphs are missing and others repeated"));
    }
    Err(Discrepancy { lines, first_affected })
}
