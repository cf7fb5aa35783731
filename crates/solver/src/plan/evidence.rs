//! What a result rests on. If it passes its checks this is told with it, and if it fails one this is set aside.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, SystemTime};

use rank3_context::Context;
use rank3_core::{Error, ErrorKind};
use rank3_store::Cache;

use super::provenance::Provenance;

/// From here on, by the estimate for one core and an empty cache, a count says what made it.
const LONG: Duration = Duration::from_secs(1);

/// The work of one method.
#[derive(Clone)]
struct Ground {
    method: &'static str,
    checks: Vec<&'static str>,
    /// It knows which entries the work has read and written.
    cache: Cache,
    /// All that a second count compares. One entry serves many subjects, and a check of one says nothing of the others.
    subject: String,
}

impl Ground {
    /// In this call, or in an earlier one on the same entries. A second count is kept after its subject and a tab.
    fn passed(&self) -> (BTreeSet<String>, bool) {
        let mut checks = BTreeSet::from_iter(self.checks.iter().map(|&check| check.to_owned()));
        let mut is_counted_twice = false;
        for line in self.cache.passed() {
            let (subject, check) = line.split_once('\t').unwrap_or((&self.subject, &line));
            if subject == self.subject {
                is_counted_twice |= line.contains('\t');
                checks.insert(check.to_owned());
            }
        }
        (checks, is_counted_twice)
    }
}

/// It grows as a plan is carried out.
#[derive(Clone, Default)]
pub struct Evidence {
    grounds: Vec<Ground>,
    /// Those of the results that it was only held against.
    witnesses: Vec<Cache>,
    /// Of all the work, on one core.
    pub(crate) time: Duration,
}

impl Evidence {
    /// Of a `method` that makes these `checks` in every release, takes this `time`, and keeps its work in `cache`.
    pub fn of(
        method: &'static str,
        checks: &[&'static str],
        time: Duration,
        cache: &Cache,
    ) -> Self {
        let (checks, cache) = (checks.to_vec(), cache.clone());
        let ground = Ground { method, checks, cache, subject: String::new() };
        Self { grounds: vec![ground], witnesses: Vec::new(), time }
    }

    fn caches(&self) -> impl Iterator<Item = &Cache> {
        self.grounds.iter().map(|ground| &ground.cache).chain(&self.witnesses)
    }

    pub(super) fn add(&mut self, other: Self) {
        self.grounds.extend(other.grounds);
        self.witnesses.extend(other.witnesses);
        self.time = self.time.saturating_add(other.time);
    }

    pub(super) fn make_witness(&mut self) {
        self.witnesses.extend(self.grounds.drain(..).map(|ground| ground.cache));
        self.time = Duration::ZERO;
    }

    pub(super) fn add_check(&mut self, check: &'static str) {
        self.grounds.iter_mut().for_each(|ground| ground.checks.push(check));
    }

    pub(super) fn name_subject(&mut self, subject: &str) {
        let unnamed = self.grounds.iter_mut().filter(|ground| ground.subject.is_empty());
        unnamed.for_each(|ground| ground.subject = subject.to_owned());
    }

    /// It is recorded for later calls: with the entries of both counts, since either may then answer.
    pub(super) fn add_second_count(&self, check: &str) {
        for Ground { cache, subject, .. } in &self.grounds {
            cache.pass(&format!("{subject}\t{check}"));
        }
        if let Some(Ground { subject, .. }) = self.grounds.first() {
            self.witnesses.iter().for_each(|cache| cache.pass(&format!("{subject}\t{check}")));
        }
    }

    /// The one rule for an `error` in work on this result. If a check has failed, there is no telling which of its
    /// grounds is wrong, so all that is stored of them is set aside, and all that is in memory is dropped.
    pub fn after(&self, context: Context<'_>, error: Error) -> Error {
        if error.kind() != ErrorKind::SelfCheck {
            return error;
        }
        context.memo.clear();
        Cache::set_aside(self.caches()).into_iter().fold(error, Error::with_hint)
    }

    /// The entries that come from the pieces of a run, each with its checksum.
    pub fn entries_of_run(&self) -> BTreeMap<String, String> {
        let of_run = self.grounds.iter().filter(|ground| ground.cache.whole_run.is_some());
        of_run.flat_map(|ground| ground.cache.results()).collect()
    }

    pub fn is_long(&self) -> bool {
        self.time >= LONG
    }

    /// For a result that this `command` gave at this `date`.
    pub fn provenance(&self, command: &[String], date: SystemTime) -> Provenance {
        let mut double_check = !self.grounds.is_empty();
        let mut by_method = BTreeMap::<_, Vec<_>>::new();
        for ground in &self.grounds {
            let (checks, is_counted_twice) = ground.passed();
            double_check &= is_counted_twice;
            by_method.entry(ground.method).or_default().push(checks);
        }
        let of_method = |(method, passed): (&str, Vec<BTreeSet<String>>)| {
            let qualified = |check: &String| match passed.iter().all(|one| one.contains(check)) {
                true => check.clone(),
                false => format!("{check}, in part"),
            };
            (method.to_owned(), passed.iter().flatten().map(qualified).collect())
        };
        Provenance {
            rank3_version: env!("CARGO_PKG_VERSION"),
            command: command.to_vec(),
            // The format has no time before 1970.
            date: humantime::format_rfc3339_seconds(date.max(SystemTime::UNIX_EPOCH)).to_string(),
            methods: by_method.into_iter().map(of_method).collect(),
            double_check,
        }
    }
}
