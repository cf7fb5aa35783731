//! The methods for one storey of a class.

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{LatticeClass, Result};
use rank3_graded::Variant;

use crate::methods::levels::{WayUp, enter_in_class};
use crate::methods::term::word;
use crate::plan::{Contest, Plan};

/// The ways to count are tried in their order of merit, until there are enough.
pub(super) fn of_storey(
    context: Context<'_>,
    class: LatticeClass,
    sizes: &[BigUint],
    name: String,
) -> Result<Plan<BigUint>> {
    let ways = WayUp::all(Some(class), &Vec::from_iter(sizes.iter().map(word)))?;
    // The check by duality is made wherever there are two ways.
    let wanted = if class.has_duals() || context.double_check { 2 } else { 1 };
    let subject = format!("{name} in the class {class}");
    let mut contest = Contest::of_several(wanted, &subject);
    let mut in_reach = None;
    for way in ways {
        if contest.has_a_place() {
            enter_in_class(context, &mut contest, way.clone())?;
            in_reach = in_reach.or(contest.has_a_plan().then_some(way));
        }
    }
    if !context.double_check {
        return contest.winner_or(Ok);
    }
    if let Some(way) = in_reach.filter(|_| contest.has_a_place()) {
        let rule = way.rule.map(|rule| rule.with(Variant::Unpruned));
        enter_in_class(context, &mut contest, WayUp { rule, ..way })?;
    }
    contest.winner()
}
