//! The numbers of lattices by the size of one level: as a series, or else term by term.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, GeneratingFunction, OpenSizes, Series};
use rank3_context::Context;
use rank3_core::{Error, ErrorKind, LatticeClass, Result};

use super::value::{self, series_of_rank_3, storeys};
use crate::methods::ends::{ENDS, Ends};
use crate::methods::middle::{MIDDLE, RANK_4};
use crate::methods::peeling::DIRECT;
use crate::methods::term::word;
use crate::methods::verdict::{Counts, Verdict};
use crate::methods::{levels, middle};
use crate::plan::{Contest, Plan};

/// Beyond this size, every method that reaches a term does so through the series.
const MOST_TERMS: u64 = rank3_graded::FEW_ATOMS as u64;
/// In a class: how many terms are given unasked, and at most.
pub const USUAL_TERMS_IN_CLASS: u64 = rank3_graded::MOST_POINTS as u64;
const MOST_TERMS_IN_CLASS: u64 = rank3_graded::MOST_COUNTED as u64;
/// A series answers every later question from the cache, so single terms must save this much.
const WORTH_OF_SERIES: Duration = Duration::from_secs(5);
/// The terms that check a series may take this long, or three times as long as it does.
const TIME_FOR_CHECKS: Duration = Duration::from_secs(10);

/// The counts for the sizes 1 to `last`.
pub fn counts(
    context: Context<'_>,
    sizes: &OpenSizes,
    last: u64,
    class: Option<LatticeClass>,
) -> Result<Plan<Counts>> {
    // The terms may be many. What each gets does not depend on their number, so neither does its reach.
    let for_terms = Context { longest_look: context.longest_look / 4, ..context };
    if let Some(class) = class {
        return counts_in_class(for_terms, class, sizes, last);
    }
    let refusal = match function(context, sizes) {
        Ok(series) => {
            let to_beat = series.time().checked_sub(WORTH_OF_SERIES).filter(|_| last <= MOST_TERMS);
            let terms = to_beat
                .map(|to_beat| terms(sizes, last, to_beat, of_few(for_terms)))
                .transpose()?;
            let verdict =
                if series.method() == MIDDLE { Verdict::Certified } else { Verdict::Direct };
            return Ok(match terms {
                Some(Ok(terms)) => terms.map(Counts::of_terms),
                _ => series.map(move |function| Counts::new(function, last, verdict)),
            });
        }
        Err(error) if error.kind() == ErrorKind::OutOfReach => error,
        Err(error) => return Err(error),
    };
    // So many terms are refused in any case, and a rough estimate will do for the hint.
    let context = if last > MOST_TERMS { context.in_haste() } else { for_terms };
    match terms(sizes, last, Duration::MAX, of_few(context))? {
        Ok(terms) => Ok(terms.map(Counts::of_terms)),
        Err((reached, _)) => Err(with_reach(refusal, sizes, reached)),
    }
}

/// The same in a `class`, where there is no series.
fn counts_in_class(
    context: Context<'_>,
    class: LatticeClass,
    sizes: &OpenSizes,
    last: u64,
) -> Result<Plan<Counts>> {
    let context = if last > MOST_TERMS_IN_CLASS { context.in_haste() } else { context };
    let term = |size, sizes: &[BigUint]| match size {
        ..=MOST_TERMS_IN_CLASS => value::plan(context, sizes, Some(class)),
        _ => Err(Error::out_of_reach(format!(
            "in a class, a sequence has at most {MOST_TERMS_IN_CLASS} terms"
        ))),
    };
    match terms(sizes, last, Duration::MAX, term)? {
        Ok(terms) => Ok(terms.map(Counts::of_terms)),
        Err((reached, refusal)) => Err(with_reach(refusal, sizes, reached)),
    }
}

/// Adds to `refusal` how many terms can be had.
fn with_reach(refusal: Error, sizes: &OpenSizes, reached: u64) -> Error {
    let variable = sizes.variable();
    refusal.with_any_hint((reached > 0).then(|| format!(
        "Term by term it is out of reach for {variable} = {}, and within reach for {variable} <= {reached}. Make that the largest size: --up-to {reached}",
        reached + 1
    )))
}

/// The plan for one of the terms that are found without the series.
fn of_few(context: Context<'_>) -> impl Fn(u64, &[BigUint]) -> Result<Plan<BigUint>> {
    move |size, sizes| match size {
        ..=MOST_TERMS => value::plan(context, sizes, None),
        _ => Err(Error::out_of_reach("only the series goes so far")),
    }
}

/// The plan for some terms; or how many of them can be had, and why no more.
type Terms = std::result::Result<Plan<Vec<BigUint>>, (u64, Error)>;

/// For the sizes 1 to `last`, in less than `to_beat`. `term` is given the open size, and all sizes.
fn terms(
    sizes: &OpenSizes,
    last: u64,
    to_beat: Duration,
    term: impl Fn(u64, &[BigUint]) -> Result<Plan<BigUint>>,
) -> Result<Terms> {
    let mut terms = Plan::ready(Vec::new());
    for size in 1..=last {
        let next = match term(size, &sizes.with(size.into())) {
            Err(error) if error.kind() == ErrorKind::OutOfReach => {
                return Ok(Err((size - 1, error)));
            }
            next => next?,
        };
        terms = terms.followed_by(next);
        if terms.time() >= to_beat {
            return Ok(Err((size - 1, Error::out_of_reach("the series is quicker"))));
        }
    }
    Ok(Ok(terms))
}

pub fn closed_form(context: Context<'_>, sizes: &OpenSizes) -> Result<Plan<Arc<ClosedForm>>> {
    let form = || Ok(function(context, sizes)?.then(|_, function| ClosedForm::new(&function)));
    Plan::shared(context, format!("the closed form of {sizes}"), form)
}

/// The counts for every size.
fn function(context: Context<'_>, sizes: &OpenSizes) -> Result<Plan<GeneratingFunction>> {
    if sizes.with(1u8.into()).contains(&BigUint::ZERO) {
        let zeros = Series::new(Vec::new(), &[]).expect("0 / 1");
        return Ok(Plan::ready(GeneratingFunction::new(sizes.clone(), zeros)));
    }
    // Only the storey with the open level varies, and the others are a factor.
    let above = storeys(sizes.above()).next_back().unwrap_or_default();
    let below = storeys(sizes.below()).next().unwrap_or_default();
    let others =
        [&sizes.above()[..sizes.above().len() - above.len()], &sizes.below()[below.len()..]];
    let storey = OpenSizes::new(above.to_vec(), below.to_vec());
    let is_of_rank_4 = sizes.levels().len() == 3;
    let series = series(context, &storey).map_err(|error| {
        let is_told = !is_of_rank_4 || storey == *sizes || error.kind() != ErrorKind::OutOfReach;
        error.with_any_hint((!is_told).then_some(RANK_4))
    })?;
    let sizes = sizes.clone();
    Ok(series
        .and(value::plan(context, &others.concat(), None)?)
        .map(move |(series, factor)| GeneratingFunction::new(sizes, series.times(&factor.into()))))
}

/// For `sizes` of which none is 1.
fn series(context: Context<'_>, sizes: &OpenSizes) -> Result<Plan<Arc<Series>>> {
    if sizes.levels().len() == 1 {
        let ones = Series::new(vec![0.into(), 1.into()], &[(1, 1)]).expect("x / (1 - x)");
        return Ok(Plan::ready(ones.into()));
    }
    let contest = contest(context, Contest::new(context, sizes), sizes)?;
    contest.winner_or(|alone| checked_by_terms(context, sizes, alone))
}

/// Enters every method for two or more `sizes`, none of which is 1.
pub fn contest(
    context: Context<'_>,
    mut contest: Contest<Arc<Series>>,
    sizes: &OpenSizes,
) -> Result<Contest<Arc<Series>>> {
    match (sizes.above(), sizes.below()) {
        ([end], []) | ([], [end]) => {
            contest.enter(DIRECT, Ok(series_of_rank_3(context, end)?))?;
            return Ok(contest);
        }
        ([end, m], []) | ([], [m, end]) => {
            let end = end.clone();
            let row = |plan: Plan<Arc<rank3_aggregator::Rank4Formula>>| {
                plan.then(move |_, formula| Ok(formula.by_other_end(&end)?.into()))
            };
            contest.enter(MIDDLE, middle::plan(context, word(m)).map(row))?;
        }
        ([coatoms], [atoms]) => {
            let plan = Ends::new(word(coatoms), word(atoms)).and_then(|ends| ends.plan(context));
            contest.enter(ENDS, plan)?;
        }
        _ => {}
    }
    levels::enter_series(context, &mut contest, sizes)?;
    Ok(contest)
}

/// The double check of a series that has no runner-up: its first terms, each by another method.
fn checked_by_terms(
    context: Context<'_>,
    sizes: &OpenSizes,
    series: Plan<Arc<Series>>,
) -> Result<Plan<Arc<Series>>> {
    let most_time = TIME_FOR_CHECKS.max(series.time() * 3);
    let once = Context { double_check: false, ..context };
    let mut terms = Plan::ready(Vec::new());
    let mut last = 0;
    // The term for the size 1 says little of the method, so the check begins after it.
    for size in 2..=MOST_TERMS as usize {
        let contest = value::contest(once, Contest::of_several(2, ""), &sizes.with(size.into()))?;
        let mut plans = contest.ranking().unwrap_or_default().into_iter();
        let Some(term) = plans.find(|term| term.method() != series.method()) else { continue };
        if terms.time() + term.time() > most_time {
            break;
        }
        terms = terms.followed_by(term.map(move |count| (size, count)));
        last = size;
    }
    if last == 0 {
        return Ok(series.unchecked(sizes));
    }
    let terms =
        terms.by(format!("other methods, where they reach for {} <= {last}", sizes.variable()));
    Ok(series.checked_by(terms, move |series, terms| {
        let ours = Vec::from_iter(series.terms().take(last + 1));
        Ok(terms.iter().all(|(size, count)| ours[*size] == count.clone().into()))
    }))
}
