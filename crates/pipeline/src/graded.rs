//! A run over all graded lattices up to some size, or over those of a class. A piece is one part of the
//! storeys that are counted by levels; the lower ranks take so little time that the merge does them.

use rank3_context::{Context, MAX_THREADS};
use rank3_core::{LatticeClass, Result};
use rank3_solver::methods::AUDIT;
use rank3_solver::methods::storeys::{PartOfTable, StoreyTable};
use rank3_solver::questions::totals::{Totals, of_rank, rows_by_rank};
use rank3_solver::{Counts, lines_of};
use rank3_store::layout::{COUNTS, RANKS, TALLIES};
use rank3_store::{Cache, Parts, Stage};

use crate::kind::Kind;
use crate::request::Run;
use crate::results::{Results, Summary};

/// For each thread. One part has less use for memory than a whole count, and a job that asks for more waits longer.
const MOST_BYTES_IN_JOB: u64 = 4_000_000_000;

pub(crate) struct Graded {
    class: Option<LatticeClass>,
    table: StoreyTable,
    parts: Parts<'static, PartOfTable>,
}

impl Graded {
    pub(crate) fn new(Run { parameters, folder, .. }: &Run) -> Self {
        let class = parameters.subject.class();
        let table = StoreyTable::new(parameters.subject.number(), class);
        let parts = table.parts(parameters.parts, &Cache::of_run(folder.join(TALLIES)));
        Self { class, table, parts }
    }
}

impl Kind for Graded {
    fn admit(&self, _: Context<'_>) -> Result<()> {
        Totals::new(self.table.elements, None, self.class).map(drop)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let figures = self.table.figures();
        let stage = self.parts.stage(self.table.label(), figures.least_bytes);
        vec![Stage { most_bytes_of_thread: figures.most_bytes, ..stage }]
    }

    fn add(&self, context: Context<'_>, mut results: Results<'_>) -> Result<Summary> {
        let totals = Totals::new(self.table.elements, None, self.class)?;
        let cache = Cache::of_user(context).adding_up(results.run.folder.path.clone());
        let sum = self.table.plan_from(self.parts.results()?, cache);
        let plan = totals.plan(context, Some((self.table, sum)))?;
        let by_rank = results.carry_out(context, "low ranks", plan)?;
        let counts = Counts::of_terms(of_rank(&by_rank[1..], None));
        let ranks = lines_of(&rows_by_rank(&by_rank));
        results.identify(context, RANKS, ranks.as_bytes())?;
        results.write("counts", COUNTS, &|output| counts.write(output))?;
        results.write("counts by rank", RANKS, &|output| output.write_all(ranks.as_bytes()))?;

        let provenance = results.provenance(context);
        let is_audited = provenance.methods.values().any(|checks| checks.contains(AUDIT));
        let (check, in_words) = match self.class {
            _ if self.table.has_duals() => {
                ("duality", "duality, and divisibility by the orders of the groups")
            }
            // Without loners, there is no sum to divide.
            Some(LatticeClass::Geometric) if is_audited => ("audit", AUDIT),
            Some(LatticeClass::Geometric) => ("none", "none"),
            _ if is_audited => ("divisibility", &*format!("divisibility; {AUDIT}")),
            _ => ("divisibility", "divisibility by the orders of the groups"),
        };
        results.word("method", "levels");
        results.word("check", check);
        if let Some(class) = self.class {
            results.word("class", class.name());
        }
        results.finding("check", in_words);
        if provenance.double_check {
            results.finding("second count", "agrees");
        }
        let last = counts.values().skip(self.table.elements.saturating_sub(4));
        results.summary.samples = last.map(|(n, total)| format!("n = {n}: {total}")).collect();
        results.summary.counts = Some(counts);
        results.finish(context)
    }

    fn bytes_of_job(&self, context: Context<'_>) -> Option<u64> {
        let figures = self.table.figures();
        let of_thread = figures.most_bytes.min(MOST_BYTES_IN_JOB);
        Some(figures.least_bytes + context.settings.threads.clamp(1, MAX_THREADS) * of_thread)
    }
}
