//! What every step of the work is handed.

use std::path::Path;
use std::time::Duration;

use rank3_core::{Cancellation, Error, Result, Watch};

use crate::cost::Cost;
use crate::gauge::Gauge;
use crate::memo::Memo;
use crate::observer::{Observer, Share, Unit};
use crate::settings::{Bytes, Settings};

pub const MORE_MEMORY: &str = "Raise the limit that is in force (ulimit -v, a control group, or the memory of the job), or use a machine with more memory.";

/// After a sample with this much work, users are told what their question will take, however roughly that is known.
const LONGEST_LOOK: Duration = Duration::from_millis(2400);

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub observer: &'a dyn Observer,
    pub cancellation: &'a Cancellation,
    pub memo: &'a Memo,
    /// How many threads this step may use.
    pub threads: usize,
    /// Whether this step is to count twice. Within a plan it is not, since the plan has seen to that.
    pub double_check: bool,
    /// How much of the bar this step is worth, if a stage has begun.
    pub share: Option<u64>,
    /// What hears of the work of searches.
    pub gauge: Option<&'a Gauge<'a>>,
    /// The most work for the sample of one estimate. It gets a glance in any case.
    pub longest_look: Duration,
}

impl<'a> Context<'a> {
    /// For one request, which begins now.
    pub fn new(
        settings: &'a Settings,
        observer: &'a dyn Observer,
        cancellation: &'a Cancellation,
        memo: &'a Memo,
    ) -> Self {
        Self {
            settings,
            observer,
            cancellation,
            memo,
            threads: settings.thread_count(),
            double_check: settings.double_check,
            share: None,
            gauge: None,
            longest_look: LONGEST_LOOK,
        }
    }

    pub fn note(self, message: impl AsRef<str>) {
        self.observer.note(message.as_ref());
    }

    pub fn warn(self, warning: Option<String>) {
        warning.iter().for_each(|warning| self.observer.warn(warning));
    }

    /// Says what work of this `label` will take, unless it is part of a job that has said so.
    pub fn announce(self, label: &str, cost: Cost) {
        if let (None, Some(text)) = (self.share, cost.announcement(label)) {
            self.note(text);
        }
    }

    /// The cost of `work` that takes some bytes for all threads and some for each: with as many
    /// threads as fit the memory, or a refusal if not even one does.
    pub fn cost(self, work: &str, time: Duration, (common, each): (u64, u64)) -> Result<Cost> {
        let allowed = self.settings.allowed_bytes();
        if allowed >= common + each {
            return Ok(self.cost_at_most(time, (common, each)));
        }
        let (limit, hint) = match self.settings.memory_limit == Some(Bytes(allowed)) {
            true => (format!("the memory limit is {}", Bytes(allowed)), "Raise --memory-limit."),
            false => (format!("this process may use only {} more", Bytes(allowed)), MORE_MEMORY),
        };
        let message = format!("{work} needs about {}, and {limit}", Bytes(common + each));
        Err(Error::out_of_reach(message).with_hint(hint))
    }

    /// The same where those bytes are only a bound, and the work claims what it really takes. So one thread may try.
    pub fn cost_at_most(self, time: Duration, (common, each): (u64, u64)) -> Cost {
        let allowed = self.settings.allowed_bytes();
        let threads = (allowed.saturating_sub(common) / each.max(1)).clamp(1, self.threads as u64);
        Cost { time, bytes: allowed.min(common + threads * each), threads: threads as usize }
    }

    /// With those threads, for work that takes this many bytes on each.
    pub fn fitting(self, work: &str, bytes: u64) -> Result<Self> {
        Ok(Self { threads: self.cost(work, Duration::ZERO, (0, bytes))?.threads, ..self })
    }

    /// For plans whose estimates may be rough.
    pub fn in_haste(self) -> Self {
        Self { longest_look: Duration::ZERO, ..self }
    }

    pub fn silent(self) -> Self {
        Self { observer: &(), gauge: None, ..self }
    }

    /// The error for a `fault` in reading `path`, unless it was a cancellation that cut that short.
    pub fn fault_in(self, path: &Path, fault: Error) -> Error {
        self.cancellation.check().map_or_else(Error::from, |()| fault.in_file(path))
    }

    /// For a step whose own stage will advance the present bar by `share`.
    pub fn worth(self, share: u64) -> Self {
        Self { share: Some(share), ..self }
    }

    /// Runs `work` as one stage. Within another it has no bar of its own, but its share of that one.
    pub fn stage<T, E>(
        self,
        label: &str,
        total: Option<u64>,
        unit: Unit,
        work: impl FnOnce(Context<'_>) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        if self.share.is_some() {
            return self.in_steps(total.unwrap_or(u64::MAX / 2), work);
        }
        self.observer.begin(label, total, unit);
        let result = work(self.worth(0));
        self.observer.end();
        result
    }

    /// Runs `work`, whose `steps` together advance the bar by the share of this step. Work that fails
    /// or is cancelled leaves the bar where it got to.
    pub fn in_steps<T, E>(
        self,
        steps: u64,
        work: impl FnOnce(Context<'_>) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let share = Share::new(self.observer, self.share.unwrap_or(0), steps);
        let result = work(Context { observer: &share, ..self.worth(0) })?;
        // The steps may have been fewer than was thought.
        share.advance(steps.max(1));
        Ok(result)
    }

    /// A stage for searches of this `cost`, which make no steps.
    pub fn searching<T, E>(
        self,
        label: &str,
        cost: Cost,
        work: impl FnOnce(Context<'_>) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        self.stage(label, Some(cost.wait()), Unit::Milliseconds, |context| {
            context.worth(cost.wait()).gauged(cost.time, work)
        })
    }

    /// Runs `work`, which should take this `time`, and advances the bar by the share of this step. If it has searches,
    /// they set the pace.
    pub fn gauged<T, E>(
        self,
        time: Duration,
        work: impl FnOnce(Context<'_>) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let gauge = Gauge::new(self.observer, self.share.unwrap_or(0), time);
        work(Context { observer: &gauge, gauge: Some(&gauge), ..self }).inspect(|_| gauge.finish())
    }
}

impl Watch for Context<'_> {
    fn cancellation(&self) -> &Cancellation {
        self.cancellation
    }

    fn advance(&self, steps: u64) {
        self.observer.advance(steps);
    }

    fn work(&self, nanoseconds: u64) {
        self.gauge.inspect(|gauge| gauge.work(nanoseconds));
    }
}
