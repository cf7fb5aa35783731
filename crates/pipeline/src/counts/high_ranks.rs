//! The lattices of rank 5 and more that have no level of one element, by size and rank.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rank3_graded::{CountTable, MOST_INNER, STEPS_OF_PART, Totals};

use crate::context::Context;
use crate::error::Result;
use crate::pieces::{Parts, Recipe};
use crate::plan::Plan;
use crate::store::cache::{Cache, disputed};
use crate::store::count_table;

pub(crate) const MOST_ELEMENTS: usize = MOST_INNER + 2;
/// From here on the work takes long enough to be kept.
const FIRST_CACHED: usize = 19;

/// Those with up to this many elements, which are at most [`MOST_ELEMENTS`].
#[derive(Clone, Copy)]
pub(crate) struct HighRanks(pub(crate) usize);

impl HighRanks {
    /// The most elements besides top and bottom.
    fn inner(self) -> usize {
        self.0.saturating_sub(2).min(MOST_INNER)
    }

    fn entry_name(self) -> String {
        format!("graded-n{}", self.0)
    }

    pub(crate) fn label(self) -> String {
        format!("graded lattices, n = {}", self.0)
    }

    pub(crate) fn default_parts(self) -> u64 {
        match self.0 {
            ..=17 => 1,
            18..=21 => 8,
            22 => 16,
            _ => 64,
        }
    }

    pub(crate) fn bytes_of_thread(self) -> u64 {
        500_000_000 >> (2 * 22usize.saturating_sub(self.0).min(3))
    }

    fn whole_time(self) -> Duration {
        match self.0 {
            elements @ ..=19 => Duration::from_millis(1400) / 4u32.pow(19 - elements.max(9) as u32),
            20 => Duration::from_secs(6),
            21 => Duration::from_secs(32),
            22 => Duration::from_secs(220),
            23 => Duration::from_secs(1740),
            _ => Duration::from_secs(14_400),
        }
    }

    /// The work in this many parts, which wait in `cache`.
    pub(crate) fn parts(self, count: u64, cache: &Cache) -> Parts<'static, CountTable> {
        let shared = Mutex::new(None::<Arc<Totals>>);
        // The first part to be computed does what all have in common.
        let totals = move |context: Context<'_>| -> Result<Arc<Totals>> {
            let mut shared = shared.lock().expect("no thread panics");
            let totals = match shared.take() {
                Some(totals) => totals,
                None => Totals::new(self.inner(), context.cancellation)?.into(),
            };
            Ok(shared.insert(totals).clone())
        };
        let recipe = Recipe {
            name: self.entry_name(),
            time: self.whole_time(),
            steps_of_part: STEPS_OF_PART,
            compute: Box::new(move |context, part| Ok(totals(context)?.part(part, &context)?)),
            write: count_table::to_bytes,
            read: Box::new(move |bytes| count_table::from_bytes(self.inner(), bytes)),
        };
        Parts::new(recipe, count, cache)
    }

    /// The sum of all `parts`, once it has passed its check. It is cached.
    fn sum(self, cache: &Cache, parts: &[CountTable]) -> Result<CountTable> {
        let mut sum = CountTable::new(self.inner());
        parts.iter().for_each(|part| sum.merge(part));
        sum.counts()?;
        if self.cached(cache).is_some_and(|earlier| earlier != sum) {
            let entry = (cache.clone(), self.entry_name());
            return Err(disputed(&[entry], "this count differs from that in the cache"));
        }
        if self.0 >= FIRST_CACHED {
            cache.put(&self.entry_name(), &count_table::to_bytes(&sum))?;
        }
        Ok(sum)
    }

    fn cached(self, cache: &Cache) -> Option<CountTable> {
        let table = count_table::from_bytes(self.inner(), &cache.get(&self.entry_name())?)?;
        table.counts().is_ok().then_some(table)
    }

    pub(crate) fn is_cached(self, context: Context<'_>) -> bool {
        context.cache().has(&self.entry_name())
    }

    /// The plan that only adds up the `parts` of a run.
    pub(crate) fn plan_from(
        self,
        context: Context<'_>,
        parts: Vec<CountTable>,
    ) -> Plan<CountTable> {
        let plan = Plan::quick(move |context| self.sum(&context.cache(), &parts));
        plan.kept_in(&context.cache(), self.entry_name())
    }

    pub(crate) fn plan(self, context: Context<'_>) -> Result<Plan<CountTable>> {
        let cache = context.cache();
        let name = self.entry_name();
        if let Some(table) = self.cached(&cache) {
            return Ok(Plan::ready(table).kept_in(&cache, name));
        }
        let time = Parts::time_left(&cache, &name, self.default_parts(), self.whole_time());
        let cost = context.cost(&self.label(), time, (0, self.bytes_of_thread()))?;
        let compute = move |context: Context<'_>| {
            let cache = context.cache();
            let name = self.entry_name();
            let parts = self.parts(self.default_parts(), &cache.only_if(self.0 >= FIRST_CACHED));
            Parts::tidied(&cache, &name, &name, || self.sum(&cache, &parts.worked_off(context)?))
        };
        Ok(Plan::computing(self.label(), cost, compute).kept_in(&cache, name))
    }
}
