//! The plans for one question side by side, to hold the methods against each other and their
//! estimates against the clock.

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_solver::methods::linear_spaces;
use rank3_solver::questions::totals::Totals;
use rank3_solver::questions::{sequence, value};
use rank3_solver::{Contest, Plan, Question};

/// The terms that stand for a series.
const TERMS: usize = 100;

/// The cheapest first. Methods compete for the first `wanted` places. No size of `question` may be 0 or 1.
pub(crate) fn rivals(
    context: Context<'_>,
    question: &Question,
    wanted: usize,
) -> Result<Vec<Plan<Vec<BigUint>>>> {
    Ok(match *question {
        Question::Value(ref sizes, None) => {
            let contest = Contest::of_several(wanted, value::name(sizes));
            let plans = value::contest(context, contest, sizes)?.ranking()?;
            plans.into_iter().map(|plan| plan.map(|count| vec![count])).collect()
        }
        Question::Value(ref sizes, class) => {
            vec![value::plan(context, sizes, class)?.map(|count| vec![count])]
        }
        Question::Formula(ref sizes) => {
            let contest = Contest::of_several(wanted, sizes);
            let plans = sequence::contest(context, contest, sizes)?.ranking()?;
            let plans = plans.into_iter().map(|plan| {
                plan.map(|series| {
                    series.terms().take(TERMS).map(|term| term.into_parts().1).collect()
                })
            });
            plans.collect()
        }
        Question::TotalsByRank { elements, class } => {
            vec![
                Totals::new(elements, None, class)?
                    .plan(context, None)?
                    .map(|table| table.concat()),
            ]
        }
        Question::LinearSpaces { points, labelled } => {
            vec![linear_spaces::plan(context, points, labelled)?]
        }
        _ => return Err(Error::input("the plans for this question cannot be had one by one")),
    })
}
