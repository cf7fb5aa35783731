//! How many graphs a listing will have, and whether that is within reach.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rank3_aggregator::graphs_by_connectors;
use rank3_context::Context;
use rank3_core::{ConnectionGraph, Error, ErrorKind, Result, binomials, factorial, pair_count};
use rank3_store::Cache;

use super::direct::fixed_graphs;

/// More graphs than this in one job would be days of work and tens of terabytes of graph6.
const MOST_GRAPHS: u64 = 1_000_000_000_000;
/// The direct method knows the numbers of graphs up to here within a second.
const QUICKLY_COUNTED: usize = 13;
/// With this few connectors there are under 10^11 graphs, even on 16 coatoms.
const FEW_CONNECTORS: usize = 10;

pub const ALL_CONNECTORS: RangeInclusive<usize> = 0..=usize::MAX;

/// About how many graphs one of `parts` parts has, if that is known; an error if too many.
pub fn admit(
    context: Context<'_>,
    coatoms: usize,
    connectors: &RangeInclusive<usize>,
    parts: u64,
) -> Result<Option<u64>> {
    ConnectionGraph::new(coatoms)?;
    if coatoms > 10 && *connectors.end() <= FEW_CONNECTORS {
        return Ok(None);
    }
    // Adding isolated coatoms shows that the count for fewer is a lower bound.
    let counted = coatoms.min(QUICKLY_COUNTED);
    let by_connectors =
        graphs_by_connectors(&fixed_graphs(context, counted, &Cache::of_user(context))?);
    let in_range = by_connectors.iter().enumerate().filter(|(r, _)| connectors.contains(r));
    let graphs: BigUint = in_range.map(|(_, graphs)| graphs).sum();
    // So is the number of labelled simple graphs over c!, which reaches the r beyond theirs.
    let simple = binomials(pair_count(coatoms)).iter().enumerate();
    let simple: u128 = simple.filter(|(r, _)| connectors.contains(r)).map(|term| term.1).sum();
    let graphs = graphs.max((simple / u128::from(factorial(coatoms))).into());
    if let Ok(each @ ..=MOST_GRAPHS) = u64::try_from(&graphs / parts) {
        return Ok((counted == coatoms).then_some(each));
    }
    let message = format!(
        "listing these graphs of c = {coatoms} is out of reach: there are {}{graphs}, and a run or a \
         listing takes at most 10^12",
        if counted == coatoms { "" } else { "more than " },
    );
    Err(Error::new(ErrorKind::OutOfReach, message)
        .with_hint(format!("For the counts use the direct method: rank3 count -c {coatoms}"))
        .with_hint(format!("For graphs, ask for fewer: rank3 generate -c {coatoms} --connectors R, or --part RES/MOD")))
}

/// The number of parts of a run on one machine: enough to deal out, and to lose little in a kill.
pub fn default_parts(coatoms: usize) -> u64 {
    match coatoms {
        ..=6 => 1,
        7 => 4,
        8 => 16,
        9 => 64,
        _ => 1000,
    }
}
