//! Graphs are held against the direct method. If they agree for the atoms that are wanted, the counts are taken from
//! its series, which then equals theirs. Above c = 14 that takes long, so if at most 14 atoms are wanted, their counts
//! R(c,a) are held against R(a,c), which the direct method has in seconds.

use std::time::Duration;

use rank3_aggregator::{GeneratingFunction, certify};
use rank3_context::Context;
use rank3_core::{Error, ErrorKind, MAX_COATOMS, Result, listed};
use rank3_graphs::CensusFile;
use rank3_store::{Cache, missing_parts};

use super::direct::Reference;
use super::verdict::{Counts, Verdict};
use crate::plan::Plan;

/// Up to here the direct method takes seconds.
const QUICK: usize = 14;

/// Less than it takes to read a graph, or to list it. It only tells whether a count is long.
const NANOSECONDS_OF_GRAPH: u64 = 100;

/// For the counts from `file`, or an error that lists what is missing or repeated.
pub fn plan(context: Context<'_>, file: CensusFile, max_atoms: u64) -> Result<Plan<Counts>> {
    let coatoms = file.coatoms()?;
    if file.polynomials.is_some() {
        context.note(format!(
            "These are counts of rank 3. The same files serve for rank 4 if you give -m {coatoms}."
        ));
    }
    let time = Duration::from_nanos(file.census.graphs().saturating_mul(NANOSECONDS_OF_GRAPH));
    let plan = if coatoms <= QUICK {
        directly(context, file, Some(max_atoms))?
    } else if max_atoms <= QUICK as u64 {
        by_duality(context, file, max_atoms as usize)?
    } else {
        // No hour is spent on graphs that fail what seconds can tell.
        let first = by_duality(context, file.clone(), QUICK)?;
        first.carry_out(Context { double_check: false, ..context }.silent())?;
        directly(context, file, Some(max_atoms))?
    };
    Ok(plan.amending(move |evidence| evidence.time = evidence.time.saturating_add(time)))
}

/// Without `max_atoms`, the graphs are for rank 4, which needs all.
pub(super) fn directly(
    context: Context<'_>,
    file: CensusFile,
    max_atoms: Option<u64>,
) -> Result<Plan<Counts>> {
    let coatoms = file.coatoms()?;
    let reference = Reference::plan_with(context, coatoms, &Cache::of_user(context))?;
    let last = max_atoms.unwrap_or(u64::MAX);
    let plan = reference.then(move |context, reference| {
        let verdict = match certify(&file.census, &reference.fixed, reference.function()) {
            Ok(()) => Verdict::Certified,
            Err(faults) if faults.first_affected() as u64 > last => Verdict::CertifiedInRange,
            Err(faults) => {
                confirm(context, &reference)?;
                let first_affected = faults.first_affected();
                let refusal = refusal(&file, coatoms, &faults.to_string()).with_source(faults);
                return Err(if max_atoms.is_some() {
                    with_offers(refusal, first_affected)
                } else {
                    refusal
                });
            }
        };
        Ok(Counts::new(reference.function().clone(), last, verdict))
    });
    Ok(plan.passing("agreement with the connection graphs"))
}

/// These counts have no series, since nothing is known of the graphs with more connectors.
fn by_duality(context: Context<'_>, file: CensusFile, max_atoms: usize) -> Result<Plan<Counts>> {
    let coatoms = file.coatoms()?;
    let duals = Reference::plan_with(context, max_atoms.max(1), &Cache::of_user(context))?;
    let plan = duals.then(move |context, duals| {
        let counts = GeneratingFunction::from_census(&file.census)?.counts();
        let counts = Vec::from_iter(counts.skip(1).take(max_atoms));
        let mut pairs = counts.iter().zip(&duals.functions);
        let wrong = pairs.find(|(count, dual)| dual.counts().nth(coatoms).as_ref() != Some(count));
        let Some(a) = wrong.map(|(_, dual)| dual.coatoms()) else {
            return Ok(Counts::of_terms(counts).with_verdict(Verdict::CertifiedInRange));
        };
        confirm(context, &duals)?;
        let fault = match file.census.classes().any(|class| class.connectors == a) {
            true => format!("a = {a}: the count is not R({a},{coatoms})"),
            false => format!("r = {a}: 0 graphs, expected some"),
        };
        Err(with_offers(refusal(&file, coatoms, &fault), a))
    });
    Ok(plan.passing("agreement of R(a,c) with R(c,a) from the connection graphs"))
}

/// Graphs are blamed only once `reference` has been computed again without the cache, if that is quick.
fn confirm(context: Context<'_>, reference: &Reference) -> Result<()> {
    let coatoms = reference.fixed.coatoms().min(QUICK);
    let anew = Reference::new(context.silent(), coatoms, &Cache::default())?;
    let is_same = reference.functions.starts_with(&anew.functions)
        && (coatoms < reference.fixed.coatoms() || anew.fixed == reference.fixed);
    let fault = "the direct method differs from its result in the cache";
    is_same.then_some(()).ok_or_else(|| Error::self_check(fault))
}

fn refusal(file: &CensusFile, coatoms: usize, faults: &str) -> Error {
    let parts = missing_parts(&file.sources, coatoms);
    let parts: Vec<String> = parts.iter().map(|part| format!("{part} is missing")).collect();
    let message = format!(
        "these are not exactly the connection graphs of {coatoms} coatoms, so no counts are given\n  {}{}",
        faults.replace('\n', "\n  "),
        listed(&parts),
    );
    // Graphs of one r, with two connectors under each coatom, are sound either way round.
    let mut classes = file.census.classes().map(|class| (class.connectors, class.isolated));
    let only = classes.next().filter(|&only| classes.all(|class| class == only));
    let turned = only.filter(|&(r, s)| s == 0 && (2..=MAX_COATOMS).contains(&r)).map(|(r, _)| {
        format!(
            "All have r = {r}. If those are the coatoms, and come last, give -c {r} --coatoms-last."
        )
    });
    file.blamed(Error::new(ErrorKind::Uncertified, message)).with_any_hint(turned).with_hint(
        "Too few: did a job die, did a loop start at r = 1, were parts numbered from 1, or did \
             shortg run without -f? Too many: did a job run twice?",
    )
}

/// What rank 3 can still get from the graphs.
fn with_offers(refusal: Error, first_affected: usize) -> Error {
    let offer = (first_affected > 1).then(|| {
        let r = first_affected;
        let a = first_affected - 1;
        format!("The graphs are right for every r below {r}, so they serve: --max-atoms {a}")
    });
    refusal
        .with_any_hint(offer)
        .with_hint("`rank3 count --partial` prints what these graphs contribute.")
}
