//! Holding a census against the direct method.
//!
//! For each r, the cycle indices of the graphs with r connectors add up to the average over S_c of
//! [x^r] F_g times the cycle type of g. A lost graph and a repeated one can still cancel there, if
//! they differ only in s; the series are compared too, so the counts are right in any case.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use rank3_core::{Census, FixedGraphs, factorial};

use crate::burnside::{sum_of_census, sum_of_fixed};
use crate::generating_function::GeneratingFunction;

/// The number of connection graphs with each number of connectors, up to isomorphism.
pub fn graphs_by_connectors(fixed: &FixedGraphs) -> Vec<BigUint> {
    fixed.sum().into_iter().map(|sum| sum / factorial(fixed.coatoms())).collect()
}

/// How a census differs from the true one. It prints as a list, one line for each fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discrepancy {
    /// Each faulty r, with the numbers of graphs found and expected.
    connectors: Vec<(usize, u64, BigUint)>,
    first_wrong_count: Option<usize>,
}

impl Discrepancy {
    /// The least number of atoms that the faults can touch: a graph adds nothing below its r.
    pub fn first_affected(&self) -> usize {
        let faults = self.connectors.iter().map(|fault| fault.0).chain(self.first_wrong_count);
        faults.min().expect("a discrepancy has a fault")
    }
}

impl fmt::Display for Discrepancy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for (r, found, expected) in &self.connectors {
            let graphs = if *found == 1 { "graph" } else { "graphs" };
            lines.push(match BigUint::from(*found) == *expected {
                true => format!("r = {r}: {found} {graphs} as expected, but some are missing and others repeated"),
                false => format!("r = {r}: {found} {graphs}, expected {expected}"),
            });
        }
        if lines.is_empty()
            && let Some(a) = self.first_wrong_count
        {
            lines.push(format!(
                "a = {a}: the count is wrong, so some graphs are missing and others repeated"
            ));
        }
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Discrepancy {}

/// Checks that `census` agrees with the direct method for every r, and gives the series `truth`.
pub fn certify(
    census: &Census,
    fixed: &FixedGraphs,
    truth: &GeneratingFunction,
) -> Result<(), Discrepancy> {
    let found = sum_of_census(census, |class| class.connectors);
    let expected = sum_of_fixed(fixed, 1);
    let mut connectors = Vec::new();
    for (r, graphs) in graphs_by_connectors(fixed).into_iter().enumerate() {
        let agrees = expected.iter().all(|(cycle_type, f)| {
            found.get(cycle_type).and_then(|sum| sum.get(r)).unwrap_or(&BigInt::ZERO) == &f[r]
        });
        if !agrees {
            let classes = census.classes().filter(|class| class.connectors == r);
            connectors.push((r, classes.map(|class| class.graphs).sum(), graphs));
        }
    }
    let first_wrong_count = match GeneratingFunction::from_census(census) {
        Ok(function) if function == *truth => None,
        Ok(function) if function.coatoms() == truth.coatoms() => {
            function.counts().zip(truth.counts()).position(|(ours, true_count)| ours != true_count)
        }
        _ => Some(0),
    };
    match connectors.is_empty() && first_wrong_count.is_none() {
        true => Ok(()),
        false => Err(Discrepancy { connectors, first_wrong_count }),
    }
}
