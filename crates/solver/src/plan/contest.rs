//! The choice among the methods that reach one question.

use std::time::Duration;

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result, listed};

use super::planned::Plan;

/// The cheapest plan wins, and the runner-up serves the double check.
pub struct Contest<T> {
    /// Such as `R(5,5,5)`.
    subject: String,
    /// How many plans will be carried out, if there are so many.
    wanted: usize,
    /// The cheapest first. Of two that cost the same, the earlier.
    plans: Vec<Plan<T>>,
    /// Each method that does not reach, with its reason.
    refusals: Vec<(String, Error)>,
}

impl<T: 'static> Contest<T> {
    pub fn new(context: Context<'_>, subject: impl ToString) -> Self {
        let wanted = if context.double_check { 2 } else { 1 };
        Self::of_several(wanted, subject)
    }

    /// One in which the first `wanted` places matter.
    pub fn of_several(wanted: usize, subject: impl ToString) -> Self {
        Self { subject: subject.to_string(), wanted, plans: Vec::new(), refusals: Vec::new() }
    }

    /// Takes the plan of `method`, or the reason why that is out of reach. Hands on any other error.
    pub fn enter(&mut self, method: &str, offer: Result<Plan<T>>) -> Result<()> {
        match offer {
            Ok(plan) => {
                let place = self.plans.partition_point(|other| other.time() <= plan.time());
                self.plans.insert(place, plan.by(method));
            }
            Err(error) if error.kind() == ErrorKind::OutOfReach => {
                self.refusals.push((method.to_owned(), error));
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    pub fn has_a_plan(&self) -> bool {
        !self.plans.is_empty()
    }

    /// Whether a further plan would get one of the places that matter, whatever it costs.
    pub fn has_a_place(&self) -> bool {
        self.plans.len() < self.wanted
    }

    /// The time that a further plan must beat to be of any use.
    pub fn time_to_beat(&self) -> Duration {
        self.plans.get(self.wanted - 1).map_or(Duration::MAX, Plan::time)
    }

    /// All plans, the cheapest first. If there is none, the error has the reason of each method.
    pub fn ranking(self) -> Result<Vec<Plan<T>>> {
        if self.has_a_plan() {
            return Ok(self.plans);
        }
        let reason =
            |(method, error): &(String, Error)| format!("By {method}: {}.", error.message());
        let reasons = listed(&Vec::from_iter(self.refusals.iter().map(reason)));
        let error = Error::out_of_reach(format!("{} is out of reach{reasons}", self.subject));
        let mut hints = Vec::from_iter(self.refusals.iter().filter_map(|(_, error)| error.hint()));
        hints.dedup();
        Err(hints.into_iter().fold(error, Error::with_hint))
    }

    pub fn winner(self) -> Result<Plan<T>>
    where
        T: PartialEq,
    {
        let subject = self.subject.clone();
        self.winner_or(|alone| Ok(alone.unchecked(subject)))
    }

    /// The same, where `check` may find another double check for a winner that has no runner-up.
    pub fn winner_or(self, check: impl FnOnce(Plan<T>) -> Result<Plan<T>>) -> Result<Plan<T>>
    where
        T: PartialEq,
    {
        let wanted = self.wanted;
        let subject = self.subject.clone();
        let mut plans = self.ranking()?.into_iter();
        let winner = plans.next().expect("a ranking is not empty").about(subject);
        match plans.next() {
            _ if wanted == 1 || winner.is_checked() => Ok(winner),
            Some(runner_up) => {
                Ok(winner.checked_by(runner_up, |first, second| Ok(first == second)))
            }
            None => check(winner),
        }
    }
}
