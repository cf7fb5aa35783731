//! What a count level by level would cost, and the plan for it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use rank3_aggregator::{OpenSizes, Series};
use rank3_context::{Bytes, Context, Unit, in_words};
use rank3_core::{Error, Result};
use rank3_graded::{ClassRule, Clock, FEW_ATOMS, Round};

use super::count::{Count, OPEN};
use crate::methods::term::{term, word};
use crate::plan::{Contest, Plan};

pub const DOWN: &str = "the levels in their order";
pub const UP: &str = "the levels in their reverse order";

pub(super) const MOST_TIME: Duration = Duration::from_secs(3600);
/// Another method that is as quick as this wins unopposed. It leaves a closed form in the cache.
const UNOPPOSED: Duration = Duration::from_millis(300);
/// The first look at each way up, and the longest.
const GLANCE: Duration = Duration::from_millis(4);
const LONGEST_LOOK: Duration = Duration::from_millis(1500);
/// A glance is seldom wrong by more than this factor.
const DOUBT: u32 = 30;

/// Enters both ways up for the lattices with these `sizes`.
pub fn enter_value(
    context: Context<'_>,
    contest: &mut Contest<BigUint>,
    sizes: &[BigUint],
) -> Result<()> {
    let turned = Vec::from_iter(sizes.iter().rev().cloned());
    let ways =
        if sizes == turned { vec![(DOWN, sizes)] } else { vec![(DOWN, sizes), (UP, &turned[..])] };
    let mut numbers = Vec::new();
    for &(_, sizes) in &ways {
        let mut words = Vec::from_iter(sizes.iter().map(word));
        words.pop_if(|&mut last| last > FEW_ATOMS).inspect(|_| words.push(OPEN));
        numbers.push((None, words));
    }
    for ((method, sizes), count) in
        ways.into_iter().zip(counts(context, numbers, contest.time_to_beat())?)
    {
        let Some(count) = count.transpose() else { continue };
        let last = sizes[sizes.len() - 1].clone();
        let plan = count.and_then(|count| match last > FEW_ATOMS.into() {
            true => term(context, count.name.clone(), || count.series(context), last),
            false => count.number(context),
        });
        contest.enter(method, plan)?;
    }
    Ok(())
}

/// The count by `rule`, for `sizes` from the end at which that begins; or the reason against it.
pub fn plan_in_class(
    context: Context<'_>,
    rule: ClassRule,
    sizes: Vec<usize>,
) -> Result<Plan<BigUint>> {
    let count = counts(context, vec![(Some(rule), sizes)], Duration::MAX)?.remove(0)?;
    count.expect("it has no rival").number(context)
}

/// Enters the way up that ends in the open level.
pub fn enter_series(
    context: Context<'_>,
    contest: &mut Contest<Arc<Series>>,
    sizes: &OpenSizes,
) -> Result<()> {
    let (method, mut words) = match (sizes.above(), sizes.below()) {
        (above, []) => (DOWN, Vec::from_iter(above.iter().map(word))),
        ([], below) => (UP, Vec::from_iter(below.iter().rev().map(word))),
        _ => {
            let reason = "they give a series only in the number of coatoms or of atoms";
            return contest.enter("the levels", Err(Error::out_of_reach(reason)));
        }
    };
    words.push(OPEN);
    match counts(context, vec![(None, words)], contest.time_to_beat())?.remove(0).transpose() {
        Some(count) => contest.enter(method, count.and_then(|count| count.series(context))),
        None => Ok(()),
    }
}

/// For each of `ways`: its count, or the reason against it, or nothing if it need not compete.
fn counts(
    context: Context<'_>,
    ways: Vec<(Option<ClassRule>, Vec<usize>)>,
    to_beat: Duration,
) -> Result<Vec<Result<Option<Count>>>> {
    let mut counts = Vec::from_iter(ways.into_iter().map(|(rule, sizes)| {
        let count = Count::new(context, rule, sizes).map_err(reason)?;
        Ok(Some(count).filter(|count| to_beat > UNOPPOSED || count.is_cached()))
    }));
    let mut open =
        Vec::from_iter(counts.iter_mut().flatten().flatten().filter(|count| !count.is_cached()));
    if !open.is_empty() {
        context.stage("planning", None, Unit::Steps, |context| {
            look_at(context, &mut open, to_beat, Clock::of_time)
        })?;
    }
    let admitted = |count: Option<Count>| count.map(admit).transpose();
    Ok(counts.into_iter().map(|count| count.and_then(admitted)).collect())
}

fn reason(error: rank3_graded::Error) -> Error {
    match error {
        rank3_graded::Error::OutOfReach(reason) => Error::out_of_reach(reason),
        _ => error.into(),
    }
}

/// Glances at each of `counts`, and looks longer at those that may win, the longer the work would take.
pub(super) fn look_at(
    context: Context<'_>,
    counts: &mut [&mut Count],
    to_beat: Duration,
    clock: fn() -> Clock,
) -> Result<()> {
    let mut patience = GLANCE;
    let mut hopeless = Duration::MAX;
    let mut earlier = None;
    loop {
        for count in counts.iter_mut().filter(|count| count.whole_time() <= hopeless) {
            count.look_at(patience, MOST_TIME * DOUBT, &clock(), context.cancellation)?;
        }
        let times = counts.iter().map(|count| count.whole_time());
        let best = times.fold(to_beat, Duration::min);
        let in_hand = context.planning_ends.saturating_duration_since(Instant::now()) / 2;
        let wanted = if counts.iter().all(|count| count.has_class()) {
            // Most of such a search is dead ends, so a small sample may die out, and then says far too little.
            let is_steady = earlier.replace(best).is_some_and(|earlier| best / 3 <= earlier);
            best.saturating_mul(2).max(if is_steady { Duration::ZERO } else { 7 * patience })
        } else {
            best / 25
        };
        let longer = wanted.min(LONGEST_LOOK).min(in_hand);
        if longer < 3 * patience {
            return Ok(());
        }
        // A better estimate may call for less, so it grows by steps.
        patience = longer.min(30 * patience);
        hopeless = best.saturating_mul(DOUBT);
    }
}

/// Refuses what would take too much, unless it was admitted before and is begun.
pub(super) fn admit(count: Count) -> Result<Count> {
    let rounds: &[Round] = count.rounds.as_deref().map_err(|&limit| Error::out_of_reach(limit))?;
    // The last round makes do with the memory that there is.
    let bytes = rounds
        .iter()
        .take(count.sizes.len().saturating_sub(3))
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
