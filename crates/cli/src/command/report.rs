//! What `run` and `status` print.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use rank3_core::Census;
use rank3_pipeline::{Status, Summary};

pub(super) fn census(census: &Census) -> String {
    let graphs = census.graphs();
    let indices = census.cycle_indices().len();
    let trivial = census.trivial();
    format!("Graphs: {graphs}. Cycle indices: {indices}. Trivial actions: {trivial}.")
}

fn row(output: &mut dyn Write, name: &str, value: impl Display) -> io::Result<()> {
    writeln!(output, "  {name:<20} {value}")
}

pub(super) fn summary(output: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    writeln!(output, "{}\n", summary.description)?;
    summary.findings.iter().try_for_each(|(name, words)| row(output, name, words))?;
    let times = summary.times.iter().map(|(stage, time)| format!("{stage} {time:.2?}"));
    row(output, "time", Vec::from_iter(times).join(", "))?;
    writeln!(output, "\n  {}\n", summary.samples.join("\n  "))?;
    summary.files.iter().try_for_each(|(what, path)| row(output, what, path.display()))
}

pub(super) fn lines(output: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(output, "{line}"))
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
