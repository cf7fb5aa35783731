//! Uniform draws of lattices that have no index.
//!
//! A lattice is a stack of storeys, which are drawn apart. If its sizes are given, so are theirs. If only its number
//! of elements is, then the kinds of its storeys are drawn first, by the numbers of lattices that have them.

mod stacks;
mod storeys;

use num_bigint::BigUint;
use rank3_context::{Context, Unit};
use rank3_core::{Chance, Error, GradedLattice, Result, are_ruled_out};
use rank3_graded::{VisitLattice, check_sizes};

use super::population::Population;
use stacks::Stacks;
use storeys::{Kind, Makers};

/// Draws are made in batches, which share their searches. Each has at most about this many elements in all,
/// and a quarter of the memory.
const ELEMENTS_OF_BATCH: u64 = 2_000_000;
const BYTES_OF_ELEMENT: u64 = 50;
/// Where it is not known how many are wanted, the first batch has so many, and each further one so many times more.
const GROWTH: u64 = 16;

/// Refuses what cannot be drawn, however long it may take.
pub(super) fn admit(population: &Population) -> Result<()> {
    match population {
        Population::Elements(extent) => extent.admitted("drawn", stacks::is_in_reach).map(drop),
        Population::Sizes(sizes, class) => {
            check_sizes(sizes)?;
            if are_ruled_out(sizes, *class) {
                return Err(nothing_to_draw(population));
            }
            sizes.split(|&size| size == 1).try_for_each(|sizes| storeys::admit(*class, sizes))
        }
    }
}

fn nothing_to_draw(population: &Population) -> Error {
    Error::input(format!("there are no {population}, so none can be drawn"))
}

/// Says which storeys one lattice has, from the highest down.
type Kinds = Box<dyn Fn(&mut Chance) -> Vec<Kind>>;

/// Hands `visit` draws until that breaks, or the first `most`.
pub(super) fn each(
    context: Context<'_>,
    population: &Population,
    (random_seed, most): (u64, Option<u64>),
    visit: VisitLattice<'_>,
) -> Result<()> {
    let mut makers = Makers::new(context, population.class());
    let (count, kinds_of): (_, Kinds) = match population {
        Population::Sizes(sizes, _) => {
            let storeys = || sizes.split(|&size| size == 1);
            let count: Result<BigUint> =
                storeys().map(|sizes| makers.count(context, sizes)).product();
            let kinds = Vec::from_iter(storeys().map(|sizes| Kind::Sizes(sizes.to_vec())));
            (count?, Box::new(move |_| kinds.clone()))
        }
        Population::Elements(extent) => {
            let stacks = Stacks::new(context, &mut makers, *extent)?;
            (stacks.count().clone(), Box::new(move |chance| stacks.draw(chance)))
        }
    };
    population.check(context, &count)?;
    if count == BigUint::ZERO {
        return Err(nothing_to_draw(population));
    }
    let elements = ELEMENTS_OF_BATCH.min(context.settings.memory_bytes(0) / 4 / BYTES_OF_ELEMENT);
    let largest = (elements / population.elements() as u64).clamp(1, 1 << 16);
    context.stage("drawing", most, Unit::Results, |context| {
        let mut done = 0;
        while Some(done) != most {
            let batch =
                most.map_or(GROWTH.saturating_mul(done.max(1)), |most| most - done).min(largest);
            let chances =
                (done..done + batch).map(|number| Chance::new(random_seed, number)).collect();
            for lattice in drawn(context.worth(0), &mut makers, &kinds_of, chances)? {
                context.cancellation.check()?;
                if visit(&lattice).is_break() {
                    return Ok(());
                }
                context.observer.advance(1);
            }
            done += batch;
        }
        Ok(())
    })
}

/// One lattice for each of `chances`.
fn drawn(
    context: Context<'_>,
    makers: &mut Makers,
    kinds_of: &Kinds,
    chances: Vec<Chance>,
) -> Result<impl Iterator<Item = GradedLattice> + use<>> {
    let mut wanted = Vec::new();
    let mut heights = Vec::new();
    for mut chance in chances {
        let kinds = kinds_of(&mut chance);
        heights.push(kinds.len());
        wanted.extend(kinds.into_iter().map(|kind| (kind, chance.branch())));
    }
    let mut storeys = makers.draw(context, wanted)?.into_iter();
    Ok(heights.into_iter().map(move |height| {
        let mut lattice = GradedLattice::trivial();
        storeys.by_ref().take(height).for_each(|storey| lattice.stack_on(&storey));
        lattice
    }))
}
