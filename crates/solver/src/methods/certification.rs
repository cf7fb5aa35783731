//! Graphs are held against the direct method. If they agree for the atoms that are wanted, the counts are taken from
//! its series, which then equals theirs. Above c = 14 that needs its results in the cache; without them, the graphs
//! get only the plain checks, and their own counts are marked as unchecked.

use rank3_aggregator::{GeneratingFunction, certify};
use rank3_context::Context;
use rank3_core::{Census, Error, ErrorKind, MAX_COATOMS, Result, listed, pair_count};
use rank3_graphs::CensusFile;
use rank3_store::{Cache, missing_parts};

use super::direct::Reference;
use super::polynomials;
use super::verdict::{Counts, Verdict};

/// Up to here the direct method takes seconds.
const QUICK: usize = 14;

/// The counts from `file`, or an error that lists what is missing or repeated.
pub fn certified(context: Context<'_>, file: &CensusFile, max_atoms: u64) -> Result<Counts> {
    let coatoms = file.coatoms()?;
    let cache = Cache::of_user(context);
    if file.polynomials.is_some() {
        context.note(format!(
            "These are counts of rank 3. The same files serve for rank 4 if you give -m {coatoms}."
        ));
    }
    let is_cached = |c| polynomials::get(&cache, c).is_some();
    if !context.double_check && !(QUICK + 1..=coatoms).all(is_cached) {
        let function = GeneratingFunction::from_census(&file.census)?;
        return match first_plain_fault(context, &file.census, &function, max_atoms)? {
            Some((fault, a)) => Err(with_offers(refusal(file, coatoms, &fault), a)),
            None => Ok(Counts::new(function, max_atoms, Verdict::Unchecked)),
        };
    }
    let reference = Reference::new(context, coatoms, &cache)?;
    let verdict = match certify(&file.census, &reference.fixed, reference.function()) {
        Ok(()) => Verdict::Certified,
        Err(faults) if faults.first_affected() as u64 > max_atoms => Verdict::CertifiedInRange,
        Err(faults) => {
            let first_affected = faults.first_affected();
            return Err(with_offers(
                refusal(file, coatoms, &faults.to_string()).with_source(faults),
                first_affected,
            ));
        }
    };
    Ok(Counts::new(reference.function().clone(), max_atoms, verdict))
}

/// Refuses `file` unless it has all the graphs that `reference` counts, each once.
pub(super) fn certify_whole(file: &CensusFile, reference: &Reference) -> Result<()> {
    let coatoms = file.coatoms()?;
    certify(&file.census, &reference.fixed, reference.function())
        .map_err(|faults| refusal(file, coatoms, &faults.to_string()).with_source(faults))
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

/// What can be found wrong without the direct method for c: an r without any graph, or a count
/// that differs from R(a,c) for a small a.
fn first_plain_fault(
    context: Context<'_>,
    census: &Census,
    function: &GeneratingFunction,
    max_atoms: u64,
) -> Result<Option<(String, usize)>> {
    let coatoms = function.coatoms();
    let in_range = max_atoms.min(pair_count(coatoms) as u64) as usize;
    let absent = (0..=in_range).find(|&r| census.classes().all(|class| class.connectors != r));
    let last = absent.map_or(in_range, |r| r.saturating_sub(1)).clamp(1, QUICK);
    let duals = Reference::new(context, last, &Cache::of_user(context))?.functions;
    let mut pairs = function.counts().skip(1).zip(&duals);
    let wrong = pairs.find(|(count, dual)| dual.counts().nth(coatoms).as_ref() != Some(count));
    Ok(match wrong.map(|(_, dual)| dual.coatoms()) {
        Some(a) if absent.is_none_or(|r| a < r) => {
            Some((format!("a = {a}: the count is not R({a},{coatoms})"), a))
        }
        _ => absent.map(|r| (format!("r = {r}: 0 graphs, expected some"), r)),
    })
}
