//! The numbers of graded lattices by their number of elements and their rank.
//!
//! Every lattice is a stack of storeys, which have no level of one element. Those of rank 3, of rank 4
//! and of the higher ranks each have their own method. In a class, all of rank 3 and more have one.

use num_bigint::BigUint;
use rank3_aggregator::{ByRank, Extent, Storeys};
use rank3_context::Context;
use rank3_core::{LatticeClass, Result};
use rank3_graded::{Choice, CountTable, FEWEST_LEVELS, Variant};
use rank3_store::Cache;

use super::tables::{
    MOST_SUM_OF_RANK_3, MOST_SUM_OF_RANK_4, Row, antidiagonals, storeys_of_rank_4,
};
use crate::figures::Way;
use crate::methods::storeys::StoreyTable;
use crate::plan::{Contest, Plan};

/// The lattices with up to some number of elements, where their totals are in reach.
#[derive(Clone, Copy)]
pub struct Totals(Extent);

impl Totals {
    pub fn new(elements: usize, rank: Option<usize>, class: Option<LatticeClass>) -> Result<Self> {
        Extent { elements, rank, class }.admitted("counted", Self::is_in_reach).map(Self)
    }

    pub fn is_in_reach(extent: Extent) -> bool {
        let has_low_ranks = extent.largest_storey(2) <= MOST_SUM_OF_RANK_3
            && extent.largest_storey(3) <= MOST_SUM_OF_RANK_4;
        let size = Self(extent).largest_by_levels();
        (has_low_ranks || extent.class.is_some())
            && (size == 0 || StoreyTable::needed_by(extent, size).is_in_reach())
    }

    /// The largest size among the storeys that are counted by levels.
    fn largest_by_levels(self) -> usize {
        self.0.largest_from(if self.0.class.is_some() { 2 } else { FEWEST_LEVELS })
    }

    /// With a rank, only the counts of that rank are whole. `of_run` has the sum of a run, if one has
    /// counted the storeys by levels already.
    pub fn plan(
        self,
        context: Context<'_>,
        of_run: Option<(StoreyTable, Plan<CountTable>)>,
    ) -> Result<Plan<ByRank>> {
        let mut plans = Vec::new();
        let size = self.largest_by_levels();
        if size > 0 || of_run.is_some() {
            plans.push(by_levels(context, StoreyTable::needed_by(self.0, size), of_run)?);
        }
        if self.0.class.is_none() {
            plans.extend(self.of_ranks_3_and_4(context)?);
        }
        Ok(Plan::all(plans).map(move |counted| {
            let all = self.0.low_storeys().chain(counted.into_iter().flatten());
            self.0.stacked(&Vec::from_iter(all))
        }))
    }

    fn of_ranks_3_and_4(self, context: Context<'_>) -> Result<Vec<Plan<Vec<Storeys>>>> {
        let mut plans = Vec::new();
        if let size @ 1.. = self.0.largest_storey(2) {
            plans.push(antidiagonals(context, size)?.map(|by_sum| {
                let storeys = |(size, counts): (usize, Vec<BigUint>)| Storeys {
                    size,
                    levels: 2,
                    count: counts[1..size - 2].iter().sum(),
                };
                by_sum.into_iter().enumerate().skip(4).map(storeys).collect()
            }));
        }
        plans.push(storeys_of_rank_4(context, self.0.largest_storey(3))?.map(|table| {
            let storeys = |(sizes, count): ([usize; 3], _)| Storeys {
                size: sizes.iter().sum(),
                levels: 3,
                count,
            };
            table.into_iter().map(storeys).collect()
        }));
        Ok(plans)
    }
}

/// The storeys of `ours`. Where a class can be made the other way up, that is the best double check.
fn by_levels(
    context: Context<'_>,
    ours: StoreyTable,
    of_run: Option<(StoreyTable, Plan<CountTable>)>,
) -> Result<Plan<Vec<Storeys>>> {
    let elements = ours.elements;
    let storeys = move |table: CountTable| {
        let counts = table.counts().filter(|&(size, levels, _)| ours.scope().has(size, levels));
        Vec::from_iter(counts.map(|(size, levels, count)| Storeys {
            size,
            levels,
            count: count.into(),
        }))
    };
    let turned = ours.turned().filter(|_| context.double_check);
    let once = Context { double_check: context.double_check && turned.is_none(), ..context };
    let which = ours
        .rule()
        .map_or("rank 5 and more".to_owned(), |rule| format!("the class {}", rule.class()));
    // A second count is on record for this subject, so it must say all that is compared.
    let only = ours.rank.map_or(String::new(), |rank| format!(" and rank {rank}"));
    let mut contest = Contest::new(once, format!("{which} with {elements} elements{only}"));
    let mut tables = holding(context, ours);
    if let Some((counted, sum)) = of_run {
        // With more elements a descent gathers other upper parts, and so is another count. But a shape keeps its route.
        tables.retain(|table| ours.rule().is_some() && table.elements != counted.elements);
        contest.enter("the run", Ok(sum.map(storeys)))?;
    }
    let enter = |contest: &mut Contest<_>, table: StoreyTable| {
        contest.enter(&method(table, ours), table.plan(context).map(|plan| plan.map(storeys)))
    };
    tables.into_iter().try_for_each(|table| enter(&mut contest, table))?;
    // In a class, another grouping is the weakest of the checks.
    let is_wanted = once.double_check && (ours.rule().is_none() || contest.has_a_place());
    if let Some(table) = ours.regrouped().filter(|_| is_wanted) {
        enter(&mut contest, holding(context, table)[0])?;
    }
    let winner = contest.winner()?;
    let Some(turned) = turned else { return Ok(winner) };
    let second = turned.plan(context)?.map(storeys).by("the totals the other way up");
    Ok(winner.checked_by(second, |first, second| Ok(first == second)))
}

/// The tables that hold `ours` and are worth a plan. No two of them do the same work.
fn holding(context: Context<'_>, ours: StoreyTable) -> Vec<StoreyTable> {
    let from = |table: StoreyTable| {
        std::iter::successors(Some(table), |table| Some(table.larger()))
            .take_while(|table| table.is_in_reach())
    };
    let whole = Some(ours.of_all_ranks()).filter(|&whole| whole != ours);
    let mut in_reach = from(ours).chain(whole.into_iter().flat_map(from));
    let is_cached = |table: &StoreyTable| table.cached(&Cache::of_user(context)).is_some();
    match ours.rule() {
        None => vec![in_reach.find(is_cached).unwrap_or(ours)],
        // One that is far larger can win only from the cache.
        Some(_) => in_reach
            .filter(|table| [ours, ours.larger()].contains(table) || is_cached(table))
            .collect(),
    }
}

/// The name of `table` in messages, where it serves for `ours`.
fn method(table: StoreyTable, ours: StoreyTable) -> String {
    match table.way {
        Way::Shapes(Choice::Cheapest) => "the cheapest routes".to_owned(),
        Way::Shapes(Choice::Second) => "the second routes".to_owned(),
        Way::InClass(rule) if rule == rule.with(Variant::Regrouped) => {
            "the totals in another grouping".to_owned()
        }
        _ if table == ours.larger() => "the totals for one more element".to_owned(),
        _ if table != table.of_all_ranks() => {
            format!("the totals of one rank for {} elements", table.elements)
        }
        _ => format!("the totals for {} elements", table.elements),
    }
}

/// For each number of elements, the count of this `rank`, or the sum over all.
pub fn of_rank(by_rank: &[Vec<BigUint>], rank: Option<usize>) -> Vec<BigUint> {
    let total = |ranks: &Vec<BigUint>| match rank {
        Some(rank) => ranks.get(rank).cloned().unwrap_or_default(),
        None => ranks.iter().sum(),
    };
    by_rank.iter().map(total).collect()
}

/// By `[n, rank]`, each count of `table` that is not 0.
pub fn rows_by_rank(table: &[Vec<BigUint>]) -> Vec<Row> {
    let rows = table.iter().enumerate().flat_map(|(n, ranks)| {
        ranks.iter().enumerate().map(move |(rank, count)| (vec![n, rank], count.clone()))
    });
    rows.filter(|(_, count)| *count != BigUint::ZERO).collect()
}
