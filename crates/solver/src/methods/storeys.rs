//! The storeys that the totals count by levels: those of rank 5 and more, or in a class of rank 3 and more.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rank3_context::{Context, Cost};
use rank3_core::{LatticeClass, Part, Result};
use rank3_graded::{
    ByShapes, Choice, ClassRule, CountTable, Plain, STEPS_OF_PART, Totals, Variant, Watch,
};
use rank3_store::{Cache, Parts, Recipe, disputed};

use super::storey_figures::{Figures, Way};
use crate::encoding::count_table;
use crate::methods::watch::Watched;
use crate::plan::Plan;

/// From here on the work takes long enough to be kept.
const CACHED: Duration = Duration::from_secs(1);

/// For each thread. One part has less use for memory than a whole count, and a job that asks for more waits longer.
const MOST_BYTES_IN_JOB: u64 = 4_000_000_000;

/// Their numbers by size and rank, up to some number of elements with top and bottom.
#[derive(Clone, Copy)]
pub struct StoreyTable {
    elements: usize,
    way: Way,
}

/// Work that is ready to be done in parts.
type Prepared = Arc<dyn Fn(Part, &dyn Watch) -> Result<CountTable> + Send + Sync>;

impl StoreyTable {
    pub fn new(elements: usize, class: Option<LatticeClass>) -> Self {
        let way = class
            .map_or(Way::Shapes(Choice::Cheapest), |class| Way::InClass(ClassRule::best(class)));
        Self { elements, way }
    }

    /// The same by the recursion over lower parts, which in a class is the only way.
    pub fn by_descent(self) -> Self {
        if self.is_by_shapes() { Self { way: Way::Descent, ..self } } else { self }
    }

    pub fn is_by_shapes(self) -> bool {
        matches!(self.way, Way::Shapes(_))
    }

    /// The same made the other way up, if that is another count, and in reach.
    pub fn turned(self) -> Option<Self> {
        let rule = self.rule().filter(|_| !self.has_duals())?;
        Some(Self { way: Way::InClass(rule.turned()), ..self }).filter(|table| table.is_in_reach())
    }

    /// The same by other routes, or in another grouping. For geometric lattices that would be nearly the same work.
    pub fn regrouped(self) -> Option<Self> {
        let way = match self.way {
            Way::Shapes(_) => Way::Shapes(Choice::Second),
            Way::InClass(rule) if rule.class() != LatticeClass::Geometric => {
                Way::InClass(rule.with(Variant::Regrouped))
            }
            Way::InClass(_) | Way::Descent => return None,
        };
        Some(Self { way, ..self }).filter(|table| table.is_in_reach())
    }

    /// The tables that hold this one, and are worth a plan. No two of them repeat each other.
    pub fn holding_it(self, context: Context<'_>) -> Vec<Self> {
        let from_here = |table: Self| {
            (self.elements..)
                .map(move |elements| Self { elements, ..table })
                .take_while(|table| table.is_in_reach())
        };
        let cache = &Cache::of_user(context);
        let is_cached = |table: &Self| table.cached(cache).is_some();
        if self.is_by_shapes() {
            let by_shapes = from_here(self).find(is_cached).unwrap_or(self);
            // A descent can win only with what an earlier release has left.
            let descents = from_here(self.by_descent());
            let left = descents.filter(|table| is_cached(table) || table.is_begun(cache));
            return std::iter::once(by_shapes).chain(left).collect();
        }
        // One that is far larger can win only from the cache.
        from_here(self)
            .filter(|table| table.elements <= self.elements + 1 || is_cached(table))
            .collect()
    }

    /// Whether the two do the same work for the storeys that both have. With more elements a descent gathers other
    /// upper parts, and finds many last levels by other means or with other bounds. But a shape keeps its route.
    pub fn repeats(self, other: Self) -> bool {
        self.way == other.way && (self.is_by_shapes() || self.elements == other.elements)
    }

    /// For messages, where it serves for so many `elements`.
    pub fn method(self, elements: usize) -> String {
        match self.way {
            Way::Shapes(Choice::Cheapest) => "the cheapest routes".to_owned(),
            Way::Shapes(Choice::Second) => "the second routes".to_owned(),
            Way::InClass(rule) if rule == rule.with(Variant::Regrouped) => {
                "the totals in another grouping".to_owned()
            }
            _ if self.elements == elements + 1 => "the totals for one more element".to_owned(),
            _ => format!("the totals for {} elements", self.elements),
        }
    }

    fn rule(self) -> Option<ClassRule> {
        if let Way::InClass(rule) = self.way { Some(rule) } else { None }
    }

    pub fn elements(self) -> usize {
        self.elements
    }

    pub fn is_in_reach(self) -> bool {
        self.elements <= Figures::most_elements(self.way)
    }

    /// Whether there is the check by duality.
    pub fn has_duals(self) -> bool {
        self.rule().is_none_or(|rule| rule.class().has_duals())
    }

    /// The most elements besides top and bottom.
    fn inner(self) -> usize {
        self.elements.min(Figures::most_elements(self.way)).saturating_sub(2)
    }

    fn figures(self) -> Figures {
        Figures::of(self.way, self.inner() + 2)
    }

    /// For the names of its results.
    fn entry_name(self) -> String {
        let way = match self.way {
            Way::Shapes(Choice::Cheapest) => "shapes".to_owned(),
            Way::Shapes(Choice::Second) => "shapes-second".to_owned(),
            Way::Descent => "graded".to_owned(),
            Way::InClass(rule) => rule.name(),
        };
        format!("{way}-n{}", self.elements)
    }

    /// Whether `file` holds one of its parts.
    pub fn has_part_in(self, file: &str) -> bool {
        Parts::is_one_of(&self.entry_name(), file)
    }

    pub fn label(self) -> String {
        let kind = self.rule().map_or("graded".to_owned(), ClassRule::name);
        format!("{kind} lattices, n = {}", self.elements)
    }

    /// For messages.
    pub fn subject(self) -> String {
        let which = self
            .rule()
            .map_or("rank 5 and more".to_owned(), |rule| format!("the class {}", rule.class()));
        format!("{which} with {} elements", self.elements)
    }

    pub fn default_parts(self) -> u64 {
        self.figures().parts
    }

    /// The least that one thread can do with.
    pub fn bytes_of_thread(self) -> u64 {
        self.figures().least_bytes
    }

    /// What to ask for, for a job with so many `threads`.
    pub fn bytes_of_job(self, threads: u64) -> u64 {
        let figures = self.figures();
        figures.least_bytes + threads * figures.most_bytes.min(MOST_BYTES_IN_JOB)
    }

    /// On one core.
    pub fn time(self) -> Duration {
        self.figures().time
    }

    /// To draw these storeys, one thread finds their numbers below all frontiers, and keeps up to `most_bytes` of them.
    pub fn cost_of_draws(self, context: Context<'_>, most_bytes: u64) -> Result<Cost> {
        let figures = self.figures();
        let cost = context.cost(&self.label(), 2 * figures.time, (figures.least_bytes, 0))?;
        Ok(Cost { bytes: most_bytes.min(figures.most_bytes * 3 / 2), threads: 1, ..cost })
    }

    /// The work in this many parts, which wait in `cache`.
    pub fn parts(self, count: u64, cache: &Cache) -> Parts<'static, CountTable> {
        let shared = Mutex::new(None);
        // The first part to be computed does what all have in common.
        let prepared = move |context: Context<'_>| -> Result<Prepared> {
            let mut shared = shared.lock().expect("no thread panics");
            let prepared = shared.take().map_or_else(|| self.prepare(context, count), Ok)?;
            Ok(shared.insert(prepared).clone())
        };
        let recipe = Recipe {
            name: self.entry_name(),
            time: self.figures().time,
            steps_of_part: STEPS_OF_PART,
            compute: Box::new(move |context, part| prepared(context)?(part, &Watched(context))),
            write: count_table::to_bytes,
            read: Box::new(move |bytes| count_table::from_bytes(self.inner(), bytes)),
        };
        Parts::new(recipe, count, cache)
    }

    fn prepare(self, context: Context<'_>, parts: u64) -> Result<Prepared> {
        let remembered = self.figures().remembered(context.settings, parts);
        Ok(match self.way {
            Way::Shapes(choice) => {
                let totals = ByShapes::new(self.inner(), choice, remembered, context.cancellation)?;
                Arc::new(move |part, watch| Ok(totals.part(part, watch)?))
            }
            Way::Descent => {
                let totals = Totals::new(Plain, self.inner(), remembered, context.cancellation)?;
                Arc::new(move |part, watch| Ok(totals.part(part, watch)?))
            }
            Way::InClass(rule) => {
                let totals = Totals::new(rule, self.inner(), remembered, context.cancellation)?;
                Arc::new(move |part, watch| Ok(totals.part(part, watch)?))
            }
        })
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

    fn is_begun(self, cache: &Cache) -> bool {
        Parts::begun(cache, &self.entry_name(), self.default_parts()) > 0
    }

    /// The plan that only adds up the `parts` of a run.
    pub fn plan_from(self, context: Context<'_>, parts: Vec<CountTable>) -> Plan<CountTable> {
        let plan = Plan::quick(move |context| self.sum(&Cache::of_user(context), &parts));
        plan.kept_in(&Cache::of_user(context), self.entry_name())
    }

    pub fn plan(self, context: Context<'_>) -> Result<Plan<CountTable>> {
        let cache = Cache::of_user(context);
        let name = self.entry_name();
        if let Some(table) = self.cached(&cache) {
            return Ok(Plan::ready(table).kept_in(&cache, name));
        }
        let figures = self.figures();
        let time = Parts::time_left(&cache, &name, figures.parts, figures.time);
        let mut cost = context.cost(&self.label(), time, (0, figures.least_bytes))?;
        cost.bytes = cost.threads as u64 * figures.bytes_of_thread(context.settings, figures.parts);
        let compute = move |context: Context<'_>| {
            let cache = Cache::of_user(context);
            let name = self.entry_name();
            let parts = self.parts(figures.parts, &cache.only_if(figures.time >= CACHED));
            Parts::tidied(&cache, &name, &name, || self.sum(&cache, &parts.worked_off(context)?))
        };
        Ok(Plan::computing(self.label(), cost, compute).kept_in(&cache, name))
    }
}
