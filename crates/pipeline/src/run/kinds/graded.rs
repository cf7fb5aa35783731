//! A run over all graded lattices up to some size. A piece is one part of those of rank 5 and more;
//! the lower ranks take so little time that the merge does them.

use num_bigint::BigUint;
use rank3_graded::CountTable;

use super::interface::{Kind, Run};
use crate::context::Context;
use crate::counts::high_ranks::HighRanks;
use crate::error::Result;
use crate::pieces::{Parts, Stage};
use crate::questions::totals::{Totals, write_by_rank};
use crate::run::results::{GradedSummary, Outcome, Results};
use crate::run::times::Times;
use crate::store::cache::Cache;
use crate::store::layout::{COUNTS, RANKS, TALLIES};

pub(super) struct Graded<'a> {
    run: &'a Run,
    high_ranks: HighRanks,
    parts: Parts<'static, CountTable>,
}

impl<'a> Graded<'a> {
    pub(super) fn new(run: &'a Run) -> Self {
        let high_ranks = HighRanks(run.parameters.subject.number());
        let parts =
            high_ranks.parts(run.parameters.parts, &Cache::of_run(run.folder.join(TALLIES)));
        Self { run, high_ranks, parts }
    }
}

impl Kind for Graded<'_> {
    fn admit(&self, _: Context<'_>) -> Result<()> {
        Totals::new(self.high_ranks.0, None).map(drop)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        vec![self.parts.stage(self.high_ranks.label(), self.high_ranks.bytes_of_thread())]
    }

    fn add(&self, context: Context<'_>, mut times: Times) -> Result<Outcome> {
        let elements = self.high_ranks.0;
        let plan = Totals::new(elements, None)?.plan(context, Some(self.parts.results()?))?;
        let is_checked = context.double_check && plan.is_wholly_checked();
        let table = times.of("low ranks", || plan.carry_out(context))?;
        let totals: Vec<BigUint> = table[1..].iter().map(|ranks| ranks.iter().sum()).collect();

        let mut results = Results::new(&self.run.folder, times);
        results.write("counts", COUNTS, |output| {
            (1..).zip(&totals).try_for_each(|(n, total)| writeln!(output, "{n} {total}"))
        })?;
        results.write("counts by rank", RANKS, |output| write_by_rank(output, &table))?;
        results.finish(serde_json::json!({
            "elements": elements,
            "method": "levels",
            "check": "duality",
            "double_check": is_checked,
        }))?;
        let description = self.run.parameters.to_string();
        Ok(Outcome::Graded(GradedSummary {
            description,
            totals,
            times: results.times.0,
            files: results.files,
        }))
    }

    fn bytes_of_job(&self, context: Context<'_>) -> Option<u64> {
        Some(self.high_ranks.bytes_of_thread() * (context.settings.threads.max(1) + 1))
    }
}
