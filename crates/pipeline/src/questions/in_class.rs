//! The number of lattices of a class with given level sizes.

use num_bigint::BigUint;
use rank3_core::LatticeClass;
use rank3_graded::{ClassRule, Variant};

use super::value::{name, product};
use crate::context::Context;
use crate::counts::levels::{DOWN, UP, WayUp, plan_in_class};
use crate::counts::term::word;
use crate::error::Result;
use crate::plan::{Contest, Plan};

const UNPRUNED: &str = "the levels in another grouping";

pub(crate) fn value(
    context: Context<'_>,
    class: LatticeClass,
    sizes: &[BigUint],
) -> Result<Plan<BigUint>> {
    let words = Vec::from_iter(sizes.iter().map(word));
    if !ClassRule::best(class).has_stacks_like(&words) {
        return Ok(Plan::ready(BigUint::ZERO));
    }
    product(sizes, |sizes| of_storey(context, class, sizes))
}

/// The ways to count are tried in their order of merit, until there are enough.
fn of_storey(
    context: Context<'_>,
    class: LatticeClass,
    sizes: &[BigUint],
) -> Result<Plan<BigUint>> {
    let ways = WayUp::all(Some(class), &Vec::from_iter(sizes.iter().map(word)))?;
    // The check by duality is made wherever there are two ways.
    let wanted = if class.has_duals() || context.double_check { 2 } else { 1 };
    let subject = format!("{} in the class {class}", name(sizes));
    let mut contest = Contest::of_several(wanted, &subject);
    let mut in_reach = None;
    for WayUp { rule, sizes, is_turned } in ways {
        let rule = rule.expect("a class has a rule");
        if contest.has_a_place() {
            let plan = plan_in_class(context, rule, sizes.clone());
            in_reach = in_reach.or(plan.is_ok().then_some((rule, sizes)));
            contest.enter(if is_turned { UP } else { DOWN }, plan)?;
        }
    }
    if !context.double_check {
        return contest.winner_or(Ok);
    }
    if let Some((rule, sizes)) = in_reach.filter(|_| contest.has_a_place()) {
        contest.enter(UNPRUNED, plan_in_class(context, rule.with(Variant::Unpruned), sizes))?;
    }
    contest.winner()
}
