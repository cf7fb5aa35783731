//! Rank 4 with few coatoms and atoms: from the cache, or by listing the relations.

use std::sync::Arc;
use std::time::Duration;

use rank3_aggregator::{GeneratingFunction, Rank4Formula, Series};
use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_rank4::ENDS_PIECES;
use rank3_rank4::ends::{MOST_ENDS, sum_of_part};
use rank3_rank4::middle::MOST_MIDDLE;
use rank3_store::{Cache, Parts, Recipe, versioned};

use super::{DIVISIBILITY, middle};
use crate::encoding::{part_from_bytes, part_to_bytes, series_from_bytes, series_to_bytes};
use crate::figures;
use crate::plan::{Evidence, Plan};

pub const ENDS: &str = "the ends";

/// Up to this m, every count by the ends is held against that by the middle.
const CHECKED: usize = 7;
const AGREEMENT: &str = "agreement with the middle for m <= 7";

/// The numbers of coatoms and atoms, the smaller first. By duality it does not matter which is which.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ends(pub usize, pub usize);

impl Ends {
    /// Both are at least 2, since a level of one element leaves a lattice of rank 3.
    pub fn new(coatoms: usize, atoms: usize) -> Result<Self> {
        debug_assert!(coatoms.min(atoms) > 1);
        match coatoms.saturating_add(atoms) {
            ..=MOST_ENDS => Ok(Self(coatoms.min(atoms), coatoms.max(atoms))),
            _ => {
                let message =
                    format!("R(c,m,a) for all m is within reach only for c + a <= {MOST_ENDS}");
                Err(Error::out_of_reach(message).with_hint(middle::RANK_4))
            }
        }
    }

    /// All with c + a up to `most`.
    pub fn up_to(most: usize) -> impl Iterator<Item = Self> {
        (4..=most.min(MOST_ENDS))
            .flat_map(|sum| (2..=sum / 2).map(move |fewer| Self(fewer, sum - fewer)))
    }

    fn entry_name(self) -> String {
        format!("ends-c{}-a{}", self.0, self.1)
    }

    fn name_of_parts(self) -> String {
        versioned(&self.entry_name(), ENDS_PIECES)
    }

    fn whole_time(self) -> Duration {
        figures::ends(self.0, self.1)
    }

    /// The number of parts, and whether they are kept.
    fn split(self) -> (u64, bool) {
        match self {
            Self(5, 9) | Self(6, 7 | 8) | Self(7, 7) => (32, true),
            _ if self.whole_time() < Duration::from_millis(100) => (1, false),
            _ => (8, false),
        }
    }

    /// On one core, with the cache as it is.
    pub fn time(self, context: Context<'_>) -> Duration {
        let cache = Cache::of_user(context);
        match cache.has(&self.entry_name()) {
            true => Duration::ZERO,
            false => {
                Parts::time_left(&cache, &self.name_of_parts(), self.split().0, self.whole_time())
            }
        }
    }

    /// R(c,m,a) by m.
    pub fn plan(self, context: Context<'_>) -> Result<Plan<Arc<Series>>> {
        let plan = || Ok(plan_of_all(context, vec![self], 0)?.map(|mut all| all.remove(0)));
        Plan::shared(context, self.entry_name(), plan)
    }

    fn unchecked(self, context: Context<'_>) -> Result<Plan<Series>> {
        let cache = Cache::of_user(context);
        let name = self.entry_name();
        let plan = match cache.get(&name).and_then(|bytes| series_from_bytes(&bytes)) {
            Some(series) => Plan::ready(series),
            None => {
                let label = format!("rank 4, c = {}, a = {}", self.0, self.1);
                let bytes_of_thread = if self.split().0 == 1 { 10_000_000 } else { 100_000_000 };
                let cost = context.cost(&label, self.time(context), (0, bytes_of_thread))?;
                let cache = cache.clone();
                Plan::computing(label, cost, move |context| self.compute(context, &cache))
            }
        };
        Ok(plan.resting_on(Evidence::of(ENDS, &[DIVISIBILITY], self.whole_time(), &cache)))
    }

    fn compute(self, context: Context<'_>, cache: &Cache) -> Result<Series> {
        let name = self.entry_name();
        let recipe = Recipe {
            name: self.name_of_parts(),
            time: self.whole_time(),
            steps_of_part: 1,
            compute: Box::new(move |context, part| {
                sum_of_part((self.0, self.1), part, context.cancellation)
            }),
            write: part_to_bytes,
            read: Box::new(part_from_bytes),
        };
        let (count, are_kept) = self.split();
        Parts::tidied(cache, &name, &name, || {
            let parts = Parts::new(recipe, count, &cache.only_if(are_kept)).worked_off(context)?;
            let series =
                GeneratingFunction::from_relations(self.0, self.1, &parts)?.series().clone();
            cache.put(&name, &series_to_bytes(&series)).map(|_| series)
        })
    }

    fn check(self, series: &Series, others: &[Arc<Rank4Formula>]) -> Result<()> {
        let Self(c, a) = self;
        let terms = Vec::from_iter(series.terms().take(MOST_MIDDLE + 1));
        for other in others {
            let m = other.middle();
            if terms[m] != other.value(&c.into(), &a.into())?.into() {
                return Err(Error::self_check(format!(
                    "the two methods of rank 4 differ in R({c},{m},{a})"
                )));
            }
        }
        Ok(())
    }
}

/// R(c,m,a) by m for each of `all`. Each is held against the method by the middle: where that is
/// quick, where it is cached, and up to `known`, since the caller needs those anyway.
pub fn plan_of_all(
    context: Context<'_>,
    all: Vec<Ends>,
    known: usize,
) -> Result<Plan<Vec<Series>>> {
    let is_at_hand =
        |&m: &usize| m <= CHECKED.max(known) || Cache::of_user(context).has(&middle::entry_name(m));
    let others = (1..=MOST_MIDDLE).filter(|_| !all.is_empty()).filter(is_at_hand);
    let others: Result<Vec<_>> = others.map(|m| middle::plan(context, m)).collect();
    let ours: Result<Vec<_>> = all.iter().map(|ends| ends.unchecked(context)).collect();
    let both = Plan::all(ours?).and(Plan::all(others?).witness());
    Ok(both.passing(AGREEMENT).then(move |_, (ours, others)| {
        let mut each = all.iter().zip(&ours);
        each.try_for_each(|(ends, series)| ends.check(series, &others)).map(|()| ours)
    }))
}
