//! The end from which the draws of a storey begin.
//!
//! The two ways can differ in cost by any factor, as for a count. But they give different draws, so the choice must
//! not depend on the time, the cache or the machine. It is made by a sample whose clock counts work.

use std::time::{Duration, Instant};

use rank3_context::{Context, Cost, Unit};
use rank3_core::Result;
use rank3_graded::Clock;

use super::count::Count;
use super::offers::{MOST_TIME, admit, look_at};
use super::way_up::WayUp;

/// The one of `ways` that takes the least work, and what it costs. It is refused as a count would be.
pub fn way_for_draws(context: Context<'_>, mut ways: Vec<WayUp>) -> Result<(WayUp, Cost)> {
    context.stage("planning", None, Unit::Steps, |context| {
        let way = ways.swap_remove(least_work(context, &ways)?);
        let mut count = Count::new(context, way.clone())?;
        look_at(context, &mut [&mut count], Duration::MAX, Clock::of_time)?;
        let count = admit(count).map_err(|error| error.at("these sizes are out of reach"))?;
        Ok((way, count.cost(context, count.whole_time())?))
    })
}

fn least_work(context: Context<'_>, ways: &[WayUp]) -> Result<usize> {
    let [first, second] = ways else { return Ok(0) };
    // A deadline would cut the looks short on a slow machine. They end by themselves.
    const YEAR: Duration = Duration::from_secs(365 * 86_400);
    let context = Context { planning_ends: Instant::now() + YEAR, ..context };
    let mut one = Count::new(context, first.clone())?;
    let mut other = Count::new(context, second.clone())?;
    // The second rule is nearly always the worse, though a sample that dies out may say otherwise.
    if first.rule != second.rule {
        look_at(context, &mut [&mut one], Duration::MAX, Clock::of_work)?;
        return Ok(usize::from(one.whole_time() > MOST_TIME));
    }
    look_at(context, &mut [&mut one, &mut other], Duration::MAX, Clock::of_work)?;
    Ok(usize::from(other.whole_time() < one.whole_time()))
}
