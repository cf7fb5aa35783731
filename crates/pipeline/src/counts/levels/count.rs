//! One count level by level, with its parts and its result in the cache.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::Series;
use rank3_core::factorial;
use rank3_graded::{BySizes, Round, STEPS_OF_PART, Sum};

use crate::context::Context;
use crate::cost::Cost;
use crate::error::{Error, ErrorKind, Result};
use crate::pieces::{Parts, Recipe};
use crate::plan::Plan;
use crate::store::cache::Cache;
use crate::store::levels;
use crate::store::numbers::{line, parse_line};
use crate::store::series::{series_from_bytes, series_to_bytes};

/// In place of the last size, for all sizes at once.
pub(super) const OPEN: usize = usize::MAX;

/// So many new levels are made at once, before any work is split.
const FIRST_STEPS: u64 = 2000;
/// A round that takes this long is kept in this many parts.
const KEPT: [(Duration, u64); 2] = [(Duration::from_secs(120), 256), (Duration::from_secs(2), 32)];
/// For frontiers. They get at most half of the memory, since storing and sorting them takes more.
const MOST_BYTES: u64 = 8_000_000_000;
/// A result that took this long is cached.
const CACHED: Duration = Duration::from_secs(1);

pub(super) struct Count {
    /// From the end at which it begins.
    pub(super) sizes: Vec<usize>,
    /// That of its entry in the cache.
    pub(super) name: String,
    /// As they are forecast, or the limit that a sample ran into.
    pub(super) rounds: std::result::Result<Vec<Round>, &'static str>,
    /// For frontiers.
    pub(super) most_bytes: u64,
    cache: Cache,
}

fn spelt(sizes: &[usize], separator: &str, open: &str) -> String {
    let word = |&size: &usize| if size == OPEN { open.to_owned() } else { size.to_string() };
    Vec::from_iter(sizes.iter().map(word)).join(separator)
}

impl Count {
    pub(super) fn new(context: Context<'_>, sizes: Vec<usize>) -> Self {
        let most_bytes = MOST_BYTES.min(context.settings.memory_bytes(0) / 2);
        let name = format!("levels-{}", spelt(&sizes, ".", "any"));
        Self { sizes, name, rounds: Ok(Vec::new()), most_bytes, cache: context.cache() }
    }

    /// That of the parts of the round which begins with this many levels gathered.
    fn name_of_round(&self, depth: usize) -> String {
        format!("{}-round{depth}", self.name)
    }

    pub(super) fn is_cached(&self) -> bool {
        self.cache.get(&self.name).is_some()
    }

    pub(super) fn is_begun(&self) -> bool {
        self.cache.names().iter().any(|name| name.starts_with(&format!("piece-{}-", self.name)))
    }

    fn time_of_round(&self, depth: usize) -> Duration {
        self.rounds
            .as_ref()
            .ok()
            .and_then(|rounds| rounds.get(depth - 1))
            .map_or(Duration::ZERO, |round| round.time)
    }

    pub(super) fn whole_time(&self) -> Duration {
        self.rounds
            .as_ref()
            .map_or(Duration::MAX, |rounds| rounds.iter().map(|round| round.time).sum())
    }

    /// The number of parts of a round, if they are kept. Estimates vary, so what is begun comes first.
    fn kept_parts(&self, depth: usize, names: &[String]) -> Option<u64> {
        let prefix = format!("piece-{}-", self.name_of_round(depth));
        let is_begun = |count: u64| {
            names
                .iter()
                .any(|name| name.starts_with(&prefix) && name.ends_with(&format!("-of-{count}")))
        };
        // Each part of a gathering has most of the frontiers, so those parts are few.
        let splits = &KEPT[usize::from(depth + 2 < self.sizes.len())..];
        let begun = splits.iter().find(|&&(_, count)| is_begun(count));
        let fitting = splits.iter().find(|&&(time, _)| self.time_of_round(depth) >= time);
        begun.or(fitting).map(|&(_, count)| count)
    }

    /// For each round, the number of its parts if they are kept, and the time that is left of it.
    fn rounds_left(&self) -> Vec<(Option<u64>, Duration)> {
        let names = self.cache.names();
        let left = |depth: usize| {
            let parts = self.kept_parts(depth, &names);
            let time = self.time_of_round(depth);
            let left =
                |count| Parts::time_left(&self.cache, &self.name_of_round(depth), count, time);
            (parts, parts.map_or(time, left))
        };
        (1..self.sizes.len() - 1).map(left).collect()
    }

    /// The count, where the last size is given.
    pub(super) fn number(self, context: Context<'_>) -> Result<Plan<BigUint>> {
        let read = |bytes: &[u8]| parse_line(str::from_utf8(bytes).ok()?)?.pop();
        let add = |sums: Vec<Sum>| {
            let count = |sum| if let Sum::Count(count) = sum { Some(count) } else { None };
            sums.into_iter().map(count).sum()
        };
        let plan = Plan::shared(context, self.name.clone(), || {
            self.plan(context, add, |count| line(&[count]).into(), read)
        });
        Ok(plan?.map(Arc::unwrap_or_clone))
    }

    /// The counts by the last size, which is [`OPEN`].
    pub(super) fn series(self, context: Context<'_>) -> Result<Plan<Arc<Series>>> {
        let labellings = factorial(self.sizes[self.sizes.len() - 2]);
        let add = move |sums: Vec<Sum>| {
            let fractions =
                |sum| if let Sum::Series(fractions) = sum { Some(fractions) } else { None };
            let fractions: Option<Vec<_>> = sums.into_iter().map(fractions).collect();
            Series::average_of_parts(&fractions?, &labellings.into())
        };
        Plan::shared(context, self.name.clone(), || {
            self.plan(context, add, series_to_bytes, series_from_bytes)
        })
    }

    fn plan<T: 'static>(
        self,
        context: Context<'_>,
        add: impl FnOnce(Vec<Sum>) -> Option<T> + 'static,
        write: fn(&T) -> Vec<u8>,
        read: fn(&[u8]) -> Option<T>,
    ) -> Result<Plan<T>> {
        let cache = self.cache.clone();
        let name = self.name.clone();
        if let Some(result) = cache.get(&name).and_then(|bytes| read(&bytes)) {
            return Ok(Plan::ready(result).kept_in(&cache, name));
        }
        let label = format!("levels {}", spelt(&self.sizes, " ", "_"));
        let rounds = self.rounds_left();
        let time = rounds.iter().map(|&(_, time)| time).sum();
        let of_frontiers = self.rounds.iter().flatten().map(|round| round.bytes).max().unwrap_or(0);
        // Burnside's tables grow quickly with the points of the last level but one.
        let of_thread = if self.sizes[self.sizes.len() - 2] < 9 { 15_000_000 } else { 150_000_000 };
        let cost = context.cost(&label, time, (of_frontiers.min(self.most_bytes), of_thread))?;
        let is_cached =
            self.whole_time() >= CACHED || rounds.iter().any(|(parts, _)| parts.is_some());
        let compute = move |context: Context<'_>| {
            let name = &self.name;
            Parts::tidied(&self.cache, name, name, || {
                let fault = "a self-check failed: Burnside's sum gives no natural number";
                let result = add(self.sums(context, &rounds)?)
                    .ok_or(Error::new(ErrorKind::SelfCheck, fault))?;
                self.cache.only_if(is_cached).put(name, &write(&result)).map(|_| result)
            })
        };
        Ok(Plan::computing(label, cost, compute).kept_in(&cache, name))
    }

    /// Does all `rounds`, and gives what the parts of the last one add.
    fn sums(&self, context: Context<'_>, rounds: &[(Option<u64>, Duration)]) -> Result<Vec<Sum>> {
        let share = |time: Duration| Cost { time, bytes: 0, threads: 1 }.wait();
        let mut count =
            BySizes::new(&self.sizes, FIRST_STEPS, context.cancellation)?.within(self.most_bytes);
        let total = rounds[count.depth() - 1..].iter().map(|&(_, time)| share(time)).sum();
        context.in_steps(total, |context| {
            loop {
                let depth = count.depth();
                let (kept, left) = rounds[depth - 1];
                let name = self.name_of_round(depth);
                let time = self.time_of_round(depth);
                let is_shared = context.threads > 1 && time > Duration::from_millis(20);
                let parts = kept.unwrap_or(if is_shared { 4 * context.threads as u64 } else { 1 });
                let cache = &self.cache.only_if(kept.is_some());
                let context = context.worth(share(left));
                if count.is_gathered() {
                    let recipe = Recipe {
                        name,
                        time,
                        steps_of_part: STEPS_OF_PART,
                        compute: Box::new(|context, part| Ok(count.part(part, &context)?)),
                        write: levels::sum_to_bytes,
                        read: Box::new(levels::sum_from_bytes),
                    };
                    return Parts::new(recipe, parts, cache).worked_off(context);
                }
                let recipe = Recipe {
                    name,
                    time,
                    steps_of_part: STEPS_OF_PART,
                    compute: Box::new(|context, part| Ok(count.gather(part, &context)?)),
                    write: levels::upper_parts_to_bytes,
                    read: Box::new(levels::upper_parts_from_bytes),
                };
                let gathered = Parts::new(recipe, parts, cache).worked_off(context)?;
                count.descend(gathered);
            }
        })
    }
}
