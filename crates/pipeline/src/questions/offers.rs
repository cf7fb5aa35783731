//! The plans for one question side by side, to hold the methods against each other and their
//! estimates against the clock.

use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::OpenSizes;

use super::totals::Totals;
use super::{sequence, value};
use crate::context::Context;
use crate::counts::linear_spaces;
use crate::error::Result;
use crate::plan::{Contest, Plan};

/// The terms that stand for a series.
const TERMS: usize = 100;

/// A question in which no size is 0 or 1.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Question {
    Value(Vec<BigUint>),
    Series(OpenSizes),
    Totals(usize),
    LinearSpaces(usize),
}

/// One method's plan, which gives some numbers.
pub struct Offer(pub(crate) Plan<Vec<BigUint>>);

impl Offer {
    /// Its name, where there is a choice.
    pub fn method(&self) -> &str {
        self.0.method()
    }

    /// On one core.
    pub fn estimate(&self) -> Duration {
        self.0.time()
    }
}

/// The cheapest first. Methods compete for the first `wanted` places.
pub(crate) fn offers(
    context: Context<'_>,
    question: &Question,
    wanted: usize,
) -> Result<Vec<Offer>> {
    Ok(match question {
        Question::Value(sizes) => {
            let plans =
                value::contest(context, Contest::of_several(wanted, value::name(sizes)), sizes)?;
            plans.ranking()?.into_iter().map(|plan| Offer(plan.map(|count| vec![count]))).collect()
        }
        Question::Series(sizes) => {
            let plans =
                sequence::contest(context, Contest::of_several(wanted, sizes), sizes)?.ranking()?;
            let terms = |plan: Plan<std::sync::Arc<rank3_aggregator::Series>>| {
                plan.map(|series| {
                    series.terms().take(TERMS).map(|term| term.into_parts().1).collect()
                })
            };
            plans.into_iter().map(terms).map(Offer).collect()
        }
        Question::Totals(elements) => {
            vec![Offer(
                Totals::new(*elements, None, None)?
                    .plan(context, None)?
                    .map(|table| table.concat()),
            )]
        }
        Question::LinearSpaces(points) => {
            vec![Offer(linear_spaces::plan(context, *points)?.map(|table| table.concat()))]
        }
    })
}
