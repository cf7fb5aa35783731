//! What a finished run leaves in its folder, and what it tells its caller.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_solver::{Counts, Evidence, Plan, Provenance};
use rank3_store::Cache;
use rank3_store::atomic::Fill;
use rank3_store::layout::SUMMARY;
use serde_json::Value;

use crate::request::Run;

pub(crate) const REFUTED_RUN: &str = "a check has refuted the result of this run";

/// What a run of any kind found. The words are for people, and may change; `summary.json` has the facts for programs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The run's parameters, in words.
    pub description: String,
    /// What was counted and how it was checked, as names and words.
    pub findings: Vec<(&'static str, String)>,
    /// The counts of `counts.txt`: by atoms in rank 3, and by elements over all ranks. Rank 4 has no one sequence.
    pub counts: Option<Counts>,
    /// A few counts in words, such as `R(8,2) = 8`.
    pub samples: Vec<String>,
    /// The wall time of each stage of this call.
    pub times: Vec<(&'static str, Duration)>,
    /// What was written, and where.
    pub files: Vec<(&'static str, PathBuf)>,
}

/// The results of a run, as they are gathered and written.
pub(crate) struct Results<'a> {
    pub(crate) run: &'a Run,
    pub(crate) summary: Summary,
    /// The lines of `summary.json` so far. They are text, since the number of graphs passes what a JSON value holds.
    facts: String,
    evidence: Evidence,
    last_stage_ended: Instant,
}

impl<'a> Results<'a> {
    pub(crate) fn new(run: &'a Run) -> Self {
        let summary = Summary { description: run.parameters.to_string(), ..Summary::default() };
        let (facts, evidence) = Default::default();
        let mut results = Self { run, summary, facts, evidence, last_stage_ended: Instant::now() };
        results.word("format", "rank3 summary");
        results.fact("version", 1);
        results.fact(run.parameters.subject.key(), run.parameters.subject.number());
        results
    }

    pub(crate) fn timed<T>(&mut self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.last_stage_ended = Instant::now();
        match self.summary.times.last_mut() {
            Some((last, time)) if *last == stage => *time += start.elapsed(),
            _ => self.summary.times.push((stage, start.elapsed())),
        }
        result
    }

    /// Carries out the `plan` for the result of the run, as this `stage`.
    pub(crate) fn carry_out<T: 'static>(
        &mut self,
        context: Context<'_>,
        stage: &'static str,
        plan: Plan<T>,
    ) -> Result<T> {
        let (result, evidence) = self.timed(stage, || plan.carry_out_with_evidence(context))?;
        let cache = Cache::of_user(context).even_if_bypassed();
        let entries = evidence.entries_of_run();
        let refuted =
            entries.iter().filter_map(|(name, sum)| cache.last_set_aside(name, sum)).max();
        // Unless a summary tells what the run gave to the cache, only now is that known.
        let is_refuted = refuted.is_some()
            && match self.run.folder.summary() {
                Some(summary) => summary.get("cached").is_none(),
                // Work that is younger than the refutation is the recount which that asked for.
                None => self.run.folder.begun() < refuted,
            };
        if is_refuted {
            return Err(evidence.after(context, Error::self_check(REFUTED_RUN)));
        }
        self.evidence = evidence;
        Ok(result)
    }

    /// Says that the file of this `name` is to have these `bytes`, and so all of the result. An earlier file of any
    /// release is another count of the same, and without one an earlier summary may be of another result.
    pub(crate) fn identify(&self, context: Context<'_>, name: &str, bytes: &[u8]) -> Result<()> {
        let earlier = self.run.folder.read(name)?;
        if let Some((old, new)) = earlier.as_deref().and_then(values).zip(values(bytes))
            && contradicts(&old, &new)
        {
            let error = Error::self_check("this run now gives another result than it did before");
            return Err(self.evidence.after(context, error));
        }
        if earlier.as_deref() != Some(bytes) {
            self.run.folder.mark_unfinished();
        }
        Ok(())
    }

    /// With the checks in the earlier summary. If that still stands, it is of the same result.
    pub(crate) fn provenance(&self, context: Context<'_>) -> Provenance {
        let mut provenance = self.evidence.provenance(&context.settings.command, SystemTime::now());
        let mut earlier =
            self.run.folder.summary().filter(|json| json.is_object()).unwrap_or_default();
        provenance.double_check |= earlier["double_check"] == true;
        let methods: BTreeMap<String, BTreeSet<String>> =
            serde_json::from_value(earlier["methods"].take()).unwrap_or_default();
        for (method, checks) in methods {
            provenance.methods.entry(method).or_default().extend(checks);
        }
        provenance
    }

    /// For `summary.json`. The `value` must print as JSON, as numbers and booleans do.
    pub(crate) fn fact(&mut self, key: &str, value: impl Display) {
        self.facts += &format!("  \"{key}\": {value},\n");
    }

    /// The same for one of our own words, which need no escapes.
    pub(crate) fn word(&mut self, key: &str, word: &'static str) {
        self.fact(key, format!("\"{word}\""));
    }

    /// For the summary that people read.
    pub(crate) fn finding(&mut self, name: &'static str, words: impl Display) {
        self.summary.findings.push((name, words.to_string()));
    }

    /// Tells the user that `what` is under this `name`.
    pub(crate) fn mention(&mut self, what: &'static str, name: &str) {
        self.summary.files.push((what, self.run.folder.join(name)));
    }

    pub(crate) fn write(&mut self, what: &'static str, name: &str, fill: Fill<'_>) -> Result<()> {
        self.mention(what, name);
        self.run.folder.write_with(name, fill)
    }

    /// Writes `summary.json`. It comes last, and so marks the run as finished.
    pub(crate) fn finish(mut self, context: Context<'_>) -> Result<Summary> {
        let provenance = self.provenance(context);
        for (key, value) in provenance.to_json().as_object().into_iter().flatten() {
            self.fact(key, value);
        }
        // A recount that bypasses the cache cannot clear its entry there, and must not fall by that again.
        let (cache, mut entries) =
            (Cache::of_user(context).even_if_bypassed(), self.evidence.entries_of_run());
        entries.retain(|name, checksum| !cache.has_refuted(name, checksum));
        self.fact("cached", serde_json::json!(entries));
        self.summary.times.push(("aggregate", self.last_stage_ended.elapsed()));
        let line = |(stage, time): &(&str, Duration)| {
            format!("    \"{}\": {}", stage.replace(' ', "_"), time.as_millis())
        };
        let times = Vec::from_iter(self.summary.times.iter().map(line)).join(",\n");
        let text = format!("{{\n{}  \"milliseconds\": {{\n{times}\n  }}\n}}\n", self.facts);
        self.write("summary", SUMMARY, &|output| output.write_all(text.as_bytes()))?;
        if self.evidence.is_long() {
            context.note(provenance.to_string());
        }
        Ok(self.summary)
    }
}

/// Those of a result: one object, or some numbers. A file that is neither says nothing.
fn values(bytes: &[u8]) -> Option<Value> {
    let all = serde_json::Deserializer::from_slice(bytes).into_iter::<Value>();
    all.collect::<serde_json::Result<_>>().ok()
}

/// Whether they differ in a place that both have. A later release may add keys.
fn contradicts(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().any(|(key, old)| new.get(key).is_some_and(|new| contradicts(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.iter().zip(new).any(|(old, new)| contradicts(old, new))
        }
        _ => old != new,
    }
}
