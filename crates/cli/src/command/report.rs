//! What `run` and `status` print.

use std::fmt::Display;
use std::path::Path;

use rank3_core::Census;
use rank3_pipeline::{Status, Summary};

pub(super) fn census(census: &Census) -> String {
    let graphs = census.graphs();
    let indices = census.cycle_indices().len();
    let trivial = census.trivial();
    format!("Graphs: {graphs}. Cycle indices: {indices}. Trivial actions: {trivial}.")
}

fn row(name: &str, value: impl Display) -> String {
    format!("  {name:<20} {value}\n")
}

pub(super) fn summary(summary: &Summary) -> String {
    let mut text = format!("{}\n\n", summary.description);
    text.extend(summary.findings.iter().map(|(name, words)| row(name, words)));
    let times = summary.times.iter().map(|(stage, time)| format!("{stage} {time:.2?}"));
    text += &row("time", Vec::from_iter(times).join(", "));
    text += &format!("\n  {}\n\n", summary.samples.join("\n  "));
    text.extend(summary.files.iter().map(|(what, path)| row(what, path.display())));
    text
}

pub(super) fn lines(lines: Vec<String>) -> String {
    lines.into_iter().map(|line| line + "\n").collect()
}

pub(super) fn status(folder: &Path, status: &Status) -> String {
    let state = match status {
        Status { running: true, .. } => "running",
        Status { finished: true, .. } => "finished",
        Status { counted: Some((done, all)), .. } if done == all => {
            "counted, but not merged yet, or refused by a check"
        }
        _ => "unfinished, and not running now",
    };
    let mut text = format!("{}: {}\n  state     {state}\n", folder.display(), status.description);
    if let Some((done, all)) = status.listed {
        text += &format!("  listed    {done} of {all}\n");
    }
    if let Some((done, all)) = status.counted {
        let graphs =
            status.graphs.map(|graphs| format!(", with {graphs} graphs")).unwrap_or_default();
        text += &format!("  counted   {done} of {all}{graphs}\n");
    }
    if status.checkpoints > 0 {
        text += &format!("  begun     {} more, up to a checkpoint\n", status.checkpoints);
    }
    if !status.unfinished_parts.is_empty() {
        text += &format!("  to do     parts {}\n", status.unfinished_parts);
    }
    text
}
