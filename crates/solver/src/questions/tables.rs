//! Many counts of rank 3 or 4 at once.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::Rank4Formula;
use rank3_context::Context;
use rank3_core::{Error, MAX_COATOMS, Result};
use rank3_rank4::ends::MOST_ENDS;
use rank3_rank4::middle::MOST_MIDDLE;

use crate::methods::direct::Reference;
use crate::methods::ends::{self, ENDS, Ends};
use crate::methods::middle::{self, MIDDLE, RANK_4};
use crate::plan::Plan;

pub(super) const MOST_SUM_OF_RANK_3: usize = 2 * MAX_COATOMS + 1;
pub(super) const MOST_SUM_OF_RANK_4: usize = MOST_MIDDLE + MOST_ENDS + 1;
/// A double check of a table goes up to this m. The next would take an hour.
const DOUBLE_CHECKED: usize = 9;

/// A count, after the numbers that say what it counts.
pub type Row = (Vec<usize>, BigUint);
type Table = BTreeMap<[usize; 3], BigUint>;

/// For each sum from 0 to `max_sum`, the counts R(c,a) with that c + a, by c from 1.
pub fn antidiagonals(context: Context<'_>, max_sum: usize) -> Result<Plan<Vec<Vec<BigUint>>>> {
    if max_sum > MOST_SUM_OF_RANK_3 {
        let message = format!("the sum {max_sum} needs R(17,17), and the direct method ends at 16");
        return Err(Error::out_of_reach(message).with_hint("The largest sum is 33."));
    }
    Ok(Reference::plan(context, (max_sum / 2).max(1))?.map(move |reference| {
        let rows =
            reference.functions.iter().map(|function| function.counts().take(max_sum).collect());
        let rows: Vec<Vec<BigUint>> = rows.collect();
        let count = |c: usize, a: usize| rows[c.min(a) - 1][c.max(a)].clone();
        (0..=max_sum).map(|sum| (1..sum).map(|c| count(c, sum - c)).collect()).collect()
    }))
}

/// The same by `[c, a]`.
pub fn rank_3(context: Context<'_>, max_sum: usize) -> Result<Plan<Vec<Row>>> {
    let rows =
        |(sum, counts): (usize, Vec<BigUint>)| (1..sum).map(move |c| vec![c, sum - c]).zip(counts);
    Ok(antidiagonals(context, max_sum)?
        .map(move |by_sum| by_sum.into_iter().enumerate().flat_map(rows).collect()))
}

/// One line for each of `rows`, with spaces between its numbers.
pub fn lines_of(rows: &[Row]) -> String {
    let line = |(arguments, count): &Row| {
        let arguments = String::from_iter(arguments.iter().map(|argument| format!("{argument} ")));
        format!("{arguments}{count}\n")
    };
    rows.iter().map(line).collect()
}

/// Each `[c, m, a]` up to `max_sum`: by that sum, then by c, then by m.
fn sizes_up_to(max_sum: usize) -> impl Iterator<Item = [usize; 3]> {
    (3..=max_sum).flat_map(|sum| {
        (1..sum - 1).flat_map(move |c| (1..sum - c).map(move |m| [c, m, sum - c - m]))
    })
}

/// Each of those with its count.
pub fn rank_4(context: Context<'_>, max_sum: usize) -> Result<Plan<Vec<Row>>> {
    if max_sum > MOST_SUM_OF_RANK_4 {
        let message =
            format!("the table of rank 4 goes up to the sum {MOST_SUM_OF_RANK_4}, not {max_sum}");
        return Err(Error::out_of_reach(message).with_hint(RANK_4));
    }
    let both = storeys_of_rank_4(context, max_sum)?
        .and(antidiagonals(context, max_sum.saturating_sub(1))?);
    Ok(both.map(move |(storeys, rank_3)| {
        let count = |sizes: [usize; 3]| match sizes {
            [_, 1, _] => 1u8.into(),
            [1, m, end] | [end, m, 1] => rank_3[m + end][m - 1].clone(),
            _ => storeys[&sizes].clone(),
        };
        sizes_up_to(max_sum).map(|sizes| (sizes.to_vec(), count(sizes))).collect()
    }))
}

/// The counts up to `max_sum` in which no level has one element.
pub(super) fn storeys_of_rank_4(context: Context<'_>, max_sum: usize) -> Result<Plan<Table>> {
    let largest = max_sum.saturating_sub(4).max(1);
    // Up to some m they come from the middle, and above that from the ends.
    let time = |&last: &usize| {
        let by_middle = (2..=last).map(|m| middle::time(context, m));
        let by_ends = Ends::up_to(max_sum.saturating_sub(last + 1)).map(|ends| ends.time(context));
        by_middle.chain(by_ends).sum::<Duration>()
    };
    let splits = max_sum.saturating_sub(MOST_ENDS + 1).max(1)..=MOST_MIDDLE.min(largest);
    let last = splits.min_by_key(time).expect("the sum is within reach");
    let table = joined(
        by_middle(context, max_sum, 2..=last)?,
        by_ends(context, max_sum, last + 1..=largest)?,
    )
    .about(format!("rank 4 up to the sum {max_sum}"));
    if !context.double_check || largest == 1 {
        return Ok(table);
    }
    let others = by_middle(context, max_sum, last + 1..=DOUBLE_CHECKED.min(largest))?;
    let others = joined(others, by_ends(context, max_sum, 2..=last)?);
    let others = others
        .by(format!("the other of the two, for c + a <= {MOST_ENDS} and m <= {DOUBLE_CHECKED}"));
    Ok(table.by(format!("{MIDDLE} or {ENDS}")).checked_by(others, |table, others| {
        Ok(others.iter().all(|(sizes, count)| table[sizes] == *count))
    }))
}

fn joined(one: Plan<Table>, other: Plan<Table>) -> Plan<Table> {
    one.and(other).map(|(one, other)| one.into_iter().chain(other).collect())
}

fn storeys_with(
    max_sum: usize,
    middles: RangeInclusive<usize>,
) -> impl Iterator<Item = [usize; 3]> {
    sizes_up_to(max_sum).filter(move |sizes| !sizes.contains(&1) && middles.contains(&sizes[1]))
}

fn by_middle(
    context: Context<'_>,
    max_sum: usize,
    middles: RangeInclusive<usize>,
) -> Result<Plan<Table>> {
    let formulas: Result<Vec<_>> = middles.clone().map(|m| middle::plan(context, m)).collect();
    Ok(Plan::all(formulas?).then(move |_, formulas| {
        let count =
            |[c, m, a]: [usize; 3]| formulas[m - middles.start()].value(&c.into(), &a.into());
        storeys_with(max_sum, middles.clone()).map(|sizes| Ok((sizes, count(sizes)?))).collect()
    }))
}

/// As far as the ends reach.
fn by_ends(
    context: Context<'_>,
    max_sum: usize,
    middles: RangeInclusive<usize>,
) -> Result<Plan<Table>> {
    let most = if middles.is_empty() { 0 } else { max_sum.saturating_sub(*middles.start()) };
    let all = Vec::from_iter(Ends::up_to(most));
    Ok(ends::plan_of_all(context, all.clone(), middles.start() - 1)?.map(move |series| {
        let terms = series.iter().map(|series| Vec::from_iter(series.terms().take(max_sum)));
        let terms = BTreeMap::from_iter(all.into_iter().zip(terms));
        let count =
            |[c, m, a]: [usize; 3]| Some(terms.get(&Ends::new(c, a).ok()?)?[m].magnitude().clone());
        storeys_with(max_sum, middles).filter_map(|sizes| Some((sizes, count(sizes)?))).collect()
    }))
}

/// `formula`, which is R(c,m,a) for one m. A double check holds it against all that the ends reach.
pub fn of_one_middle(
    context: Context<'_>,
    formula: Plan<Arc<Rank4Formula>>,
) -> Result<Plan<Arc<Rank4Formula>>> {
    let formula = formula.about("R(c,m,a)".to_owned());
    if !context.double_check {
        return Ok(formula);
    }
    let others = ends::plan_of_all(context, Ends::up_to(MOST_ENDS).collect(), 0)?;
    Ok(formula.by(MIDDLE).checked_by(
        others.by(format!("{ENDS}, for c + a <= {MOST_ENDS}")),
        |formula, others| {
            for (Ends(c, a), series) in Ends::up_to(MOST_ENDS).zip(others) {
                if series.terms().nth(formula.middle())
                    != Some(formula.value(&c.into(), &a.into())?.into())
                {
                    return Ok(false);
                }
            }
            Ok(true)
        },
    ))
}
