//! The storeys that the totals count by levels: those of rank 5 and more, or in a class of rank 3 and more.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rank3_core::LatticeClass;
use rank3_graded::{ClassRule, CountTable, Plain, Rule, STEPS_OF_PART, Totals, Variant};

use super::storey_figures::Figures;
use crate::context::Context;
use crate::cost::Cost;
use crate::error::Result;
use crate::pieces::{Parts, Recipe};
use crate::plan::Plan;
use crate::store::cache::{Cache, disputed};
use crate::store::count_table;

/// From here on the work takes long enough to be kept.
const CACHED: Duration = Duration::from_secs(1);

/// For each thread. One part has less use for memory than a whole count, and a job that asks for more waits longer.
const MOST_BYTES_IN_JOB: u64 = 4_000_000_000;

/// Their numbers by size and rank, up to some number of elements with top and bottom.
#[derive(Clone, Copy)]
pub(crate) struct StoreyTable {
    elements: usize,
    rule: Option<ClassRule>,
}

impl StoreyTable {
    pub(crate) fn new(elements: usize, class: Option<LatticeClass>) -> Self {
        Self { elements, rule: class.map(ClassRule::best) }
    }

    pub(crate) fn up_to(self, elements: usize) -> Self {
        Self { elements, ..self }
    }

    /// The same made the other way up, if that is another count, and in reach.
    pub(crate) fn turned(self) -> Option<Self> {
        let rule = self.rule.filter(|_| !self.has_duals())?;
        Some(Self { rule: Some(rule.turned()), ..self }).filter(|table| table.is_in_reach())
    }

    /// The same in another grouping. For geometric lattices that would be nearly the same work.
    pub(crate) fn regrouped(self) -> Option<Self> {
        let rule = self.rule.filter(|rule| rule.class() != LatticeClass::Geometric)?;
        Some(Self { rule: Some(rule.with(Variant::Regrouped)), ..self })
    }

    pub(crate) fn elements(self) -> usize {
        self.elements
    }

    pub(crate) fn is_in_reach(self) -> bool {
        self.elements <= Figures::most_elements(self.rule)
    }

    /// Whether there is the check by duality.
    pub(crate) fn has_duals(self) -> bool {
        self.rule.is_none_or(|rule| rule.class().has_duals())
    }

    /// The most elements besides top and bottom.
    fn inner(self) -> usize {
        self.elements.min(Figures::most_elements(self.rule)).saturating_sub(2)
    }

    fn figures(self) -> Figures {
        Figures::of(self.rule, self.inner() + 2)
    }

    fn kind(self) -> String {
        self.rule.map_or("graded".to_owned(), ClassRule::name)
    }

    fn entry_name(self) -> String {
        format!("{}-n{}", self.kind(), self.elements)
    }

    pub(crate) fn label(self) -> String {
        format!("{} lattices, n = {}", self.kind(), self.elements)
    }

    /// For messages.
    pub(crate) fn subject(self) -> String {
        let which = self
            .rule
            .map_or("rank 5 and more".to_owned(), |rule| format!("the class {}", rule.class()));
        format!("{which} with {} elements", self.elements)
    }

    pub(crate) fn default_parts(self) -> u64 {
        self.figures().parts
    }

    /// The least that one thread can do with.
    pub(crate) fn bytes_of_thread(self) -> u64 {
        self.figures().least_bytes
    }

    /// What to ask for, for a job with so many `threads`.
    pub(crate) fn bytes_of_job(self, threads: u64) -> u64 {
        let figures = self.figures();
        figures.least_bytes + threads * figures.most_bytes.min(MOST_BYTES_IN_JOB)
    }

    /// On one core.
    pub(crate) fn time(self) -> Duration {
        self.figures().time
    }

    /// To draw these storeys, one thread finds their numbers below all frontiers, and keeps up to `most_bytes` of them.
    pub(crate) fn cost_of_draws(self, context: Context<'_>, most_bytes: u64) -> Result<Cost> {
        let figures = self.figures();
        let cost = context.cost(&self.label(), 2 * figures.time, (figures.least_bytes, 0))?;
        Ok(Cost { bytes: most_bytes.min(figures.most_bytes * 3 / 2), threads: 1, ..cost })
    }

    /// The work in this many parts, which wait in `cache`.
    pub(crate) fn parts(self, count: u64, cache: &Cache) -> Parts<'static, CountTable> {
        match self.rule {
            Some(rule) => self.parts_by(rule, count, cache),
            None => self.parts_by(Plain, count, cache),
        }
    }

    fn parts_by<R: Rule>(self, rule: R, count: u64, cache: &Cache) -> Parts<'static, CountTable> {
        let shared = Mutex::new(None::<Arc<Totals<R>>>);
        // The first part to be computed does what all have in common.
        let totals = move |context: Context<'_>| -> Result<Arc<Totals<R>>> {
            let mut shared = shared.lock().expect("no thread panics");
            let totals = match shared.take() {
                Some(totals) => totals,
                None => {
                    let remembered = self.figures().remembered(context.settings, count);
                    Totals::new(rule, self.inner(), remembered, context.cancellation)?.into()
                }
            };
            Ok(shared.insert(totals).clone())
        };
        let recipe = Recipe {
            name: self.entry_name(),
            time: self.figures().time,
            steps_of_part: STEPS_OF_PART,
            compute: Box::new(move |context, part| Ok(totals(context)?.part(part, &context)?)),
            write: count_table::to_bytes,
            read: Box::new(move |bytes| count_table::from_bytes(self.inner(), bytes)),
        };
        Parts::new(recipe, count, cache)
    }

    fn check(self, table: &CountTable) -> Result<()> {
        if self.has_duals() { Ok(table.check_duality()?) } else { Ok(()) }
    }

    /// The sum of all `parts`, once it has passed its check. It is cached.
    fn sum(self, cache: &Cache, parts: &[CountTable]) -> Result<CountTable> {
        let mut sum = CountTable::new(self.inner());
        parts.iter().for_each(|part| sum.merge(part));
        self.check(&sum)?;
        if self.cached(cache).is_some_and(|earlier| earlier != sum) {
            let entry = (cache.clone(), self.entry_name());
            return Err(disputed(&[entry], "this count differs from that in the cache"));
        }
        if self.figures().time >= CACHED {
            cache.put(&self.entry_name(), &count_table::to_bytes(&sum))?;
        }
        Ok(sum)
    }

    fn cached(self, cache: &Cache) -> Option<CountTable> {
        let table = count_table::from_bytes(self.inner(), &cache.get(&self.entry_name())?)?;
        self.check(&table).is_ok().then_some(table)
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
        let figures = self.figures();
        let time = Parts::time_left(&cache, &name, figures.parts, figures.time);
        let mut cost = context.cost(&self.label(), time, (0, figures.least_bytes))?;
        cost.bytes = cost.threads as u64 * figures.bytes_of_thread(context.settings, figures.parts);
        let compute = move |context: Context<'_>| {
            let cache = context.cache();
            let name = self.entry_name();
            let parts = self.parts(figures.parts, &cache.only_if(figures.time >= CACHED));
            Parts::tidied(&cache, &name, &name, || self.sum(&cache, &parts.worked_off(context)?))
        };
        Ok(Plan::computing(self.label(), cost, compute).kept_in(&cache, name))
    }
}
