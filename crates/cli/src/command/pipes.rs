//! The user's own command, written again so that it reads a file through a pipe.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// `word` as a shell reads it back, unless it cannot be printed on one line.
fn quoted(word: &OsStr) -> Option<String> {
    let text = word.to_str().filter(|text| !text.contains(char::is_control))?;
    shlex::try_quote(text).ok().map(String::from)
}

/// `None` unless `file` stands once on the command line, and no job is to read it later.
pub(super) fn through_a_pipe(words: &[OsString], file: &Path, unpacker: &str) -> Option<String> {
    let times = |text: &OsStr| words.iter().skip(1).filter(|&word| word == text).count();
    if file == Path::new("-") || times(file.as_os_str()) != 1 || times("--submit".as_ref()) > 0 {
        return None;
    }
    // The unpacker would take a leading dash for an option.
    let folder = if file.as_os_str().as_bytes().starts_with(b"-") { "./" } else { "" };
    let source = format!("{unpacker} {folder}{}", quoted(file.as_os_str())?);
    let command = |stand_in: &str| {
        let word =
            |word: &OsString| if word == file { Some(stand_in.to_owned()) } else { quoted(word) };
        Some(words.iter().map(word).collect::<Option<Vec<_>>>()?.join(" "))
    };
    match times("-".as_ref()) {
        0 => Some(format!("{source} | {}", command("-")?)),
        _ => command(&format!("<({source})")),
    }
}
