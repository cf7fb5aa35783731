//! One count level by level, with its parts and its result in the cache.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::Series;
use rank3_context::{Context, Cost};
use rank3_core::{Cancellation, Error, Part, Result, factorial};
use rank3_graded::{
    ByLastSize, BySizes, LEVELS_PIECES, Round, Rule, STEPS_OF_PART, UpperParts, WithFlow, forecast,
    try_most_symmetric,
};
use rank3_store::numbers::{line, parse_line};
use rank3_store::{Cache, Parts, Recipe, is_piece_of, versioned};

use super::way_up::WayUp;
use crate::encoding::{
    count_from_bytes, count_to_bytes, fractions_from_bytes, fractions_to_bytes, series_from_bytes,
    series_to_bytes, with_flow_from_bytes, with_flow_to_bytes,
};
use crate::methods::{audit, divisibility};
use crate::plan::{Evidence, Plan};

/// In place of the last size, for all sizes at once.
pub(super) const OPEN: usize = usize::MAX;

/// So many new levels are made at once, before any work is split.
const FIRST_STEPS: u64 = 2000;
/// A round that takes this long is kept in this many parts.
const KEPT: [(Duration, u64); 2] = [(Duration::from_secs(120), 256), (Duration::from_secs(2), 32)];
/// For frontiers. They get at most half of the memory, since storing and sorting them takes more.
const MOST_BYTES: u64 = 8_000_000_000;
/// For one thread, with the program itself.
const LEAST_BYTES: u64 = 15_000_000;
/// A result that took this long is cached.
const CACHED: Duration = Duration::from_secs(1);

/// The number of parts of a round if they are kept, and the time that is left of it.
type RoundLeft = (Option<u64>, Duration);

pub(super) struct Count {
    pub(super) way: WayUp,
    /// That of its entry in the cache.
    pub(super) name: String,
    /// As they are forecast, or the limit that a sample ran into.
    pub(super) rounds: std::result::Result<Vec<Round>, &'static str>,
    /// For frontiers.
    pub(super) most_bytes: u64,
    cache: Cache,
    /// Whether all its parts so far have had a flow. Those of a series have none.
    is_audited: Cell<bool>,
}

fn spelt(sizes: &[usize], separator: &str, open: &str) -> String {
    let word = |&size: &usize| if size == OPEN { open.to_owned() } else { size.to_string() };
    Vec::from_iter(sizes.iter().map(word)).join(separator)
}

impl Count {
    /// Refuses sizes that cannot be counted, however long it may take.
    pub(super) fn new(
        context: Context<'_>,
        way: WayUp,
    ) -> std::result::Result<Self, rank3_graded::Error> {
        Rule::from(way.rule).check_countable(&way.sizes)?;
        let most_bytes = MOST_BYTES.min(context.settings.memory_bytes(0) / 2);
        let class = way.rule.map_or(String::new(), |rule| rule.name() + "-");
        let name = format!("{class}levels-{}", spelt(&way.sizes, ".", "any"));
        let (cache, is_audited) = (Cache::of_user(context), Cell::new(!way.sizes.contains(&OPEN)));
        Ok(Self { way, name, rounds: Ok(Vec::new()), most_bytes, cache, is_audited })
    }

    /// Finds its `rounds`, as [`forecast`] does.
    pub(super) fn look_at(
        &mut self,
        patience: Duration,
        most: Duration,
        is_for_draws: bool,
        cancellation: &Cancellation,
    ) -> Result<()> {
        const TOO_LITTLE_MEMORY: rank3_graded::Error = rank3_graded::Error::TOO_LITTLE_MEMORY;
        // The count would meet any limit that a look has met.
        let Ok(has_looked) = self.rounds.as_ref().map(|rounds| !rounds.is_empty()) else {
            return Ok(());
        };
        let (rule, sizes) = (self.way.rule.into(), &self.way.sizes);
        let tried = if has_looked { Ok(()) } else { try_most_symmetric(rule, sizes, cancellation) };
        let rounds = tried.and_then(|()| forecast(rule, sizes, patience, most, cancellation));
        self.rounds = match rounds {
            // Draws rest on the look, and must not on the memory. Else a shorter look will do.
            Err(lack @ TOO_LITTLE_MEMORY) if is_for_draws => return Err(lack.into()),
            Err(TOO_LITTLE_MEMORY) if has_looked => return Ok(()),
            Err(rank3_graded::Error::OutOfReach(limit)) => Err(limit),
            rounds => Ok(rounds?),
        };
        Ok(())
    }

    /// That of the parts of the round which begins with this many levels gathered.
    fn name_of_round(&self, depth: usize) -> String {
        versioned(&format!("{}-round{depth}", self.name), LEVELS_PIECES)
    }

    pub(super) fn is_cached(&self) -> bool {
        self.cache.get(&self.name).is_some()
    }

    pub(super) fn is_begun(&self) -> bool {
        self.cache.names().iter().any(|entry| is_piece_of(&self.name, entry))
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
        let round = self.name_of_round(depth);
        let is_begun = |count: u64| {
            names
                .iter()
                .any(|name| is_piece_of(&round, name) && name.ends_with(&format!("-of-{count}")))
        };
        // Each part of a gathering has most of the frontiers, so those parts are few.
        let splits = &KEPT[usize::from(depth + 2 < self.way.sizes.len())..];
        let begun = splits.iter().find(|&&(_, count)| is_begun(count));
        let fitting = splits.iter().find(|&&(time, _)| self.time_of_round(depth) >= time);
        begun.or(fitting).map(|&(_, count)| count)
    }

    fn rounds_left(&self) -> Vec<RoundLeft> {
        let names = self.cache.names();
        let left = |depth: usize| {
            let parts = self.kept_parts(depth, &names);
            let time = self.time_of_round(depth);
            let left =
                |count| Parts::time_left(&self.cache, &self.name_of_round(depth), count, time);
            (parts, parts.map_or(time, left))
        };
        (1..(self.way.sizes.len() - 1).max(2)).map(left).collect()
    }

    fn last_but_one(&self) -> usize {
        self.way.sizes[self.way.sizes.len() - 2]
    }

    fn label(&self) -> String {
        let class = self.way.rule.map_or(String::new(), |rule| rule.name() + " ");
        format!("{class}levels {}", spelt(&self.way.sizes, " ", "_"))
    }

    /// If it takes this `time`.
    pub(super) fn cost(&self, context: Context<'_>, time: Duration) -> Result<Cost> {
        let of_frontiers = self.rounds.iter().flatten().map(|round| round.bytes).max().unwrap_or(0);
        // Burnside's tables and the groups grow quickly with the points of the last level but one.
        let of_thread = if self.last_but_one() < 9 { LEAST_BYTES } else { 10 * LEAST_BYTES };
        context.fitting(&self.label(), LEAST_BYTES)?;
        Ok(context.cost_at_most(time, (of_frontiers.min(self.most_bytes), of_thread)))
    }

    /// The count, where the last size is given.
    pub(super) fn number(self, context: Context<'_>) -> Result<Plan<BigUint>> {
        let read = |bytes: &[u8]| parse_line(str::from_utf8(bytes).ok()?)?.pop();
        let plan = Plan::shared(context, self.name.clone(), || {
            self.plan(context, Self::sum, |count| line(&[count]).into(), read)
        });
        Ok(plan?.map(Arc::unwrap_or_clone))
    }

    /// The counts by the last size, which is [`OPEN`].
    pub(super) fn series(self, context: Context<'_>) -> Result<Plan<Arc<Series>>> {
        Plan::shared(context, self.name.clone(), || {
            self.plan(context, Self::sum_of_series, series_to_bytes, series_from_bytes)
        })
    }

    fn plan<T: 'static>(
        self,
        context: Context<'_>,
        work: fn(&Self, Context<'_>, &[RoundLeft]) -> Result<T>,
        write: fn(&T) -> Vec<u8>,
        read: fn(&[u8]) -> Option<T>,
    ) -> Result<Plan<T>> {
        if let Some(result) = self.cache.get(&self.name).and_then(|bytes| read(&bytes)) {
            return Ok(Plan::ready(result).resting_on(self.evidence(CACHED)));
        }
        let ground = self.evidence(self.whole_time());
        let label = self.label();
        let rounds = self.rounds_left();
        let cost = self.cost(context, rounds.iter().map(|&(_, time)| time).sum())?;
        let is_cached =
            self.whole_time() >= CACHED || rounds.iter().any(|(parts, _)| parts.is_some());
        let compute = move |context: Context<'_>| {
            let name = &self.name;
            Parts::tidied(&self.cache, name, name, || {
                let result = work(&self, context, &rounds)?;
                self.cache.only_if(is_cached).put(name, &write(&result))?;
                if self.is_audited.get() {
                    self.cache.pass(audit(self.way.rule));
                }
                Ok(result)
            })
        };
        Ok(Plan::computing(label, cost, compute).resting_on(ground))
    }

    fn evidence(&self, time: Duration) -> Evidence {
        Evidence::of("the levels", divisibility(self.way.rule).as_slice(), time, &self.cache)
    }

    fn note_flows<T>(&self, parts: &[WithFlow<T>]) {
        self.is_audited.update(|so_far| so_far && parts.iter().all(|part| part.flow.is_some()));
    }

    fn sum(&self, context: Context<'_>, rounds: &[RoundLeft]) -> Result<BigUint> {
        self.gathered(context, rounds, |count, last| {
            let part = |context: Context<'_>, part| Ok(count.part(part, &context)?);
            let write = |part: &_| with_flow_to_bytes(part, count_to_bytes);
            let parts =
                last.parts(part, write, |bytes| with_flow_from_bytes(bytes, count_from_bytes))?;
            self.note_flows(&parts);
            Ok(WithFlow::balanced(parts)?.into_iter().sum())
        })
    }

    fn sum_of_series(&self, context: Context<'_>, rounds: &[RoundLeft]) -> Result<Series> {
        let fractions = self.gathered(context, rounds, |count, last| {
            let series = ByLastSize::new(count);
            let part = |context: Context<'_>, part| Ok(series.part(part, &context)?);
            last.parts(part, fractions_to_bytes, fractions_from_bytes)
        })?;
        let labellings = factorial(self.last_but_one());
        let fault = "Burnside's sum gives no natural number";
        Series::average_of_parts(&fractions, &labellings.into()).ok_or(Error::self_check(fault))
    }

    /// Does the `rounds` that gather, and has `finish` do the last.
    fn gathered<T>(
        &self,
        context: Context<'_>,
        rounds: &[RoundLeft],
        finish: impl FnOnce(&BySizes, Due<'_>) -> Result<T>,
    ) -> Result<T> {
        let share = |time: Duration| Cost { time, bytes: 0, threads: 1 }.wait();
        let rule = Rule::from(self.way.rule);
        // What is gathered at once is work, but makes none of the steps.
        let at_once = Context { observer: &(), ..context };
        let mut count =
            BySizes::new(rule, &self.way.sizes, FIRST_STEPS, &at_once)?.within(self.most_bytes);
        let total = rounds[count.depth() - 1..].iter().map(|&(_, time)| share(time)).sum();
        context.in_steps(total, |context| {
            loop {
                let depth = count.depth();
                let (kept, left) = rounds[depth - 1];
                let round = Due { of: self, depth, kept, context: context.worth(share(left)) };
                if count.is_gathered() {
                    return finish(&count, round);
                }
                let part = |context: Context<'_>, part| Ok(count.gather(part, &context)?);
                let write = |part: &_| with_flow_to_bytes(part, UpperParts::to_bytes);
                let gathered = round.parts(part, write, move |bytes| {
                    with_flow_from_bytes(bytes, |bytes| UpperParts::from_bytes(rule, bytes))
                })?;
                self.note_flows(&gathered);
                count.descend(gathered)?;
            }
        })
    }
}

struct Due<'a> {
    of: &'a Count,
    depth: usize,
    /// The number of its parts, if they are kept.
    kept: Option<u64>,
    context: Context<'a>,
}

impl Due<'_> {
    /// What `compute` gives for each of its parts.
    fn parts<T: Send + 'static>(
        self,
        compute: impl Fn(Context<'_>, Part) -> Result<T> + Send + Sync,
        write: fn(&T) -> Vec<u8>,
        read: impl Fn(&[u8]) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        let Self { of, depth, kept, context } = self;
        let time = of.time_of_round(depth);
        let is_shared = context.threads > 1 && time > Duration::from_millis(20);
        let parts = kept.unwrap_or(if is_shared { 4 * context.threads as u64 } else { 1 });
        let recipe = Recipe {
            name: of.name_of_round(depth),
            time,
            steps_of_part: STEPS_OF_PART,
            compute: Box::new(compute),
            write,
            read: Box::new(read),
        };
        Parts::new(recipe, parts, &of.cache.only_if(kept.is_some())).worked_off(context)
    }
}
