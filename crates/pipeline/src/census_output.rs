//! Writing a census to a file that the user names, and over nothing of value.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use rank3_core::{Error, Result, shown};
use rank3_graphs::CensusFile;
use rank3_store::{Source, atomic};

/// Refuses to have a census written over a file that is something else.
pub fn check_census_output(path: &Path) -> Result<()> {
    let mut head = [0; CensusFile::MAGIC.len()];
    let mut read = || File::open(path)?.read_exact(&mut head);
    if is_occupied(path) && (read().is_err() || head != CensusFile::MAGIC) {
        return Err(not_overwritten(format!("{} exists and is no census", shown(path))));
    }
    Ok(())
}

/// Writes `file` to `path`, or to standard output for `-`. An older census there is replaced, unless it
/// holds a part of a run that this one lacks: that may be the only copy of the work.
pub fn save_census(file: &CensusFile, path: &Path) -> Result<()> {
    check_census_output(path)?;
    let old = is_occupied(path).then(|| CensusFile::from_bytes(&fs::read(path).ok()?).ok());
    let old = old.flatten().unwrap_or_default();
    let lost = |source: &&Source| {
        matches!(source, Source::Part { .. })
            && (file.sources.binary_search(source).is_err() || file.version() < old.version())
    };
    if let Some(part) = old.sources.iter().find(lost) {
        return Err(not_overwritten(format!("this holds {part}")).in_file(path));
    }
    atomic::write_output(path, &|output| output.write_all(&file.to_bytes()))
}

fn is_occupied(path: &Path) -> bool {
    !atomic::is_stream(path) && path.metadata().is_ok_and(|file| file.len() > 0)
}

fn not_overwritten(reason: String) -> Error {
    Error::input(format!("{reason}, so it is not overwritten"))
        .with_hint("Choose another name after -o.")
}
