//! A plan, and how larger ones are made of smaller.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use rank3_context::{Context, Cost, Unit};
use rank3_core::{Error, Result};

use super::evidence::Evidence;

type Work<T> = Box<dyn FnOnce(Context<'_>) -> Result<(T, Evidence)>>;

/// Work that is not begun, and will give a `T`.
pub struct Plan<T> {
    /// Such as "the direct method". Only plans that can compete need one.
    method: String,
    needs: Needs,
    work: Work<T>,
}

/// What is known of a plan beforehand.
#[derive(Default)]
struct Needs {
    /// By the labels of its computations, so that one which serves twice counts once.
    costs: BTreeMap<String, Cost>,
    /// The pairs of counts that it compares, in words.
    compared: BTreeSet<String>,
    /// What it was to count twice, and cannot.
    unchecked: Vec<String>,
}

impl Needs {
    fn add(&mut self, other: Self) {
        self.costs.extend(other.costs);
        self.compared.extend(other.compared);
        self.unchecked.extend(other.unchecked);
    }
}

impl<T: 'static> Plan<T> {
    /// For work that takes no time to speak of.
    pub fn quick(work: impl FnOnce(Context<'_>) -> Result<T> + 'static) -> Self {
        let work = |context: Context<'_>| Ok((work(context)?, Evidence::default()));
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
            Context { threads, ..context.worth(cost.wait()) }.gauged(cost.time, work)
        });
        plan.needs.costs.insert(label, cost);
        plan
    }

    pub fn by(self, method: impl Into<String>) -> Self {
        Self { method: method.into(), ..self }
    }

    /// With another `step` around its work.
    fn around<U>(
        self,
        step: impl FnOnce(Context<'_>, Work<T>) -> Result<(U, Evidence)> + 'static,
    ) -> Plan<U> {
        let Self { method, needs, work } = self;
        Plan { method, needs, work: Box::new(move |context| step(context, work)) }
    }

    /// How a method names itself, its checks and its cache: by [`Evidence::of`].
    pub fn resting_on(self, ground: Evidence) -> Self {
        self.around(|context, work| {
            let (result, mut evidence) =
                work(context).map_err(|error| ground.after(context, error))?;
            evidence.add(ground);
            Ok((result, evidence))
        })
    }

    pub(crate) fn amending(self, amend: impl FnOnce(&mut Evidence) + 'static) -> Self {
        self.around(|context, work| {
            let (result, mut evidence) = work(context)?;
            amend(&mut evidence);
            Ok((result, evidence))
        })
    }

    /// Says that a result, if it comes to one, has passed this `check`.
    pub fn passing(self, check: &'static str) -> Self {
        self.amending(move |evidence| evidence.add_check(check))
    }

    /// For a result that another is only held against.
    pub fn witness(self) -> Self {
        self.amending(Evidence::make_witness)
    }

    /// Names all that a second count of this would compare, so that a later call can tell of that count.
    pub fn about(self, subject: String) -> Self {
        self.amending(move |evidence| evidence.name_subject(&subject))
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

    /// If a check fails in `next`, all that the result so far rests on is set aside.
    pub fn then<U: 'static>(
        self,
        next: impl FnOnce(Context<'_>, T) -> Result<U> + 'static,
    ) -> Plan<U> {
        self.around(|context, work| {
            let (result, evidence) = work(context)?;
            Ok((next(context, result).map_err(|error| evidence.after(context, error))?, evidence))
        })
    }

    pub fn map<U: 'static>(self, next: impl FnOnce(T) -> U + 'static) -> Plan<U> {
        self.then(|_, result| Ok(next(result)))
    }

    /// This, and then `other`.
    pub fn and<U: 'static>(mut self, other: Plan<U>) -> Plan<(T, U)> {
        self.needs.add(other.needs);
        self.around(|context, work| {
            let (first, mut evidence) = work(context)?;
            let (second, more) = (other.work)(context)?;
            evidence.add(more);
            Ok(((first, second), evidence))
        })
    }

    /// All `plans`, in turn.
    pub fn all(plans: impl IntoIterator<Item = Self>) -> Plan<Vec<T>> {
        let mut needs = Needs::default();
        let mut works = Vec::new();
        for plan in plans {
            needs.add(plan.needs);
            works.push(plan.work);
        }
        let work = |context: Context<'_>| {
            let (mut results, mut evidence) = (Vec::new(), Evidence::default());
            for work in works {
                let (result, more) = work(context)?;
                results.push(result);
                evidence.add(more);
            }
            Ok((results, evidence))
        };
        Plan { method: String::new(), needs, work: Box::new(work) }
    }

    /// The double check: carries out `second` too, and gives the result only if the two `agree`.
    pub fn checked_by<U: 'static>(
        self,
        second: Plan<U>,
        agree: impl FnOnce(&T, &U) -> Result<bool> + 'static,
    ) -> Self {
        let (ours, theirs) = (&self.method, &second.method);
        // The two may well be one method in two ways, so the words only name them.
        let fault = format!("two counts disagree: that by {theirs} differs from that by {ours}");
        let check = format!("the same counts by {}, and by {}", ours.min(theirs), ours.max(theirs));
        let mut both = self.and(second.witness());
        both.needs.compared.insert(check.clone());
        let compare = move |_: Context<'_>, (first, second): (T, U)| {
            agree(&first, &second)?.then_some(first).ok_or_else(|| Error::self_check(fault))
        };
        both.then(compare).amending(move |evidence| evidence.add_second_count(&check))
    }

    pub(super) fn is_checked(&self) -> bool {
        !self.needs.compared.is_empty()
    }

    /// Says that a double check of `subject` was asked for, and cannot be had.
    pub fn unchecked(mut self, subject: impl ToString) -> Self {
        self.needs.unchecked.push(subject.to_string());
        self
    }

    /// Says what it will take, if that is much, and does it under one bar.
    pub fn carry_out(self, context: Context<'_>) -> Result<T> {
        Ok(self.carry_out_with_evidence(context)?.0)
    }

    pub fn carry_out_with_evidence(self, context: Context<'_>) -> Result<(T, Evidence)> {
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
        for shown in compared.iter().filter(|_| context.double_check) {
            context.note(format!("Double check: {shown}."));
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
        let known = |context: Context<'_>, name: &String| {
            context.memo.results.get(name)?.downcast_ref::<(Arc<T>, Evidence)>().cloned()
        };
        // A plan that is ready could not say what it has compared.
        if let Some((result, of_result)) = known(context, &name).filter(|_| !context.double_check) {
            return Ok(Self::ready(result).amending(|evidence| *evidence = of_result));
        }
        let plan = make()?;
        // A result that was not compared must not stand for one that is to be.
        let may_be_known = !plan.is_checked();
        Ok(plan.around(move |context, work| {
            if let Some(result) = known(context, &name).filter(|_| may_be_known) {
                return Ok(result);
            }
            let (result, evidence) = work(context)?;
            let result = (Arc::new(result), evidence);
            context.memo.results.put(name, Arc::new(result.clone()));
            Ok(result)
        }))
    }
}
