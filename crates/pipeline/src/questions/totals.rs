//! The numbers of graded lattices by their number of elements and their rank.
//!
//! Every lattice is a stack of storeys, which have no level of one element. Those of rank 3, of rank 4
//! and of the higher ranks each have their own method. In a class, all of rank 3 and more have one.

use std::io::{self, Write};

use num_bigint::BigUint;
use rank3_core::LatticeClass;
use rank3_graded::{ClassRule, CountTable, Plain};

use super::tables::{MOST_SUM_OF_RANK_3, MOST_SUM_OF_RANK_4, antidiagonals, storeys_of_rank_4};
use crate::context::Context;
use crate::counts::storeys::StoreyTable;
use crate::error::{Error, Result};
use crate::plan::{Contest, Plan};

/// For ranks in which nothing else sets a limit.
const LONGEST: usize = 1000;

/// For each number of elements from 0, the numbers of lattices by rank.
pub(crate) type ByRank = Vec<Vec<BigUint>>;

/// How many storeys have some size and number of levels. Top and bottom count for neither.
#[derive(PartialEq)]
struct Storeys {
    size: usize,
    levels: usize,
    count: BigUint,
}

/// The lattices with up to some number of elements, of one rank or of all.
#[derive(Clone, Copy)]
pub(crate) struct Totals {
    elements: usize,
    rank: Option<usize>,
    class: Option<LatticeClass>,
}

impl Totals {
    pub(crate) fn new(
        elements: usize,
        rank: Option<usize>,
        class: Option<LatticeClass>,
    ) -> Result<Self> {
        let is_in_reach = |&elements: &usize| Self { elements, rank, class }.is_in_reach();
        let most = (1..=LONGEST).take_while(is_in_reach).last().unwrap_or(0);
        if (1..=most).contains(&elements) {
            return Ok(Self { elements, rank, class });
        }
        let of_rank = rank.map_or(String::new(), |rank| format!(" of rank {rank}"));
        let kind = class.map_or("graded", LatticeClass::name);
        let message = format!(
            "{kind} lattices{of_rank} are counted for 1 to {most} elements, not {elements}"
        );
        Err(Error::out_of_reach(message))
    }

    fn is_in_reach(self) -> bool {
        let has_low_ranks = self.largest_storey(2) <= MOST_SUM_OF_RANK_3
            && self.largest_storey(3) <= MOST_SUM_OF_RANK_4;
        (has_low_ranks || self.class.is_some())
            && StoreyTable::new(self.largest_by_levels() + 2, self.class).is_in_reach()
    }

    /// The most elements that a lattice has besides those of one maximal chain.
    fn excess(self) -> usize {
        self.elements.saturating_sub(self.rank.unwrap_or(0).saturating_add(1))
    }

    /// The largest size that a storey of this many `levels` can have in them, or 0 if none fits.
    fn largest_storey(self, levels: usize) -> usize {
        // Each of its levels has one element of the chain, and at least one more.
        let fits = self.rank.is_none_or(|rank| levels < rank) && levels <= self.excess();
        if fits { (levels + self.excess()).min(self.elements.saturating_sub(2)) } else { 0 }
    }

    /// The same among the storeys that are counted by levels.
    fn largest_by_levels(self) -> usize {
        let fewest = if self.class.is_some() { 2 } else { Plain::FEWEST_LEVELS };
        (fewest..=self.excess()).map(|levels| self.largest_storey(levels)).max().unwrap_or(0)
    }

    /// With a rank, only the counts of that rank are whole. `parts` are those of a run, if one has
    /// counted the storeys by levels already.
    pub(crate) fn plan(
        self,
        context: Context<'_>,
        parts: Option<Vec<CountTable>>,
    ) -> Result<Plan<ByRank>> {
        let mut plans = Vec::new();
        let size = self.largest_by_levels();
        if size > 0 || parts.is_some() {
            let elements = if self.rank.is_some() { size + 2 } else { self.elements };
            plans.push(by_levels(context, StoreyTable::new(elements, self.class), parts)?);
        }
        if self.class.is_none() {
            plans.extend(self.of_ranks_3_and_4(context)?);
        }
        Ok(Plan::all(plans).map(move |counted| self.stacked(counted.into_iter().flatten())))
    }

    fn of_ranks_3_and_4(self, context: Context<'_>) -> Result<Vec<Plan<Vec<Storeys>>>> {
        let mut plans = Vec::new();
        if let size @ 1.. = self.largest_storey(2) {
            plans.push(antidiagonals(context, size)?.map(|by_sum| {
                let storeys = |(size, counts): (usize, Vec<BigUint>)| Storeys {
                    size,
                    levels: 2,
                    count: counts[1..size - 2].iter().sum(),
                };
                by_sum.into_iter().enumerate().skip(4).map(storeys).collect()
            }));
        }
        plans.push(storeys_of_rank_4(context, self.largest_storey(3))?.map(|table| {
            let storeys = |(sizes, count): ([usize; 3], _)| Storeys {
                size: sizes.iter().sum(),
                levels: 3,
                count,
            };
            table.into_iter().map(storeys).collect()
        }));
        Ok(plans)
    }

    fn stacked(self, counted: impl Iterator<Item = Storeys>) -> ByRank {
        // The chain of two elements, and the lattices of rank 2.
        let rule = self.class.map(ClassRule::best);
        let of_rank_2 = (2..=self.largest_storey(1))
            .filter(|&size| rule.is_none_or(|rule| rule.has_rank_2(size)));
        let plain = [(0, 0)].into_iter().chain(of_rank_2.map(|size| (size, 1)));
        let has_stacks = rule.is_none_or(ClassRule::has_stacks);
        let plain = plain.map(|(size, levels)| Storeys { size, levels, count: 1u8.into() });
        let all = Vec::from_iter(plain.chain(counted));
        let mut table: ByRank = (0..=self.elements).map(|n| vec![BigUint::ZERO; n]).collect();
        table[1][0] = 1u8.into();
        for n in 2..=self.elements {
            let (smaller, row) = table.split_at_mut(n);
            let ranks = (n - 1).saturating_sub(self.excess())..=self.rank.unwrap_or(n).min(n - 1);
            let fits = |size: usize| size + 2 == n || size + 2 < n && has_stacks;
            for Storeys { size, levels, count } in all.iter().filter(|storeys| fits(storeys.size)) {
                // The bottom of the upper storey is the top of the rest.
                let rest = &smaller[n - size - 1];
                for rank in ranks.clone().filter(|rank| rank > levels) {
                    row[0][rank] +=
                        rest.get(rank - levels - 1).map_or(BigUint::ZERO, |rest| rest * count);
                }
            }
        }
        table
    }
}

/// A count for more elements holds this one. It gathers other upper parts, and finds many last levels by other
/// means or with other bounds, so it serves as a double check. The other way up is a better one.
fn by_levels(
    context: Context<'_>,
    ours: StoreyTable,
    mut parts: Option<Vec<CountTable>>,
) -> Result<Plan<Vec<Storeys>>> {
    let elements = ours.elements();
    let storeys = move |table: CountTable| {
        let counts = table.counts().filter(|&(size, ..)| size + 2 <= elements);
        Vec::from_iter(counts.map(|(size, levels, count)| Storeys {
            size,
            levels,
            count: count.into(),
        }))
    };
    let turned = ours.turned().filter(|_| context.double_check);
    let once = Context { double_check: context.double_check && turned.is_none(), ..context };
    let mut contest = Contest::new(once, ours.subject());
    for table in (elements..).map(|most| ours.up_to(most)).take_while(|table| table.is_in_reach()) {
        let method = match table.elements() - elements {
            1 => "the totals for one more element".to_owned(),
            _ => format!("the totals for {} elements", table.elements()),
        };
        let plan = match parts.take() {
            Some(parts) => Ok(table.plan_from(context, parts)),
            // One that is far larger can win only from the cache.
            None if table.elements() > elements + 1 && !table.is_cached(context) => continue,
            None => table.plan(context),
        };
        contest.enter(&method, plan.map(|plan| plan.map(storeys)))?;
    }
    if let Some(table) = ours.regrouped().filter(|_| once.double_check && contest.has_a_place()) {
        let plan = table.plan(context).map(|plan| plan.map(storeys));
        contest.enter("the totals in another grouping", plan)?;
    }
    let winner = contest.winner()?;
    let Some(turned) = turned else { return Ok(winner) };
    let second = turned.plan(context)?.map(storeys).by("the totals the other way up");
    Ok(winner.checked_by(second, |first, second| Ok(first == second)))
}

/// Lines `n rank count`, for each count of `table` that is not 0.
pub fn write_by_rank(output: &mut dyn Write, table: &[Vec<BigUint>]) -> io::Result<()> {
    for (n, ranks) in table.iter().enumerate() {
        let mut counts = ranks.iter().enumerate().filter(|(_, count)| **count != BigUint::ZERO);
        counts.try_for_each(|(rank, count)| writeln!(output, "{n} {rank} {count}"))?;
    }
    Ok(())
}
