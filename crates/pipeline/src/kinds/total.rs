//! The end of every run on connection graphs: from their census to the results, in either rank.

use std::io::{self, Write};
use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, Rank4Formula};
use rank3_context::{Context, MAX_ATOMS_OF_RANK_4, Unit};
use rank3_core::{Census, Error, ErrorKind, Result};
use rank3_solver::methods::verdict::{Counts, Verdict};
use rank3_solver::methods::{certification, middle};
use rank3_solver::questions::tables;
use rank3_store::layout::{COUNTS, GRAPHS, TOTAL};
use rank3_store::{CensusFile, Subject};
use serde::Serialize;

use super::interface::Run;
use crate::results::{Outcome, Rank4Summary, Results, Summary};
use crate::times::Times;

#[derive(Serialize)]
struct Facts {
    #[serde(flatten)]
    subject: Subject,
    max_atoms: u64,
    method: &'static str,
    check: &'static str,
    double_check: bool,
    graphs: u128,
    cycle_indices: Option<usize>,
    trivial: Option<u64>,
}

/// Refuses a subject whose results could not be written, wherever its graphs come from.
pub(crate) fn admit_subject(context: Context<'_>, subject: Subject) -> Result<()> {
    let Subject::Rank4(middle) = subject else { return Ok(()) };
    if context.settings.rank4.max_atoms > MAX_ATOMS_OF_RANK_4 {
        let message = format!(
            "a run of rank 4 writes counts for up to {MAX_ATOMS_OF_RANK_4} coatoms and atoms"
        );
        let hint = "For more, use `rank3 count -c C -m M` or `rank3 value C M A`.";
        return Err(Error::new(ErrorKind::OutOfReach, message).with_hint(hint));
    }
    middle::admit(middle)
}

pub(super) fn bytes_of_thread(run: &Run) -> u64 {
    if let Subject::Rank4(middle) = run.parameters.subject {
        middle::bytes_of_thread(middle)
    } else {
        0
    }
}

pub(super) fn conclude(
    context: Context<'_>,
    run: &Run,
    total: &CensusFile,
    mut times: Times,
) -> Result<Outcome> {
    if let Subject::Rank4(_) = run.parameters.subject {
        let certify = || {
            tables::of_one_middle(context, middle::plan_of_census(context, total)?)?
                .carry_out(context)
        };
        let formula = Arc::unwrap_or_clone(times.of("certify", certify)?);
        return write_rank_4(context, run, formula, total, times);
    }
    let counts = times
        .of("certify", || certification::certified(context, total, context.settings.max_atoms))?;
    write_rank_3(context, run, counts, total.census.graphs().into(), Some(total), times)
}

pub(super) fn write_rank_3(
    context: Context<'_>,
    run: &Run,
    counts: Counts,
    graphs: BigUint,
    total: Option<&CensusFile>,
    times: Times,
) -> Result<Outcome> {
    let mut results = Results::new(&run.folder, times);
    results.write("counts", COUNTS, |output| counts.write_in(context, output))?;
    // Unchecked graphs are at best those of the first few r, which give no formula.
    if let Some(function) = counts.function().filter(|_| counts.verdict() != Verdict::Unchecked) {
        let form = ClosedForm::new(function)?;
        results.write_formulas(|format| form.render(format))?;
    }
    finish(context, run, &mut results, counts.max_atoms(), counts.verdict(), &graphs, total)?;
    Ok(Outcome::Rank3(Summary {
        coatoms: run.parameters.subject.points(),
        description: run.parameters.to_string(),
        graphs,
        census: total.map(|total| total.census.clone()),
        counts,
        times: results.times.0,
        files: results.files,
    }))
}

fn write_rank_4(
    context: Context<'_>,
    run: &Run,
    formula: Rank4Formula,
    total: &CensusFile,
    times: Times,
) -> Result<Outcome> {
    let mut results = Results::new(&run.folder, times);
    let last = context.settings.rank4.max_atoms;
    let write_row = |context: Context<'_>, output: &mut dyn Write, c: usize| {
        context.cancellation.check()?;
        let counts = formula.by_atoms(c).map_err(io::Error::other)?.counts().skip(1);
        context.observer.advance(last);
        (1..=last).zip(counts).try_for_each(|(a, count)| writeln!(output, "{c} {a} {count}"))
    };
    results.write("counts", COUNTS, |output| {
        context.stage("writing", Some(last * last), Unit::Results, |context| {
            (1..=last as usize).try_for_each(|c| write_row(context, output, c))
        })
    })?;
    results.write_formulas(|format| formula.render(format))?;
    finish(
        context,
        run,
        &mut results,
        last,
        Verdict::Certified,
        &total.census.graphs().into(),
        Some(total),
    )?;
    let description = run.parameters.to_string();
    let census = total.census.clone();
    Ok(Outcome::Rank4(Rank4Summary {
        description,
        census,
        formula,
        times: results.times.0,
        files: results.files,
    }))
}

fn finish(
    context: Context<'_>,
    run: &Run,
    results: &mut Results<'_>,
    max_atoms: u64,
    verdict: Verdict,
    graphs: &BigUint,
    total: Option<&CensusFile>,
) -> Result<()> {
    if let Some(total) = total {
        results.write("census", TOTAL, |output| output.write_all(&total.to_bytes()))?;
    }
    if run.parameters.keeps_graphs() {
        results.mention("graphs", GRAPHS);
    }
    let census = total.map(CensusFile::census);
    let too_many = |_| Error::new(ErrorKind::OutOfReach, "the number of graphs passes 128 bits");
    results.finish(Facts {
        subject: run.parameters.subject,
        max_atoms,
        method: if census.is_some() { "graphs" } else { "direct" },
        check: verdict.name(),
        double_check: context.double_check,
        graphs: graphs.try_into().map_err(too_many)?,
        cycle_indices: census.map(|census| census.cycle_indices().len()),
        trivial: census.map(Census::trivial),
    })
}
