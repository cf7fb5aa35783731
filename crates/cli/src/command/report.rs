//! What `run` and `status` print.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rank3_core::Census;
use rank3_pipeline::{GradedSummary, Preparation, Rank4Summary, Status, Summary};
use rank3_solver::Verdict;

use super::failure::Outcome;

pub(super) fn census(census: &Census) -> String {
    let graphs = census.graphs();
    let indices = census.cycle_indices().len();
    let trivial = census.trivial();
    format!("Graphs: {graphs}. Cycle indices: {indices}. Trivial actions: {trivial}.")
}

fn row(output: &mut dyn Write, name: &str, value: impl Display) -> io::Result<()> {
    writeln!(output, "  {name:<20} {value}")
}

fn groups(output: &mut dyn Write, census: &Census) -> io::Result<()> {
    row(output, "cycle indices", census.cycle_indices().len())?;
    row(output, "trivial actions", census.trivial())?;
    let mut symmetric: Vec<_> =
        census.cycle_indices().filter(|(index, _)| index.order() > 1).collect();
    symmetric.sort_by_key(|&(_, graphs)| std::cmp::Reverse(graphs));
    let mut commonest = ["commonest others", ""].into_iter().zip(symmetric);
    commonest
        .try_for_each(|(name, (index, graphs))| row(output, name, format!("{graphs} with {index}")))
}

/// The end of every summary: the times, a few counts, and the files.
fn ending(
    output: &mut dyn Write,
    times: &[(&str, Duration)],
    counts: &[String],
    files: &[(&str, PathBuf)],
) -> io::Result<()> {
    let times: Vec<_> = times.iter().map(|(stage, time)| format!("{stage} {time:.2?}")).collect();
    row(output, "time", times.join(", "))?;
    writeln!(output, "\n  {}\n", counts.join("\n  "))?;
    files.iter().try_for_each(|(what, path)| row(output, what, path.display()))
}

pub(super) fn summary(output: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    writeln!(output, "{}\n", summary.description)?;
    row(output, "graphs", &summary.graphs)?;
    summary.census.iter().try_for_each(|census| groups(output, census))?;
    let check = match summary.counts.verdict() {
        Verdict::Direct => "divisibility by c! and duality",
        Verdict::Certified => "certified against the direct method",
        Verdict::CertifiedInRange => {
            "certified for these atoms; beyond them the graphs are incomplete"
        }
        _ => "UNCHECKED",
    };
    row(output, "check", check)?;
    let last = summary.counts.max_atoms().min(1000);
    let shown =
        summary.counts.values().take(1000).filter(|&(a, _)| [1, 2, 3, 10, 100, last].contains(&a));
    let counts: Vec<_> =
        shown.map(|(a, count)| format!("R({},{a}) = {count}", summary.coatoms)).collect();
    ending(output, &summary.times, &counts, &summary.files)
}

pub(super) fn rank4_summary(output: &mut dyn Write, summary: &Rank4Summary) -> Outcome {
    let m = summary.formula.middle();
    let count = |n: u8| {
        summary.formula.value(&n.into(), &n.into()).map(|count| format!("R({n},{m},{n}) = {count}"))
    };
    let counts: Vec<_> = [1, 2, 3, 10, 100].into_iter().map(count).collect::<Result<_, _>>()?;
    writeln!(output, "{}\n", summary.description)?;
    row(output, "graphs", summary.census.graphs())?;
    groups(output, &summary.census)?;
    row(
        output,
        "check",
        "graphs certified; symmetry in c and a; divisibility by m!; R(1,m,a) = R(m,a)",
    )?;
    Ok(ending(output, &summary.times, &counts, &summary.files)?)
}

pub(super) fn graded_summary(output: &mut dyn Write, summary: &GradedSummary) -> io::Result<()> {
    writeln!(output, "{}\n", summary.description)?;
    let check = match summary.check {
        "duality" => "duality, and divisibility by the orders of the groups",
        "divisibility" => "divisibility by the orders of the groups",
        other => other,
    };
    row(output, "check", check)?;
    if summary.is_counted_twice {
        row(output, "second count", "agrees")?;
    } else if summary.check != "duality" {
        row(output, "second count", "none; before you publish a number, give --double-check")?;
    }
    let counts =
        Vec::from_iter((1..).zip(&summary.totals).map(|(n, total)| format!("n = {n}: {total}")));
    ending(output, &summary.times, &counts[counts.len().saturating_sub(4)..], &summary.files)
}

/// For other schedulers: a key and its value on each line.
pub(super) fn preparation(output: &mut dyn Write, preparation: &Preparation) -> io::Result<()> {
    writeln!(output, "parts {}", preparation.parts)?;
    preparation.options.iter().try_for_each(|option| writeln!(output, "option {option}"))?;
    preparation
        .arrays
        .iter()
        .try_for_each(|(first, tasks)| writeln!(output, "array {first} {tasks}"))
}

pub(super) fn status(output: &mut dyn Write, folder: &Path, status: &Status) -> io::Result<()> {
    writeln!(output, "{}: {}", folder.display(), status.description)?;
    let state = match status {
        Status { running: true, .. } => "running",
        Status { finished: true, .. } => "finished",
        Status { counted: Some((done, all)), .. } if done == all => {
            "counted, but not merged yet, or refused by a check"
        }
        _ => "unfinished, and not running now",
    };
    writeln!(output, "  state     {state}")?;
    if let Some((done, all)) = status.listed {
        writeln!(output, "  listed    {done} of {all}")?;
    }
    if let Some((done, all)) = status.counted {
        let graphs =
            status.graphs.map(|graphs| format!(", with {graphs} graphs")).unwrap_or_default();
        writeln!(output, "  counted   {done} of {all}{graphs}")?;
    }
    if status.checkpoints > 0 {
        writeln!(output, "  begun     {} more, up to a checkpoint", status.checkpoints)?;
    }
    if !status.unfinished_parts.is_empty() {
        writeln!(output, "  to do     parts {}", status.unfinished_parts)?;
    }
    Ok(())
}
