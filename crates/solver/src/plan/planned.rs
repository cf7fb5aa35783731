//! A plan, and how larger ones are made of smaller.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use rank3_context::{Context, Cost, Unit};
use rank3_core::{Error, Result};
use rank3_store::{Cache, disputed};

/// Work that is not begun, and will give a `T`.
pub struct Plan<T> {
    /// Such as "the direct method". Only plans that can compete need one.
    method: String,
    needs: Needs,
    work: Box<dyn FnOnce(Context<'_>) -> Result<T>>,
}

/// What is known of a plan beforehand.
#[derive(Default)]
struct Needs {
    /// By the labels of its computations, so that one which serves twice counts once.
    costs: BTreeMap<String, Cost>,
    /// The entries that its result comes from or goes to.
    entries: Vec<(Cache, String)>,
    /// The pairs of methods that it compares.
    compared: BTreeSet<[String; 2]>,
    /// What it was to count twice, and cannot.
    unchecked: Vec<String>,
}

impl Needs {
    fn add(&mut self, other: Self) {
        self.costs.extend(other.costs);
        self.entries.extend(other.entries);
        self.compared.extend(other.compared);
        self.unchecked.extend(other.unchecked);
    }
}

impl<T: 'static> Plan<T> {
    /// For work that takes no time to speak of.
    pub fn quick(work: impl FnOnce(Context<'_>) -> Result<T> + 'static) -> Self {
        Self { method: String::new(), needs: Needs::default(), work: Box::new(work) }
    }

    pub fn ready(result: T) -> Self {
        Self::quick(|_| Ok(result))
    }

    /// For one computation. The stage that `work` begins becomes its share of the bar.
    pub fn computing(
        label: String,
        cost: Cost,
        work: impl FnOnce(Context<'_>) -> Result<T> + 'static,
    ) -> Self {
        let mut plan = Self::quick(move |context| {
            let threads = cost.threads.clamp(1, context.threads);
            context.worth(cost.wait()).in_steps(cost.wait(), |context| {
                work(Context { threads, ..context.worth(cost.wait()) })
            })
        });
        plan.needs.costs.insert(label, cost);
        plan
    }

    pub fn by(self, method: impl Into<String>) -> Self {
        Self { method: method.into(), ..self }
    }

    /// Says that the result is kept under these `names`, so that a failed double check removes it.
    pub fn kept_in(mut self, cache: &Cache, names: impl IntoIterator<Item = String>) -> Self {
        self.needs.entries.extend(names.into_iter().map(|name| (cache.clone(), name)));
        self
    }

    pub fn method(&self) -> &str {
        &self.method
    }

    pub fn cost(&self) -> Cost {
        self.needs.costs.values().copied().fold(Cost::default(), Cost::and)
    }

    pub fn time(&self) -> Duration {
        self.cost().time
    }

    pub fn then<U: 'static>(
        self,
        next: impl FnOnce(Context<'_>, T) -> Result<U> + 'static,
    ) -> Plan<U> {
        let Self { method, needs, work } = self;
        Plan { method, needs, work: Box::new(move |context| next(context, work(context)?)) }
    }

    pub fn map<U: 'static>(self, next: impl FnOnce(T) -> U + 'static) -> Plan<U> {
        self.then(|_, result| Ok(next(result)))
    }

    /// This, and then `other`.
    pub fn and<U: 'static>(mut self, other: Plan<U>) -> Plan<(T, U)> {
        self.needs.add(other.needs);
        self.then(|context, first| Ok((first, (other.work)(context)?)))
    }

    /// All `plans`, in turn.
    pub fn all(plans: impl IntoIterator<Item = Self>) -> Plan<Vec<T>> {
        let mut needs = Needs::default();
        let mut works = Vec::new();
        for plan in plans {
            needs.add(plan.needs);
            works.push(plan.work);
        }
        let work = |context: Context<'_>| works.into_iter().map(|work| work(context)).collect();
        Plan { needs, ..Plan::quick(work) }
    }

    /// The double check: carries out `second` too, and gives the result only if the two `agree`.
    pub fn checked_by<U: 'static>(
        self,
        second: Plan<U>,
        agree: impl FnOnce(&T, &U) -> Result<bool> + 'static,
    ) -> Self {
        let methods = (self.method.clone(), second.method.clone());
        let mut both = self.and(second);
        let mut pair = [methods.0.clone(), methods.1.clone()];
        pair.sort_unstable();
        both.needs.compared.insert(pair);
        let entries = both.needs.entries.clone();
        both.then(move |context, (first, second)| {
            if agree(&first, &second)? {
                return Ok(first);
            }
            context.memo.results.clear();
            let (first, second) = methods;
            let fault =
                format!("two methods disagree: the count by {second} differs from that by {first}");
            Err(disputed(&entries, &fault))
        })
    }

    pub(super) fn is_checked(&self) -> bool {
        !self.needs.compared.is_empty()
    }

    /// Whether all that was to be counted twice will be.
    pub fn is_wholly_checked(&self) -> bool {
        self.is_checked() && self.needs.unchecked.is_empty()
    }

    /// Says that a double check of `subject` was asked for, and cannot be had.
    pub fn unchecked(mut self, subject: impl ToString) -> Self {
        self.needs.unchecked.push(subject.to_string());
        self
    }

    /// Says what it will take, if that is much, and does it under one bar.
    pub fn carry_out(self, context: Context<'_>) -> Result<T> {
        let cost = self.cost();
        let Needs { costs, compared, unchecked, .. } = self.needs;
        let costliest = costs.iter().max_by_key(|(_, cost)| cost.time);
        let label = costliest.map_or("counting", |(label, _)| label);
        context.announce(label, cost);
        context.warn(match &unchecked[..] {
            [] if compared.is_empty() && context.double_check => {
                Some("there is no double check, since nothing has to be counted".to_owned())
            }
            [] => None,
            [only] => {
                Some(format!("only one method reaches {only}, so there is no double check of it"))
            }
            [first, others @ ..] => Some(format!(
                "only one method reaches {first} and {} more, so there is no double check of those",
                others.len()
            )),
        });
        let total = costs.values().map(|cost| cost.wait()).sum::<u64>().max(1);
        // All double checks are in the plan, so no step of it is to add its own.
        let once = Context { double_check: false, ..context };
        let result = once.stage(label, Some(total), Unit::Milliseconds, |context| {
            (self.work)(context).inspect(|_| context.observer.advance(u64::from(costs.is_empty())))
        })?;
        context.cancellation.check().map_err(Error::from)?;
        for [first, second] in compared.iter().filter(|_| context.double_check) {
            context.note(format!(
                "Double check: both methods give the same counts: {first}; {second}."
            ));
        }
        Ok(result)
    }
}

impl<T: 'static> Plan<Vec<T>> {
    /// With the result of `next` at the end.
    pub fn followed_by(self, next: Plan<T>) -> Self {
        self.and(next).map(|(mut all, next)| {
            all.push(next);
            all
        })
    }
}

impl<T: Send + Sync + 'static> Plan<Arc<T>> {
    /// The plan that `make` gives, with its result in memory under `name` for all that ask again.
    pub fn shared(
        context: Context<'_>,
        name: String,
        make: impl FnOnce() -> Result<Plan<T>>,
    ) -> Result<Self> {
        let known =
            |context: Context<'_>, name: &String| context.memo.results.get(name)?.downcast().ok();
        // A plan that is ready could not say what it has compared.
        if let Some(result) = known(context, &name).filter(|_| !context.double_check) {
            return Ok(Self::ready(result));
        }
        let Plan { method, needs, work } = make()?;
        // A result that was not compared must not stand for one that is to be.
        let may_be_known = needs.compared.is_empty();
        let work = move |context: Context<'_>| {
            if let Some(result) = known(context, &name).filter(|_| may_be_known) {
                return Ok(result);
            }
            let result = Arc::new(work(context)?);
            context.memo.results.put(name, result.clone());
            Ok(result)
        };
        Ok(Self { method, needs, work: Box::new(work) })
    }
}
