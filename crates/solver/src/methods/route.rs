//! A count that lists some levels from the top and the others from the bottom, and only counts the one between them.

use std::time::Duration;

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::Result;
use rank3_graded::OneShape;
use rank3_store::Cache;

use super::DIVISIBILITY;
use crate::plan::{Evidence, Plan};

pub(crate) const ROUTE: &str = "the levels from both ends";

/// It has one thread, keeps no parts, and may find on the way that a number is too large for it.
const MOST_TIME: Duration = Duration::from_secs(10);
const BYTES: u64 = 40_000_000;

/// For a storey of these `sizes`, if that is quick.
pub(crate) fn plan(context: Context<'_>, sizes: &[usize]) -> Option<Result<Plan<BigUint>>> {
    let (shape, time) = OneShape::new(sizes).filter(|&(_, time)| time <= MOST_TIME)?;
    let label = format!("levels {sizes:?} from both ends");
    let count = |context: Context<'_>| Ok(shape.count(&context)?.into());
    let cost = Context { threads: 1, ..context }.cost(&label, time, (0, BYTES));
    let ground = Evidence::of(ROUTE, &[DIVISIBILITY], time, &Cache::default());
    Some(cost.map(|cost| Plan::computing(label, cost, count).resting_on(ground)))
}
