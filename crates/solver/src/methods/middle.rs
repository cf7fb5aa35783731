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

use super::graph_numbers::{self, ALL_CONNECTORS, default_parts};
use super::verdict::written;
use super::{DIVISIBILITY, certification};
use crate::figures;
use crate::plan::{Evidence, Plan};

pub const MIDDLE: &str = "the middle";

/// What can be had, for the refusals of what cannot.
pub const RANK_4: &str =
    "R(c,m,a) can be had for m <= 10 with any c and a, and for c + a <= 14 with any m.";

/// From here on, the parts take long enough to be worth keeping.
const FIRST_LONG: usize = 9;

/// A graph in place of another may pass every check but this.
const OWN_GRAPHS: &str = "a count from rank3's own graphs";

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

fn evidence(middle: usize, cache: &Cache) -> Evidence {
    let checks =
        ["certification of the graphs", "symmetry in c and a", DIVISIBILITY, "R(1,m,a) = R(m,a)"];
    Evidence::of(MIDDLE, &checks, whole_time(middle), cache)
}

/// The formula from the census of all graphs, if it passes every check.
fn checked(context: Context<'_>, file: &CensusFile) -> Result<Rank4Formula> {
    let rank_3 =
        certification::directly(context, file.clone(), None)?.carry_out(context.silent())?;
    let polynomials =
        file.polynomials.as_ref().ok_or_else(|| Error::input("this is no census of rank 4"))?;
    Rank4Formula::new(polynomials, rank_3.function().expect("all graphs give a series")).map_err(
        |fault| {
            let hint =
                "If these are your own graphs, some are missing and others like them are repeated.";
            file.blamed(fault).with_any_hint(file.origin.is_some().then_some(hint))
        },
    )
}

fn keep(cache: &Cache, file: &CensusFile) -> Result<()> {
    let without_sources = CensusFile::merged(std::slice::from_ref(file))?;
    cache.put(&entry_name(file.coatoms()?), without_sources.body().as_bytes())?;
    cache.pass(OWN_GRAPHS);
    Ok(())
}

/// Whether the cache has an entry that may be served. One without a record may come from a user's files.
fn is_cached(cache: &Cache, middle: usize) -> bool {
    let cache = cache.with_new_trail();
    cache.get(&entry_name(middle)).is_some() && cache.passed().contains(OWN_GRAPHS)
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
        _ if is_cached(&cache, middle) => Duration::ZERO,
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
        let cache = Cache::of_user(context);
        let ground = evidence(middle, &cache);
        let compute = move |context: Context<'_>| {
            // These graphs are ours, so the fault is too.
            formula(context, middle, &cache).map_err(|error| match error.kind() {
                ErrorKind::Uncertified => Error::self_check(error.message()),
                _ => error,
            })
        };
        Ok(Plan::computing(label, cost, compute).resting_on(ground))
    })
}

/// The plan for the formula from the census of all graphs, which then goes to `cache`.
///
/// Graphs that `are_ours` are held against another count if the cache has one, or if one was ever refuted, since they
/// may have been the cause. Any others always are.
pub fn plan_of_census(
    context: Context<'_>,
    file: CensusFile,
    are_ours: bool,
    cache: Cache,
) -> Result<Plan<Arc<Rank4Formula>>> {
    let middle = file.coatoms()?;
    let name = entry_name(middle);
    let is_due = !are_ours || cache.has(&name) || cache.is_disputed(&name);
    let other = Plan::all(is_due.then(|| plan(context, middle)).transpose()?);
    let ground = evidence(middle, &cache);
    let ours = Plan::quick(|context| Ok((checked(context, &file)?, file))).resting_on(ground);
    Ok(ours.and(other.witness()).then(move |_, ((formula, file), others)| {
        if others.iter().any(|other| **other != formula) {
            // A user's graphs refute no count of ours.
            let kind = if are_ours { ErrorKind::SelfCheck } else { ErrorKind::Uncertified };
            let error =
                Error::new(kind, "these graphs give other counts of rank 4 than rank3's own did");
            return Err(file.blamed(error).with_hint("They may have one in place of another."));
        }
        keep(&cache, &file).map(|()| formula.into())
    }))
}

fn formula(context: Context<'_>, middle: usize, cache: &Cache) -> Result<Rank4Formula> {
    let aside = context.worth(0);
    // What is cached is checked again, which takes no time.
    let earlier =
        match cached_census(cache, middle).map(|file| checked(aside, &file)).transpose()? {
            Some(formula) if cache.passed().contains(OWN_GRAPHS) => return Ok(formula),
            earlier => earlier,
        };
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
        let file = CensusFile::merged(&files)?;
        let formula = checked(aside, &file)?;
        match earlier {
            None => keep(cache, &file)?,
            Some(earlier) if earlier == formula => cache.pass(OWN_GRAPHS),
            Some(_) => return Err(Error::self_check("this count differs from that in the cache")),
        }
        Ok(formula)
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
