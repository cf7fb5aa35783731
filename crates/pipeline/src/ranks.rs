//! What a run in rank 3 or 4 leaves besides its counts: the closed form, and what its graphs were like.

use std::cmp::Reverse;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, Format, Rank4Formula};
use rank3_context::{Context, MAX_ATOMS_OF_RANK_4};
use rank3_core::{Error, Result};
use rank3_graphs::CensusFile;
use rank3_solver::methods::middle;
use rank3_solver::{Counts, Verdict};
use rank3_store::Subject;
use rank3_store::layout::{FORMULAS, GRAPHS, TOTAL};

use crate::results::{Results, Summary};

/// The summary shows the counts at these sizes.
const SAMPLES: [u64; 5] = [1, 2, 3, 10, 100];

/// Refuses a subject whose results could not be written, wherever its graphs come from.
pub(crate) fn admit(context: Context<'_>, subject: Subject) -> Result<()> {
    let Subject::Rank4(middle) = subject else { return Ok(()) };
    if context.settings.rank4.max_atoms > MAX_ATOMS_OF_RANK_4 {
        let message = format!(
            "a run of rank 4 writes counts for up to {MAX_ATOMS_OF_RANK_4} coatoms and atoms"
        );
        let hint = "For more, use `rank3 count -c C -m M` or `rank3 value C M A`.";
        return Err(Error::out_of_reach(message).with_hint(hint));
    }
    middle::admit(middle)
}

/// For one that counts graphs.
pub(crate) fn bytes_of_thread(subject: Subject) -> u64 {
    if let Subject::Rank4(middle) = subject { middle::bytes_of_thread(middle) } else { 0 }
}

/// `total` is the census of the `graphs`, unless the method was direct.
pub(crate) fn finish_rank_3(
    context: Context<'_>,
    mut results: Results<'_>,
    counts: Counts,
    graphs: BigUint,
    total: Option<&CensusFile>,
) -> Result<Summary> {
    let folder = &results.run.folder;
    match counts.function().map(ClosedForm::new).transpose()? {
        Some(form) => write_formulas(context, &mut results, &|format| form.render(format))?,
        // Without a series, an earlier summary is of the same result only if it went as far.
        None if folder.summary().is_some_and(|old| old["max_atoms"] == counts.max_atoms()) => {}
        None => folder.mark_unfinished(),
    }
    describe(&mut results, counts.max_atoms(), counts.verdict(), graphs, total)?;
    let check = match counts.verdict() {
        Verdict::Direct => "divisibility by c! and duality",
        Verdict::Certified => "certified against the direct method",
        _ if counts.function().is_none() => "certified for these atoms, by duality",
        _ => "certified for these atoms; beyond them the graphs are incomplete",
    };
    results.finding("check", check);
    let c = results.run.parameters.subject.number();
    let last = counts.max_atoms().min(1000);
    let shown = counts.values().take(1000).filter(|(a, _)| SAMPLES.contains(a) || *a == last);
    results.summary.samples = shown.map(|(a, count)| format!("R({c},{a}) = {count}")).collect();
    results.summary.counts = Some(counts);
    results.finish(context)
}

pub(crate) fn finish_rank_4(
    context: Context<'_>,
    mut results: Results<'_>,
    formula: &Rank4Formula,
    total: &CensusFile,
) -> Result<Summary> {
    write_formulas(context, &mut results, &|format| formula.render(format))?;
    let last = context.settings.rank4.max_atoms;
    let graphs = total.census.graphs().into();
    describe(&mut results, last, Verdict::Certified, graphs, Some(total))?;
    let check = "graphs certified; symmetry in c and a; divisibility by m!; R(1,m,a) = R(m,a)";
    results.finding("check", check);
    for n in SAMPLES.map(BigUint::from) {
        let count = formula.value(&n, &n)?;
        results.summary.samples.push(format!("R({n},{},{n}) = {count}", formula.middle()));
    }
    results.finish(context)
}

fn write_formulas(
    context: Context<'_>,
    results: &mut Results<'_>,
    render: &dyn Fn(Format) -> String,
) -> Result<()> {
    let texts = [Format::Text, Format::Latex, Format::Pari, Format::Json].map(render);
    results.identify(context, FORMULAS[3], texts[3].as_bytes())?;
    results.mention("closed form", FORMULAS[0]);
    for (name, text) in FORMULAS.into_iter().zip(texts) {
        results.run.folder.write(name, text.as_bytes())?;
    }
    Ok(())
}

/// What both ranks say of their graphs, and the census itself.
fn describe(
    results: &mut Results<'_>,
    max_atoms: u64,
    verdict: Verdict,
    graphs: BigUint,
    total: Option<&CensusFile>,
) -> Result<()> {
    results.fact("max_atoms", max_atoms);
    results.word("method", if total.is_some() { "graphs" } else { "direct" });
    results.word("check", verdict.name());
    results.fact("graphs", &graphs);
    results.finding("graphs", graphs);
    let Some(total @ CensusFile { census, .. }) = total else {
        results.fact("cycle_indices", "null");
        results.fact("trivial", "null");
        return Ok(());
    };
    results.fact("cycle_indices", census.cycle_indices().len());
    results.fact("trivial", census.trivial());
    results.finding("cycle indices", census.cycle_indices().len());
    results.finding("trivial actions", census.trivial());
    let mut others = Vec::from_iter(census.cycle_indices().filter(|(index, _)| index.order() > 1));
    others.sort_by_key(|&(_, graphs)| Reverse(graphs));
    for (name, (index, graphs)) in ["commonest others", ""].into_iter().zip(others) {
        results.finding(name, format!("{graphs} with {index}"));
    }
    results.write("census", TOTAL, &|output| output.write_all(&total.to_bytes()))?;
    if results.run.parameters.keeps_graphs() {
        results.mention("graphs", GRAPHS);
    }
    Ok(())
}
