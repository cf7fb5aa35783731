//! The number of lattices with given level sizes.

use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::Series;
use rank3_context::Context;
use rank3_core::{Error, LatticeClass, MAX_COATOMS, Result, are_ruled_out};
use rank3_graded::Variant;

use crate::methods::direct::Reference;
use crate::methods::ends::{ENDS, Ends};
use crate::methods::levels::{WayUp, enter_in_class};
use crate::methods::middle::MIDDLE;
use crate::methods::peeling::{BEYOND_REACH, DIRECT};
use crate::methods::term::{term, word};
use crate::methods::{levels, middle, route};
use crate::plan::{Contest, Plan};

/// At a level of one element, one lattice stands on top of another, and their numbers multiply.
pub(super) fn storeys(sizes: &[BigUint]) -> impl DoubleEndedIterator<Item = &[BigUint]> {
    sizes.split(|size| *size == 1u8.into())
}

/// The product over the storeys, for each of which the methods compete.
pub fn plan(
    context: Context<'_>,
    sizes: &[BigUint],
    class: Option<LatticeClass>,
) -> Result<Plan<BigUint>> {
    let words = Vec::from_iter(sizes.iter().map(word));
    if are_ruled_out(&words, class) {
        return Ok(Plan::ready(BigUint::ZERO));
    }
    let of_storey = |sizes| match class {
        Some(class) => in_class(context, class, sizes),
        None => contest(context, Contest::new(context, name(sizes)), sizes)?.winner(),
    };
    // A storey of one level, or of none, can be made in one way.
    let plans: Result<Vec<_>> =
        storeys(sizes).filter(|sizes| sizes.len() > 1).map(of_storey).collect();
    Ok(Plan::all(plans?).map(|counts| counts.into_iter().product()))
}

pub fn name(sizes: &[BigUint]) -> String {
    let shown = |size: &BigUint| match size.bits() {
        ..=64 => size.to_string(),
        _ => "...".to_owned(),
    };
    format!("R({})", Vec::from_iter(sizes.iter().map(shown)).join(","))
}

/// Enters every method for two or more `sizes`, each of which is at least 2.
pub fn contest(
    context: Context<'_>,
    mut contest: Contest<BigUint>,
    sizes: &[BigUint],
) -> Result<Contest<BigUint>> {
    if let [coatoms, atoms] = sizes {
        // There is no other method, so the `?` makes its refusal ours. With a second one, enter the result itself.
        contest.enter(DIRECT, Ok(directly(context, coatoms.min(atoms), coatoms.max(atoms))?))?;
        return Ok(contest);
    }
    if let [coatoms, m, atoms] = sizes {
        let ends = (coatoms.clone(), atoms.clone());
        let by_middle = middle::plan(context, word(m));
        let by_middle =
            by_middle.map(|plan| plan.then(move |_, formula| formula.value(&ends.0, &ends.1)));
        contest.enter(MIDDLE, by_middle)?;
        let by_ends = Ends::new(word(coatoms), word(atoms)).and_then(|ends| {
            term(context, format!("R({},m,{})", ends.0, ends.1), || ends.plan(context), m.clone())
        });
        contest.enter(ENDS, by_ends)?;
    }
    levels::enter_value(context, &mut contest, sizes)?;
    if contest.has_a_place()
        && let Some(plan) = route::plan(context, &Vec::from_iter(sizes.iter().map(word)))
    {
        contest.enter(route::ROUTE, plan)?;
    }
    Ok(contest)
}

/// R(c,a) by a.
pub(super) fn series_of_rank_3(
    context: Context<'_>,
    coatoms: &BigUint,
) -> Result<Plan<Arc<Series>>> {
    let far_too_many =
        |_| Error::out_of_reach(format!("the direct method goes up to {MAX_COATOMS} coatoms"));
    let coatoms = coatoms.try_into().map_err(far_too_many)?;
    Ok(Reference::plan(context, coatoms)?
        .map(|reference| reference.function().series().clone().into()))
}

fn directly(context: Context<'_>, fewer: &BigUint, more: &BigUint) -> Result<Plan<BigUint>> {
    if *fewer > MAX_COATOMS.into() {
        let message = "one of C and A must be at most 16: the direct method ends there";
        return Err(Error::out_of_reach(message).with_hint(BEYOND_REACH));
    }
    term(context, format!("R({fewer},a)"), || series_of_rank_3(context, fewer), more.clone())
}

/// For one storey of a class. The ways to count are tried in their order of merit, until there are enough.
fn in_class(context: Context<'_>, class: LatticeClass, sizes: &[BigUint]) -> Result<Plan<BigUint>> {
    // Such a storey is a projective plane, perhaps a degenerate one. Each has as many lines as points, except that in
    // which all points lie on one line, and all lines pass through one point.
    if class == LatticeClass::Modular && matches!(sizes, [coatoms, atoms] if coatoms != atoms) {
        return Ok(Plan::ready(1u8.into()));
    }
    let ways = WayUp::all(Some(class), &Vec::from_iter(sizes.iter().map(word)))?;
    // The check by duality is made wherever there are two ways.
    let wanted = if class.has_duals() || context.double_check { 2 } else { 1 };
    let subject = format!("{} in the class {class}", name(sizes));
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
