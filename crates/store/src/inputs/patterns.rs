//! Patterns such as `old/*.g6` that no shell has expanded, since they stood in quotes or in a program.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use rank3_core::{Error, Result};

use crate::atomic::unless_absent;

pub(crate) const WILD: [char; 3] = ['*', '?', '['];

/// What a shell would make of `path`, unless a file has that very name. A pattern that matches
/// nothing stays as it is, and is then reported as missing.
pub(crate) fn matching(path: &Path) -> Result<Vec<PathBuf>> {
    let is_there = path == Path::new("-") || path.symlink_metadata().is_ok();
    let Some(text) = path.to_str().filter(|_| !is_there) else { return Ok(vec![path.to_owned()]) };
    let (start, text) = match (text.strip_prefix("~/"), std::env::var_os("HOME")) {
        (Some(rest), Some(home)) => (PathBuf::from(home), rest),
        _ if text.starts_with('/') => (PathBuf::from("/"), text),
        _ => (PathBuf::new(), text),
    };
    // Name by name, since the crate's own walk passes over names that are not UTF-8.
    let mut found = vec![start];
    for name in text.split('/') {
        if !name.contains(WILD) {
            found.iter_mut().for_each(|folder| folder.push(name));
            continue;
        }
        let pattern = as_in_a_shell(name).ok_or_else(|| {
            let hint = "Leave out the quotes, or use only *, ?, [abc], [a-z], [!abc] and [^abc].";
            Error::input("this pattern is not understood").in_file(path).with_hint(hint)
        })?;
        let entries = found.iter().map(|folder| entries(folder, &pattern));
        found = entries.collect::<Result<Vec<_>>>()?.concat();
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    found.sort();
    Ok(if found.is_empty() { vec![path.to_owned()] } else { found })
}

/// The pattern for one name. `None` if it has an escape or a class such as `[[:digit:]]`, which the
/// crate would take for plain characters.
fn as_in_a_shell(name: &str) -> Option<Pattern> {
    if name.contains('\\') || name.split(']').any(|piece| piece.matches('[').count() > 1) {
        return None;
    }
    let mut name = name.replace("[^", "[!");
    // To a shell two stars are one, and to the crate they are any number of folders.
    while name.contains("**") {
        name = name.replace("**", "*");
    }
    Pattern::new(&name).ok()
}

fn entries(folder: &Path, pattern: &Pattern) -> Result<Vec<PathBuf>> {
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let entries = unless_absent(Path::new(".").join(folder).read_dir());
    let mut found = Vec::new();
    for entry in entries.map_err(Error::reading(folder))?.into_iter().flatten() {
        let name = entry.map_err(Error::reading(folder))?.file_name();
        if pattern.matches_with(&name.to_string_lossy(), options) {
            found.push(folder.join(name));
        }
    }
    Ok(found)
}
