//! Rank 3 by the direct method, with its cache and its checks.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rank3_aggregator::{GeneratingFunction, check_duality, with_bare_coatoms};
use rank3_context::{Context, parallel};
use rank3_core::{Error, FixedGraphs, Result};
use rank3_direct::{Direct, PeelingOrder};
use rank3_store::Cache;

use super::peeling::{DIRECT, FIRST_LONG, Peeling, in_either_order};
use super::polynomials;
use crate::plan::Plan;

/// Up to here all cases are computed at one go, in seconds at most.
const LAST_QUICK: usize = 14;

/// The direct method's results for every number of coatoms up to c.
pub struct Reference {
    pub fixed: FixedGraphs,
    /// For 1 to c coatoms.
    pub functions: Vec<GeneratingFunction>,
}

impl Reference {
    /// With the user's cache, and kept in memory.
    pub fn plan(context: Context<'_>, coatoms: usize) -> Result<Plan<Arc<Self>>> {
        let plan = || Self::plan_with(context, coatoms, &Cache::of_user(context));
        Plan::shared(context, format!("rank 3, c = {coatoms}"), plan)
    }

    pub fn plan_with(context: Context<'_>, coatoms: usize, cache: &Cache) -> Result<Plan<Self>> {
        rank3_core::ConnectionGraph::new(coatoms.min(1))?;
        // The largest first, so that a refusal is of that.
        let long = (LAST_QUICK + 1..=coatoms).rev().map(|c| c..=c);
        let plan = |cases: RangeInclusive<usize>| {
            in_either_order(context, |order| {
                let cache = &cache.with_new_trail();
                let ground = Peeling::Graphs(*cases.end()).evidence(cache);
                Ok(plan_of(context, cases.clone(), order, cache)?.resting_on(ground))
            })
        };
        let plans: Result<Vec<_>> = long.chain([0..=coatoms.min(LAST_QUICK)]).map(plan).collect();
        let all = Plan::all(plans?.into_iter().rev());
        Ok(all.then(|context, all| Self::of(context, all.concat())).passing("duality").by(DIRECT))
    }

    pub fn new(context: Context<'_>, coatoms: usize, cache: &Cache) -> Result<Self> {
        Self::plan_with(context, coatoms, cache)?.carry_out(context)
    }

    /// From the polynomials for 0 to c coatoms.
    fn of(context: Context<'_>, mut all: Vec<FixedGraphs>) -> Result<Self> {
        if !all.iter().map(FixedGraphs::coatoms).eq(0..all.len()) {
            return Err(Error::self_check("the polynomials are not those of c and c - 1"));
        }
        let context =
            if all.len() <= FIRST_LONG { Context { threads: 1, ..context } } else { context };
        let largest_first = Vec::from_iter(all.iter().rev());
        let mut with_bare =
            parallel::map(context, &largest_first, |fixed, _| with_bare_coatoms(fixed))?;
        with_bare.reverse();
        let function =
            |c| GeneratingFunction::without_bare_coatoms(c, &with_bare[c], &with_bare[c - 1]);
        let functions = Vec::from_iter((1..all.len()).map(function));
        check_duality(&functions)?;
        Ok(Self { fixed: all.pop().expect("c = 0 is there"), functions })
    }

    pub fn function(&self) -> &GeneratingFunction {
        self.functions.last().expect("there is at least one coatom")
    }
}

/// F_g for each number of coatoms among `cases`. Only those of the fastest order are cached.
fn plan_of(
    context: Context<'_>,
    cases: RangeInclusive<usize>,
    order: PeelingOrder,
    cache: &Cache,
) -> Result<Plan<Vec<FixedGraphs>>> {
    if order != PeelingOrder::Fastest {
        return Peeling::Graphs(*cases.end()).plan(context, order, cache, move |context, cache| {
            let again = |coatoms| {
                let context = if coatoms == *cases.end() { context } else { context.worth(0) };
                let peeling = Peeling::Graphs(coatoms);
                let fixed = peeling.journalled(context, cache, 1, |direct| {
                    Direct { order, ..direct }.fixed_graphs(coatoms)
                });
                fixed.inspect(|_| peeling.remove_pieces(cache))
            };
            cases.clone().map(again).collect()
        });
    }
    let found =
        Vec::from_iter(cases.clone().map(|coatoms| (coatoms, polynomials::get(cache, coatoms))));
    let Some(&(last, _)) = found.iter().rfind(|(_, fixed)| fixed.is_none()) else {
        return Ok(Plan::ready(found.into_iter().filter_map(|(_, fixed)| fixed).collect()));
    };
    let complete =
        move |context: Context<'_>, cache: &Cache| completed(context, found, last, cache);
    Peeling::Graphs(last).plan(context, order, cache, complete)
}

/// Computes what was not `found`, of which `last` is the largest.
fn completed(
    context: Context<'_>,
    found: Vec<(usize, Option<FixedGraphs>)>,
    last: usize,
    cache: &Cache,
) -> Result<Vec<FixedGraphs>> {
    let missing =
        (0..=last).rev().take_while(|&c| c <= LAST_QUICK && polynomials::get(cache, c).is_none());
    let together = match missing.last() {
        Some(first) => Peeling::Graphs(last)
            .journalled(context, cache, 1, |direct| direct.fixed_graphs_together(first..=last))?,
        None => Vec::new(),
    };
    together.iter().try_for_each(|fixed| keep(cache, fixed))?;
    let mut together = together.into_iter().peekable();
    let complete = |(coatoms, found): (usize, Option<FixedGraphs>)| {
        let context = if coatoms == last { context } else { context.worth(0) };
        let fixed = together.next_if(|fixed| fixed.coatoms() == coatoms).or(found);
        fixed.map_or_else(|| fixed_graphs(context, coatoms, cache), Ok)
    };
    found.into_iter().map(complete).collect()
}

/// F_g for every cycle type, from `cache` or else into it.
pub fn fixed_graphs(context: Context<'_>, coatoms: usize, cache: &Cache) -> Result<FixedGraphs> {
    if let Some(fixed) = polynomials::get(cache, coatoms) {
        return Ok(fixed);
    }
    let fixed = Peeling::Graphs(coatoms)
        .journalled(context, cache, 1, |direct| direct.fixed_graphs(coatoms))?;
    keep(cache, &fixed).map(|()| fixed)
}

fn keep(cache: &Cache, fixed: &FixedGraphs) -> Result<()> {
    if polynomials::put(cache, fixed)? {
        Peeling::Graphs(fixed.coatoms()).remove_pieces(cache);
    }
    Ok(())
}
