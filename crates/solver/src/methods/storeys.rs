//! The table S(e,l) of the storeys with e elements in l levels, from which the totals are stacked.
//!
//! A *storey* has no level of one element, and e leaves out its top and bottom. Without a class the table has l >= 4
//! and is counted by shapes; in a class it has l >= 2 and is counted by the descent. `docs/proofs/totals.md` has
//! both. Either engine splits the storeys into tasks, and deals each task to one part, so
//!
//! ```text
//! S = S_0 + S_1 + ... + S_(parts - 1).
//! ```
//!
//! This file has no other mathematics. It computes the parts, adds them, checks the sum, and caches it. The time grows
//! by a factor of 1.2 to 4.3 with each element; `figures.rs` has it.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rank3_aggregator::Extent;
use rank3_context::{Context, Settings};
use rank3_core::{Error, LatticeClass, Part, Result, Watch};
use rank3_graded::{
    ByDescent, ByShapes, Choice, ClassRule, CountTable, DESCENT_PIECES, MOST_POINTS, SHAPES_PIECES,
    STEPS_OF_PART, Scope, Variant, WithFlow,
};
use rank3_store::{Cache, Parts, Recipe, versioned};

use super::{audit, divisibility};
use crate::encoding::{table_from_bytes, table_to_bytes, with_flow_from_bytes, with_flow_to_bytes};
use crate::figures::{self, Figures, Way};
use crate::plan::{Evidence, Plan};

/// From here on the work takes long enough to be kept.
const CACHED: Duration = Duration::from_secs(1);

/// Where all frontiers fit the least memory, they take far less than this.
const ROOM_FOR_ALL: u64 = 380_000_000;

/// S for the lattices with up to some number of `elements`, top and bottom included, by one `way`.
#[derive(Clone, Copy, PartialEq)]
pub struct StoreyTable {
    pub elements: usize,
    /// If it has only the storeys that can stand in the lattices of one rank: that of the largest.
    pub(crate) rank: Option<usize>,
    pub(crate) way: Way,
}

/// S_i, for the part i.
pub type PartOfTable = WithFlow<CountTable>;

type Engine = Arc<dyn Fn(Part, &dyn Watch) -> Result<PartOfTable> + Send + Sync>;

impl StoreyTable {
    /// From the cache; or else by the parts that the cache lacks.
    pub(crate) fn plan(self, context: Context<'_>) -> Result<Plan<CountTable>> {
        let cache = Cache::of_user(context);
        let ground = self.evidence(&cache);
        if let Some(table) = self.cached(&cache) {
            return Ok(Plan::quick(move |_| self.check(&table).map(|()| table)).resting_on(ground));
        }
        let Figures { time, parts, least_bytes, .. } = self.figures();
        let time_left = Parts::time_left(&cache, &self.name_of_parts(), parts, time);
        let mut cost = context.cost(&self.label(), time_left, (0, least_bytes))?;
        cost.bytes = cost.threads as u64 * self.bytes_of_thread(context.settings, parts);
        let compute = move |context: Context<'_>| {
            let parts = self.parts(parts, &cache.only_if(time >= CACHED));
            Parts::tidied(&cache, &self.name(), &self.name(), || {
                self.sum(&cache, parts.worked_off(context)?)
            })
        };
        Ok(Plan::computing(self.label(), cost, compute).resting_on(ground))
    }

    /// The plan that only adds up the `parts` of a run.
    pub fn plan_from(self, parts: Vec<PartOfTable>, cache: Cache) -> Plan<CountTable> {
        let ground = self.evidence(&cache);
        Plan::quick(move |_| self.sum(&cache, parts)).resting_on(ground)
    }

    fn evidence(self, cache: &Cache) -> Evidence {
        let mut checks = Vec::from_iter(divisibility(self.rule()));
        checks.extend(self.has_duals().then_some("duality"));
        let method = self.rule().map_or("the shapes", |_| "the descent");
        Evidence::of(method, &checks, self.figures().time, cache)
    }

    /// S_0 to S_(`count` - 1), which wait in `cache`.
    pub fn parts(self, count: u64, cache: &Cache) -> Parts<'static, PartOfTable> {
        // The first part to be computed makes the engine, which holds what all have in common.
        let shared = Mutex::new(None);
        let engine = move |context: Context<'_>| -> Result<Engine> {
            let mut shared = shared.lock().expect("no thread panics");
            let engine = shared.take().map_or_else(|| self.engine(context, count), Ok)?;
            Ok(shared.insert(engine).clone())
        };
        let recipe = Recipe {
            name: self.name_of_parts(),
            time: self.figures().time,
            steps_of_part: STEPS_OF_PART,
            compute: Box::new(move |context, part| engine(context)?(part, &context)),
            write: |part| with_flow_to_bytes(part, table_to_bytes),
            read: Box::new(move |bytes| {
                with_flow_from_bytes(bytes, |bytes| table_from_bytes(self.inner(), bytes))
            }),
        };
        Parts::new(recipe, count, cache)
    }

    fn engine(self, context: Context<'_>, parts: u64) -> Result<Engine> {
        // The rest of a thread's memory is for the gathered frontiers and for large groups, and a table that grows
        // needs half as much again. To forget a frontier costs time, and changes no count.
        let spare =
            self.bytes_of_thread(context.settings, parts) - self.figures().least_bytes * 3 / 4;
        let remembered = if self.figures().most_bytes > self.figures().least_bytes {
            spare * 2 / 3
        } else {
            ROOM_FOR_ALL
        };
        Ok(match self.way {
            Way::Shapes(choice) => {
                let shapes = ByShapes::new(self.scope(), choice, remembered, &context)?;
                Arc::new(move |part, watch| {
                    Ok(WithFlow { result: shapes.part(part, watch)?, flow: None })
                })
            }
            Way::InClass(rule) => {
                let descent = ByDescent::new(rule, self.scope(), remembered, &context)?;
                Arc::new(move |part, watch| Ok(descent.part(part, watch)?))
            }
        })
    }

    /// S from all its `parts`. It is cached only once it has passed its check, and agrees with what was there.
    fn sum(self, cache: &Cache, parts: Vec<PartOfTable>) -> Result<CountTable> {
        let is_audited = parts.iter().all(|part| part.flow.is_some());
        let mut sum = CountTable::new(self.inner());
        WithFlow::balanced(parts)?.iter().for_each(|part| sum.merge(part));
        let sum = sum.exact()?;
        self.check(&sum)?;
        if self.cached(cache).is_some_and(|earlier| earlier != sum) {
            return Err(Error::self_check("this count differs from that in the cache"));
        }
        if self.figures().time >= CACHED {
            cache.put(&self.name(), &table_to_bytes(&sum))?;
        }
        if is_audited {
            cache.pass(audit(self.rule()));
        }
        Ok(sum)
    }

    /// Duality: the elements of storeys that are counted from both ends lie on average halfway between top and bottom.
    fn check(self, table: &CountTable) -> Result<()> {
        if self.has_duals() { Ok(table.check_duality()?) } else { Ok(()) }
    }

    pub(crate) fn cached(self, cache: &Cache) -> Option<CountTable> {
        let read = |name: &String| table_from_bytes(self.inner(), &cache.get(name)?);
        self.entry_names().iter().find_map(read)
    }

    pub fn new(elements: usize, class: Option<LatticeClass>) -> Self {
        Self { elements, rank: None, way: Way::best(class) }
    }

    /// That which the lattices of `extent` need, where their largest storey has this `size`. A table of all ranks serves
    /// more questions, so it is taken unless it costs more.
    pub(crate) fn needed_by(extent: Extent, size: usize) -> Self {
        let Some(rank) = extent.rank else { return Self::new(extent.elements, extent.class) };
        let whole = Self::new(size + 2, extent.class);
        let narrow = Self { rank: Some(rank.min(extent.excess() + 1)), ..whole };
        if size > 0 && narrow.weight() < whole.weight() { narrow } else { whole }
    }

    pub(crate) fn of_all_ranks(self) -> Self {
        Self { rank: None, ..self }
    }

    /// With one more element.
    pub(crate) fn larger(self) -> Self {
        Self { elements: self.elements + 1, ..self }
    }

    /// The storeys that it has. In a geometric lattice the one storey has the whole rank.
    pub(crate) fn scope(self) -> Scope {
        let is_exact = self.rule().is_some_and(|rule| !rule.class().has_stacks());
        self.rank.map_or(Scope::up_to(self.inner()), |rank| {
            Scope::of_excess(self.elements - rank - 1).with_levels(rank - 1, is_exact)
        })
    }

    /// The elements of the table of all ranks that takes as long.
    fn weight(self) -> usize {
        let of_rank =
            |rank| figures::as_many_elements(self.way, self.elements - rank - 1, rank - 1);
        self.rank.map_or(self.elements, of_rank).min(self.elements)
    }

    /// The same made the other way up, if that is another count, and in reach.
    pub(crate) fn turned(self) -> Option<Self> {
        let rule = self.rule().filter(|_| !self.has_duals())?;
        Some(Self { way: Way::InClass(rule.turned()), ..self }).filter(|table| table.is_in_reach())
    }

    /// The same by other routes, or in another grouping. For geometric lattices that would be nearly the same work.
    pub(crate) fn regrouped(self) -> Option<Self> {
        let way = match self.rule() {
            None => Way::Shapes(Choice::Second),
            Some(rule) if rule.class() == LatticeClass::Geometric => return None,
            Some(rule) => Way::InClass(rule.with(Variant::Regrouped)),
        };
        Some(Self { way, ..self }).filter(|table| table.is_in_reach())
    }

    pub(crate) fn rule(self) -> Option<ClassRule> {
        if let Way::InClass(rule) = self.way { Some(rule) } else { None }
    }

    pub(crate) fn is_in_reach(self) -> bool {
        let most = self.way.most_elements();
        // With more excess than the totals of all ranks allow in rank 4, a level may have a group that is too large.
        let has_small_groups = |rank| rank == 3 || self.elements - rank + 4 <= most;
        let fits = self.elements <= MOST_POINTS + 2 && self.rank.is_none_or(has_small_groups);
        (fits || self.rule().is_none()) && self.weight() <= most
    }

    /// Whether there is the check by duality.
    pub fn has_duals(self) -> bool {
        self.rule().is_none_or(|rule| rule.class().has_duals())
    }

    /// The largest e.
    fn inner(self) -> usize {
        self.elements.saturating_sub(2)
    }

    /// A table beyond reach is never counted, but a run asks for its figures before it is refused.
    pub fn figures(self) -> Figures {
        figures::totals(self.way, self.weight().clamp(2, self.way.most_elements()))
    }

    /// What each thread may take, when they work on so many `parts`.
    fn bytes_of_thread(self, settings: &Settings, parts: u64) -> u64 {
        let Figures { least_bytes, most_bytes, .. } = self.figures();
        let threads = (settings.thread_count() as u64).min(parts);
        (settings.memory_bytes(0) / threads).clamp(least_bytes, most_bytes)
    }

    pub fn label(self) -> String {
        let kind = self.rule().map_or("graded".to_owned(), ClassRule::name);
        let rank = self.rank.map_or(String::new(), |rank| format!(" of rank {rank}"));
        format!("{kind} lattices{rank}, n = {}", self.elements)
    }

    /// That of its entry in the cache.
    fn name(self) -> String {
        let way = match self.way {
            Way::Shapes(Choice::Cheapest) => "shapes".to_owned(),
            Way::Shapes(Choice::Second) => "shapes-second".to_owned(),
            Way::InClass(rule) => rule.name(),
        };
        let rank = self.rank.map_or(String::new(), |rank| format!("-rank{rank}"));
        format!("{way}{rank}-n{}", self.elements)
    }

    /// All entries that may hold it. A cache may have the table without a class from a descent, under another name.
    fn entry_names(self) -> Vec<String> {
        let by_descent =
            (self == Self::new(self.elements, None)).then(|| format!("graded-n{}", self.elements));
        [self.name()].into_iter().chain(by_descent).collect()
    }

    fn name_of_parts(self) -> String {
        versioned(&self.name(), self.rule().map_or(SHAPES_PIECES, |_| DESCENT_PIECES))
    }
}
