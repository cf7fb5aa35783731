//! Rank 4 with few middle elements: from the cache, from a census, or by listing the graphs.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use rank3_aggregator::{Rank4Formula, write_b_file};
use rank3_context::{Context, Unit};
use rank3_core::{Error, ErrorKind, Result};
use rank3_generator::{Generator, PARTS_VERSION};
use rank3_graphs::{CensusFile, fused_census};
use rank3_rank4::middle::MOST_MIDDLE;
use rank3_store::{Cache, Parts, Recipe, Subject, versioned};

use super::certification::certify_whole;
use super::direct::Reference;
use super::graph_numbers::{self, ALL_CONNECTORS, default_parts};
use super::verdict::written;
use crate::figures;
use crate::plan::Plan;

pub const MIDDLE: &str = "the middle";

/// What can be had, for the refusals of what cannot.
pub const RANK_4: &str =
    "R(c,m,a) can be had for m <= 10 with any c and a, and for c + a <= 14 with any m.";

/// From here on, the parts take long enough to be worth keeping.
const FIRST_LONG: usize = 9;

pub(super) fn entry_name(middle: usize) -> String {
    format!("middle-m{middle}")
}

fn name_of_parts(middle: usize) -> String {
    versioned(&format!("m{middle}-internal"), PARTS_VERSION)
}

pub fn admit(middle: usize) -> Result<()> {
    if (1..=MOST_MIDDLE).contains(&middle) {
        return Ok(());
    }
    let message =
        format!("R(c,m,a) for all c and a is within reach only for 1 <= m <= {MOST_MIDDLE}");
    Err(Error::out_of_reach(message).with_hint(RANK_4))
}

pub fn bytes_of_thread(middle: usize) -> u64 {
    figures::middle(middle).1
}

pub fn fitting(context: Context<'_>, middle: usize) -> Result<Context<'_>> {
    context.fitting(&format!("rank 4 with m = {middle}"), bytes_of_thread(middle))
}

/// The formula from the census of all graphs, once it has passed every check. It goes to the cache.
fn certified(context: Context<'_>, file: &CensusFile) -> Result<Rank4Formula> {
    let cache = Cache::of_user(context);
    let middle = file.coatoms()?;
    let reference = Reference::new(context, middle, &cache)?;
    let formula = checked(file, &reference)?;
    let name = entry_name(middle);
    // This catches a graph in place of another even where the symmetry does not.
    let earlier = cached_census(&cache, middle).and_then(|file| checked(&file, &reference).ok());
    if earlier.is_some_and(|earlier| earlier != formula) {
        let message = "these graphs give other counts of rank 4 than those in the cache";
        let hint = format!(
            "Either these or the graphs of an earlier count have one in place of another. \
             To count without any files, delete {name} from the cache and run: rank3 formula -m {middle}"
        );
        return Err(file.blamed(Error::new(ErrorKind::Uncertified, message)).with_hint(hint));
    }
    let without_sources = CensusFile::merged(std::slice::from_ref(file))?;
    cache.put(&name, without_sources.body().as_bytes())?;
    Ok(formula)
}

fn checked(file: &CensusFile, reference: &Reference) -> Result<Rank4Formula> {
    certify_whole(file, reference)?;
    let polynomials =
        file.polynomials.as_ref().ok_or_else(|| Error::input("this is no census of rank 4"))?;
    Rank4Formula::new(polynomials, reference.function()).map_err(|fault| {
        let hint =
            "If these are your own graphs, some are missing and others like them are repeated.";
        file.blamed(fault).with_any_hint(file.origin.is_some().then_some(hint))
    })
}

fn parse(bytes: &[u8]) -> Option<CensusFile> {
    CensusFile::from_body(str::from_utf8(bytes).ok()?).ok()
}

fn cached_census(cache: &Cache, middle: usize) -> Option<CensusFile> {
    parse(&cache.get(&entry_name(middle))?).filter(|file| file.census.coatoms() == Some(middle))
}

/// For all graphs, on one core.
pub fn whole_time(middle: usize) -> Duration {
    figures::middle(middle).0
}

/// The same, with the cache as it is.
pub fn time(context: Context<'_>, middle: usize) -> Duration {
    let cache = Cache::of_user(context);
    match middle {
        _ if cache.has(&entry_name(middle)) => Duration::ZERO,
        ..FIRST_LONG => whole_time(middle),
        _ => Parts::time_left(
            &cache,
            &name_of_parts(middle),
            default_parts(middle),
            whole_time(middle),
        ),
    }
}

pub fn plan(context: Context<'_>, middle: usize) -> Result<Plan<Arc<Rank4Formula>>> {
    admit(middle)?;
    Plan::shared(context, entry_name(middle), || {
        let label = format!("rank 4, m = {middle}");
        let time = time(context, middle);
        let bytes_of_thread = if time.is_zero() { 0 } else { bytes_of_thread(middle) };
        let cost = context.cost(&label, time, (0, bytes_of_thread))?;
        let plan = Plan::computing(label, cost, move |context| formula(context, middle));
        Ok(plan.kept_in(&Cache::of_user(context), [entry_name(middle)]))
    })
}

/// The plan for a formula that is `certified` from the user's graphs, and so is cached.
pub fn plan_of_census(context: Context<'_>, file: &CensusFile) -> Result<Plan<Arc<Rank4Formula>>> {
    let formula = certified(context, file)?;
    let name = entry_name(formula.middle());
    Ok(Plan::ready(formula.into()).kept_in(&Cache::of_user(context), [name]))
}

fn formula(context: Context<'_>, middle: usize) -> Result<Rank4Formula> {
    let cache = &Cache::of_user(context);
    let aside = context.worth(0);
    // What is cached is checked again, which takes no time. If it fails, it is as good as absent.
    if let Some(file) = cached_census(cache, middle)
        && let Ok(formula) = checked(&file, &Reference::new(aside, middle, cache)?)
    {
        return Ok(formula);
    }
    let parts = default_parts(middle);
    let recipe = Recipe {
        name: name_of_parts(middle),
        time: whole_time(middle),
        steps_of_part: graph_numbers::admit(aside, middle, &ALL_CONNECTORS, parts)?.unwrap_or(1),
        compute: Box::new(move |context, part| {
            fused_census(context, Subject::Rank4(middle), &Generator::new(middle)?.part(part))
        }),
        write: |file| file.body().into(),
        read: Box::new(parse),
    };
    Parts::tidied(cache, &format!("m{middle}"), &entry_name(middle), || {
        let files =
            Parts::new(recipe, parts, &cache.only_if(middle >= FIRST_LONG)).worked_off(context)?;
        certified(aside, &CensusFile::merged(&files)?)
    })
}

/// Writes the lines `c a R(c,m,a)` for c and a up to `last`, as a stage.
pub fn write_counts(
    context: Context<'_>,
    formula: &Rank4Formula,
    last: u64,
    output: &mut dyn Write,
) -> io::Result<()> {
    context.stage("writing", last.checked_mul(last), Unit::Results, |context| {
        (1..=last as usize).try_for_each(|c| {
            let mut counts = formula.by_atoms(c).map_err(io::Error::other)?.counts();
            counts.next();
            write_b_file(&format!("{c} "), &mut *counts, last, output, &|lines| {
                written(context, lines)
            })
        })
    })
}
