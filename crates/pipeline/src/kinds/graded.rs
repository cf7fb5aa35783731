//! A run over all graded lattices up to some size, or over those of a class. A piece is one part of the
//! storeys that are counted by levels; the lower ranks take so little time that the merge does them.

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{LatticeClass, Result};
use rank3_graded::CountTable;
use rank3_solver::lines_of;
use rank3_solver::methods::storeys::StoreyTable;
use rank3_solver::questions::totals::{Totals, rows_by_rank};
use rank3_store::layout::{COUNTS, RANKS, TALLIES};
use rank3_store::{Cache, Parts, Stage};

use super::interface::{Kind, Run};
use crate::results::{GradedSummary, Outcome, Results};
use crate::times::Times;

/// For each thread. One part has less use for memory than a whole count, and a job that asks for more waits longer.
const MOST_BYTES_IN_JOB: u64 = 4_000_000_000;

pub(super) struct Graded<'a> {
    run: &'a Run,
    table: StoreyTable,
    parts: Parts<'static, CountTable>,
}

impl<'a> Graded<'a> {
    pub(super) fn new(run: &'a Run) -> Self {
        let subject = run.parameters.subject;
        let table = StoreyTable::new(subject.number(), subject.class());
        let parts = table.parts(run.parameters.parts, &Cache::of_run(run.folder.join(TALLIES)));
        Self { run, table, parts }
    }

    fn totals(&self) -> Result<Totals> {
        Totals::new(self.table.elements, None, self.run.parameters.subject.class())
    }
}

impl Kind for Graded<'_> {
    fn admit(&self, _: Context<'_>) -> Result<()> {
        self.totals().map(drop)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        vec![self.parts.stage(self.table.label(), self.table.figures().least_bytes)]
    }

    fn add(&self, context: Context<'_>, mut times: Times) -> Result<Outcome> {
        let plan = self.totals()?.plan(context, Some((self.table, self.parts.results()?)))?;
        let is_checked = context.double_check && plan.is_wholly_checked();
        let table = times.of("low ranks", || plan.carry_out(context))?;
        let totals: Vec<BigUint> = table[1..].iter().map(|ranks| ranks.iter().sum()).collect();

        let mut results = Results::new(&self.run.folder, times);
        results.write("counts", COUNTS, |output| {
            (1..).zip(&totals).try_for_each(|(n, total)| writeln!(output, "{n} {total}"))
        })?;
        results.write("counts by rank", RANKS, |output| {
            output.write_all(lines_of(&rows_by_rank(&table)).as_bytes())
        })?;
        let check = match self.run.parameters.subject.class() {
            _ if self.table.has_duals() => "duality",
            // Without loners, there is no sum to divide.
            Some(LatticeClass::Geometric) => "none",
            _ => "divisibility",
        };
        let mut facts = serde_json::json!({
            "elements": self.table.elements,
            "method": "levels",
            "check": check,
            "double_check": is_checked,
        });
        if let Some(class) = self.run.parameters.subject.class() {
            facts["class"] = class.name().into();
        }
        results.finish(facts)?;
        let description = self.run.parameters.to_string();
        Ok(Outcome::Graded(GradedSummary {
            description,
            check,
            is_counted_twice: is_checked,
            totals,
            times: results.times.0,
            files: results.files,
        }))
    }

    fn bytes_of_job(&self, context: Context<'_>) -> Option<u64> {
        let figures = self.table.figures();
        let of_thread = figures.most_bytes.min(MOST_BYTES_IN_JOB);
        Some(figures.least_bytes + context.settings.threads.max(1) * of_thread)
    }
}
