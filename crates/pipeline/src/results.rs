//! What a finished run leaves in its folder.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use rank3_aggregator::{Format, Rank4Formula};
use rank3_core::{Census, Result};
use rank3_solver::methods::verdict::Counts;
use rank3_store::layout::{FORMULAS, SUMMARY};
use serde::Serialize;

use crate::folder::Folder;
use crate::times::Times;

/// What a run of rank 3 found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The number of coatoms.
    pub coatoms: usize,
    /// The run's parameters, in words.
    pub description: String,
    /// The number of connection graphs.
    pub graphs: BigUint,
    /// Their census, unless the direct method was used.
    pub census: Option<Census>,
    /// The counts.
    pub counts: Counts,
    /// The wall time of each stage of this command.
    pub times: Vec<(&'static str, Duration)>,
    /// What was written, and where.
    pub files: Vec<(&'static str, PathBuf)>,
}

/// What a run of rank 4 found. The fields are as in a [`Summary`].
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Rank4Summary {
    pub description: String,
    pub census: Census,
    pub formula: Rank4Formula,
    pub times: Vec<(&'static str, Duration)>,
    pub files: Vec<(&'static str, PathBuf)>,
}

/// What a run over all ranks found.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct GradedSummary {
    pub description: String,
    /// The strongest check that every such run has: `duality`, `divisibility` or `none`.
    pub check: &'static str,
    pub is_counted_twice: bool,
    /// By the number of elements, from 1.
    pub totals: Vec<BigUint>,
    pub times: Vec<(&'static str, Duration)>,
    pub files: Vec<(&'static str, PathBuf)>,
}

/// What any run found.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Outcome {
    Rank3(Summary),
    Rank4(Rank4Summary),
    Graded(GradedSummary),
}

/// The results of a run, as they are written.
pub(crate) struct Results<'a> {
    folder: &'a Folder,
    start: Instant,
    pub(crate) times: Times,
    pub(crate) files: Vec<(&'static str, PathBuf)>,
}

impl<'a> Results<'a> {
    pub(crate) fn new(folder: &'a Folder, times: Times) -> Self {
        Self { folder, start: Instant::now(), times, files: Vec::new() }
    }

    /// Tells the user that `what` is under this `name`.
    pub(crate) fn mention(&mut self, what: &'static str, name: &str) {
        self.files.push((what, self.folder.join(name)));
    }

    pub(crate) fn write(
        &mut self,
        what: &'static str,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.mention(what, name);
        self.folder.write_with(name, fill)
    }

    pub(crate) fn write_formulas(&mut self, render: impl Fn(Format) -> String) -> Result<()> {
        self.mention("closed form", FORMULAS[0]);
        let formats = [Format::Text, Format::Latex, Format::Pari, Format::Json];
        FORMULAS
            .into_iter()
            .zip(formats)
            .try_for_each(|(name, format)| self.folder.write(name, render(format).as_bytes()))
    }

    /// Writes `summary.json` with these `facts`. It comes last, and so marks the run as finished.
    pub(crate) fn finish(&mut self, facts: impl Serialize) -> Result<()> {
        #[derive(Serialize)]
        struct File<T> {
            format: &'static str,
            version: u32,
            #[serde(flatten)]
            facts: T,
            milliseconds: serde_json::Map<String, serde_json::Value>,
        }
        self.times.0.push(("aggregate", self.start.elapsed()));
        let entry = |(stage, time): &(&str, Duration)| {
            (stage.replace(' ', "_"), (time.as_millis() as u64).into())
        };
        let file = File {
            format: "rank3 summary",
            version: 1,
            facts,
            milliseconds: self.times.0.iter().map(entry).collect(),
        };
        let text = serde_json::to_string_pretty(&file).expect("plain data");
        self.write("summary", SUMMARY, |output| writeln!(output, "{text}"))
    }
}
