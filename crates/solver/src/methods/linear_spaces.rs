//! The numbers of linear spaces, with their cache.

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{Error, MAX_COATOMS, Result};
use rank3_direct::{Direct, PeelingOrder};
use rank3_store::Cache;
use rank3_store::numbers::{line, parse_line};

use super::peeling::{Peeling, in_either_order};
use crate::plan::Plan;

/// Up to isomorphism, and labelled.
type Spaces = [BigUint; 2];

fn entry_name(points: usize) -> String {
    format!("linear-spaces-n{points}")
}

fn cached(cache: &Cache, points: usize) -> Option<Spaces> {
    parse_line(str::from_utf8(&cache.get(&entry_name(points))?).ok()?)?.try_into().ok()
}

/// The numbers for 0 to `last` points, `labelled` or up to isomorphism.
pub fn plan(context: Context<'_>, last: usize, labelled: bool) -> Result<Plan<Vec<BigUint>>> {
    if last > MAX_COATOMS {
        let message = format!("linear spaces are counted up to {MAX_COATOMS} points, not {last}");
        return Err(Error::out_of_reach(message));
    }
    let plan = |points| in_either_order(context, |order| plan_of(context, points, order));
    // The largest first, so that a refusal is of that.
    let plans: Result<Vec<_>> = (0..=last).rev().map(plan).collect();
    let wanted = move |[classes, numbered]: Spaces| if labelled { numbered } else { classes };
    Ok(Plan::all(plans?.into_iter().rev().map(|plan| plan.map(wanted))))
}

/// Only those of the fastest order are cached.
fn plan_of(context: Context<'_>, points: usize, order: PeelingOrder) -> Result<Plan<Spaces>> {
    let cache = &Cache::of_user(context);
    let peeling = Peeling::Spaces(points);
    let is_cached = order == PeelingOrder::Fastest;
    let compute = move |context: Context<'_>, cache: &Cache| {
        let spaces = peeling.journalled(context, cache, 1, |direct| {
            Direct { order, ..direct }.linear_spaces(points)
        })?;
        let spaces = [spaces.unlabelled, spaces.labelled];
        if !is_cached || cache.put(&entry_name(points), line(&spaces).as_bytes())? {
            peeling.remove_pieces(cache);
        }
        Ok(spaces)
    };
    let plan = match is_cached.then(|| cached(cache, points)).flatten() {
        Some(spaces) => Plan::ready(spaces),
        None => peeling.plan(context, order, cache, compute)?,
    };
    Ok(plan.resting_on(peeling.evidence(cache)))
}
