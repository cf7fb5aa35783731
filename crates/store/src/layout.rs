//! The names in a run folder.

use std::fs;
use std::path::Path;

pub const MANIFEST: &str = "manifest";
pub const LOCK: &str = "rank3.lock";
pub const SCRATCH: &str = "tmp";
pub const GRAPHS: &str = "graphs";
pub const CHECKSUMS: &str = "checksums";
pub const CENSUSES: &str = "censuses";
pub const CHECKPOINTS: &str = "checkpoints";
pub const POLYNOMIALS: &str = "polynomials";
pub const TALLIES: &str = "tallies";
pub const STAMPS: &str = "stamps";
pub const JOBS: &str = "jobs";
pub const LOGS: &str = "logs";
pub const REFUTED: &str = "refuted";
pub const TOTAL: &str = "total.census";
pub const COUNTS: &str = "counts.txt";
pub const RANKS: &str = "ranks.txt";
pub const SUMMARY: &str = "summary.json";
pub const FORMULAS: [&str; 4] = ["formula.txt", "formula.tex", "formula.gp", "formula.json"];

/// The subfolders that hold pieces of work.
pub const WORK: [&str; 5] = [GRAPHS, CENSUSES, CHECKPOINTS, POLYNOMIALS, TALLIES];

/// The files of a finished run. The first marks it as finished.
pub fn results() -> Vec<&'static str> {
    [&[SUMMARY, COUNTS, RANKS, TOTAL][..], &FORMULAS].concat()
}

/// All that they were made from, and then those.
pub fn results_and_work() -> Vec<&'static str> {
    [&WORK[..], &[CHECKSUMS], &results()].concat()
}

/// All that a run may write or delete, apart from its own drafts.
pub fn ours() -> impl Iterator<Item = &'static str> {
    [MANIFEST, STAMPS, JOBS].into_iter().chain(results_and_work())
}

pub fn is_run_folder(path: &Path) -> bool {
    let marked = |manifest: Vec<u8>| manifest.starts_with(b"rank3 run");
    path.join(MANIFEST).is_file()
        && (path.join(LOCK).exists() || fs::read(path.join(MANIFEST)).is_ok_and(marked))
}

/// The names in a folder; none if it is not there.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
}
