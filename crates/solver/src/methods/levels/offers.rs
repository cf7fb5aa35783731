//! What a count level by level would cost, and the plan for it.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::{OpenSizes, Series};
use rank3_context::{Bytes, Context, Cost, Unit, in_words};
use rank3_core::{Error, Result};
use rank3_graded::{FEW_ATOMS, Round};

use super::count::{Count, OPEN};
use super::way_up::WayUp;
use crate::methods::term::{term, word};
use crate::plan::{Contest, Plan};

const MOST_TIME: Duration = Duration::from_secs(3600);
/// Another method that is as quick as this wins unopposed. It leaves a closed form in the cache.
const UNOPPOSED: Duration = Duration::from_millis(300);
/// The first look at each way up.
const GLANCE: Duration = Duration::from_millis(4);
/// In a class, a look of this length seldom misses most of the work.
const SURE_LOOK: Duration = Duration::from_millis(300);
/// A glance is seldom wrong by more than this factor.
const DOUBT: u32 = 30;

/// Enters both ways up for the lattices with these `sizes`. A large last level is left open, and taken from the series.
pub fn enter_value(
    context: Context<'_>,
    contest: &mut Contest<BigUint>,
    sizes: &[BigUint],
) -> Result<()> {
    let words = Vec::from_iter(sizes.iter().map(word));
    let mut ways = vec![WayUp::new(None, &words, false)];
    if !sizes.iter().eq(sizes.iter().rev()) {
        ways.push(WayUp::new(None, &words, true));
    }
    for last in ways.iter_mut().flat_map(|way| way.sizes.last_mut()) {
        *last = if *last > FEW_ATOMS { OPEN } else { *last };
    }
    enter(context, contest, ways, |count| {
        let last = if count.way.is_turned { &sizes[0] } else { &sizes[sizes.len() - 1] };
        match word(last) > FEW_ATOMS {
            true => term(context, count.name.clone(), || count.series(context), last.clone()),
            false => count.number(context),
        }
    })
}

pub fn enter_in_class(
    context: Context<'_>,
    contest: &mut Contest<BigUint>,
    way: WayUp,
) -> Result<()> {
    enter(context, contest, vec![way], |count| count.number(context))
}

/// Enters the way up that ends in the open level.
pub fn enter_series(
    context: Context<'_>,
    contest: &mut Contest<Arc<Series>>,
    sizes: &OpenSizes,
) -> Result<()> {
    let words = Vec::from_iter(sizes.levels().into_iter().map(|size| size.map_or(OPEN, word)));
    let is_turned = match (sizes.above(), sizes.below()) {
        (_, []) => false,
        ([], _) => true,
        _ => {
            let reason = "they give a series only in the number of coatoms or of atoms";
            return contest.enter("the levels", Err(Error::out_of_reach(reason)));
        }
    };
    enter(context, contest, vec![WayUp::new(None, &words, is_turned)], |count| {
        count.series(context)
    })
}

/// Estimates the `ways` together, and enters the `plan` of each, or the reason against it.
fn enter<T: 'static>(
    context: Context<'_>,
    contest: &mut Contest<T>,
    ways: Vec<WayUp>,
    plan: impl Fn(Count) -> Result<Plan<T>>,
) -> Result<()> {
    let to_beat = contest.time_to_beat();
    let mut counts =
        Vec::from_iter(ways.into_iter().map(|way| (way.method(), Count::new(context, way))));
    counts
        .retain(|(_, count)| to_beat > UNOPPOSED || count.as_ref().map_or(true, Count::is_cached));
    let countable = counts.iter_mut().flat_map(|(_, count)| count);
    let mut unknown = Vec::from_iter(countable.filter(|count| !count.is_cached()));
    if !unknown.is_empty() {
        context.stage("planning", None, Unit::Steps, |context| {
            look_at(context, &mut unknown, to_beat, false)
        })?;
    }
    for (method, count) in counts {
        contest.enter(method, count.map_err(reason).and_then(admit).and_then(&plan))?;
    }
    Ok(())
}

fn reason(error: rank3_graded::Error) -> Error {
    match error {
        rank3_graded::Error::OutOfReach(reason) => Error::out_of_reach(reason),
        _ => error.into(),
    }
}

/// Glances at each of `counts`, and looks longer at those that may win, the longer the work would take.
fn look_at(
    context: Context<'_>,
    counts: &mut [&mut Count],
    to_beat: Duration,
    is_for_draws: bool,
) -> Result<()> {
    let mut patience = GLANCE;
    let mut hopeless = Duration::MAX;
    let mut earlier = None;
    loop {
        for count in counts.iter_mut().filter(|count| count.whole_time() <= hopeless) {
            count.look_at(patience, MOST_TIME * DOUBT, is_for_draws, context.cancellation)?;
        }
        let times = counts.iter().map(|count| count.whole_time());
        let best = times.fold(to_beat, Duration::min);
        let wanted = if counts.iter().all(|count| count.way.rule.is_some()) {
            // Most of such a search is dead ends, so a small sample may die out, and then says far too little.
            let is_steady = earlier.replace(best).is_some_and(|earlier| best / 3 <= earlier);
            let least = if is_steady { Duration::ZERO } else { 7 * patience };
            best.saturating_mul(2).min(SURE_LOOK.max(best / 6)).max(least)
        } else {
            best / 25
        };
        let longer = wanted.min(context.longest_look);
        if longer < 3 * patience {
            return Ok(());
        }
        // A better estimate may call for less, so it grows by steps.
        patience = longer.min(30 * patience);
        hopeless = best.saturating_mul(DOUBT);
    }
}

/// Refuses what would take too much, unless it was admitted before and is begun.
fn admit(count: Count) -> Result<Count> {
    let rounds: &[Round] = count.rounds.as_deref().map_err(|&limit| Error::out_of_reach(limit))?;
    // The last round makes do with the memory that there is.
    let bytes = rounds
        .iter()
        .take(count.way.sizes.len().saturating_sub(3))
        .map(|round| round.bytes)
        .max()
        .unwrap_or(0);
    let time = count.whole_time();
    let reason = match time {
        _ if count.is_begun() => return Ok(count),
        _ if time > MOST_TIME * DOUBT => {
            format!(
                "a sample points to more than {DOUBT} hours on one core, and the limit is 1 hour"
            )
        }
        _ if time > MOST_TIME => {
            format!("a sample points to {} on one core, and the limit is 1 hour", in_words(time))
        }
        _ if bytes > count.most_bytes => {
            format!(
                "a sample points to {} of frontiers, and there is memory for {}",
                Bytes(bytes),
                Bytes(count.most_bytes)
            )
        }
        _ => return Ok(count),
    };
    Err(Error::out_of_reach(reason))
}

/// The one of `ways` from which draws begin, and what it costs. It is refused as a count would be.
///
/// The two ways give different draws, so the choice must not depend on the cache, the memory or the machine.
pub fn way_for_draws(context: Context<'_>, mut ways: Vec<WayUp>) -> Result<(WayUp, Cost)> {
    context.stage("planning", None, Unit::Steps, |context| {
        let way = ways.swap_remove(least_work(context, &ways)?);
        let mut count = Count::new(context, way.clone())?;
        look_at(context, &mut [&mut count], Duration::MAX, false)?;
        let count = admit(count).map_err(|error| error.at("these sizes are out of reach"))?;
        Ok((way, count.cost(context, count.whole_time())?))
    })
}

fn least_work(context: Context<'_>, ways: &[WayUp]) -> Result<usize> {
    let [first, second] = ways else { return Ok(0) };
    let context = Context { longest_look: SURE_LOOK, ..context };
    let mut one = Count::new(context, first.clone())?;
    let mut other = Count::new(context, second.clone())?;
    // The second rule is nearly always the worse, though a sample that dies out may say otherwise.
    if first.rule != second.rule {
        look_at(context, &mut [&mut one], Duration::MAX, true)?;
        return Ok(usize::from(one.whole_time() > MOST_TIME));
    }
    look_at(context, &mut [&mut one, &mut other], Duration::MAX, true)?;
    Ok(usize::from(other.whole_time() < one.whole_time()))
}
