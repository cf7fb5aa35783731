//! Patterns such as `old/*.g6` that no shell has expanded, since they stood in quotes or in a program.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// What a shell would make of `path`, unless a file has that very name. A pattern that matches
/// nothing stays as it is, and is then reported as missing.
pub(super) fn matching(path: &Path) -> Vec<PathBuf> {
    let is_there = path == Path::new("-") || path.symlink_metadata().is_ok();
    let found = path.to_str().filter(|_| !is_there).and_then(matches);
    found.filter(|found| !found.is_empty()).unwrap_or_else(|| vec![path.to_owned()])
}

fn matches(pattern: &str) -> Option<Vec<PathBuf>> {
    let mut pattern = match pattern.strip_prefix("~/") {
        Some(rest) => format!("{}/{rest}", glob::Pattern::escape(&std::env::var("HOME").ok()?)),
        None => pattern.to_owned(),
    };
    // To a shell two stars are one, and to the crate they are any number of folders.
    while pattern.contains("**") {
        pattern = pattern.replace("**", "*");
    }
    // The crate's own way to leave out hidden files panics on a name that is not UTF-8.
    let is_hidden = |name: &OsStr| name.as_encoded_bytes().starts_with(b".");
    let is_wanted = |found: &PathBuf| {
        let mut names = found.iter().rev().zip(Path::new(&pattern).iter().rev());
        names.all(|(name, asked)| is_hidden(asked) || !is_hidden(name))
    };
    // A folder that cannot be read is kept, so that its reader says why.
    let found =
        glob::glob(&pattern).ok()?.map(|found| found.unwrap_or_else(|error| error.path().into()));
    Some(found.filter(is_wanted).collect())
}
