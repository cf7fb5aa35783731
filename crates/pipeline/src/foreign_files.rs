//! Files in a run folder that may not be this run's.

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result};
use rank3_store::layout::{CENSUSES, GRAPHS, LOCK, SUMMARY, ours};
use rank3_store::{Origin, Split};

use crate::archives;
use crate::request::Run;
use crate::shard_files::shard_named;

/// The split of the shard with this stem, if some release could have made it for this run. Only the shards of the
/// run's own split are ever read. The others have other names, so they are in nobody's way, and they stay.
fn split_of(run: &Run, stem: &str) -> Option<Split> {
    let shard = shard_named(run.parameters.subject, stem)?;
    let fits = shard.split.generator() == run.split()?.generator()
        && shard.part.modulus() == run.parameters.parts;
    fits.then_some(shard.split)
}

/// Without a manifest: a file that we would write over or mix with, and that is not of this run.
pub(crate) fn misfit(run: &Run) -> Option<String> {
    let Run { folder, parameters, .. } = run;
    let subject = parameters.subject;
    if !folder.join(LOCK).is_file() {
        return ours().find(|name| folder.join(name).symlink_metadata().is_ok()).map(String::from);
    }
    let is_ours = |subfolder: &str, name: &str| match parameters.origin {
        _ if subfolder == GRAPHS && !parameters.keeps_graphs() => false,
        Origin::Archives => name.starts_with(&archives::stem(subject, "", false)),
        _ => name.split('.').next().and_then(|stem| split_of(run, stem)).is_some(),
    };
    let stray = [GRAPHS, CENSUSES].into_iter().find_map(|subfolder| {
        let name = folder.names_in(subfolder).into_iter().find(|name| !is_ours(subfolder, name))?;
        Some(format!("{subfolder}/{name}"))
    });
    let other_summary = folder.summary().is_some_and(|summary| {
        summary[subject.key()] != subject.number()
            || summary["class"].as_str() != subject.class().map(|class| class.name())
            || (summary["method"] == "direct") != matches!(parameters.origin, Origin::Direct { .. })
    });
    stray.or(other_summary.then(|| SUMMARY.to_owned()))
}

/// Refuses a file that a user may take for a census of this run's shards, and that is none.
pub(crate) fn check_for_strays(context: Context<'_>, run: &Run) -> Result<()> {
    let Some(ours) = run.split() else { return Ok(()) };
    let mut other = None;
    for name in run.folder.names_in(CENSUSES).iter().filter(|name| !name.starts_with('.')) {
        let Some(split) = name.strip_suffix(".census").and_then(|stem| split_of(run, stem)) else {
            let message = "this file is a foreign or repeated part: it is none of this run's";
            let error = Error::new(ErrorKind::Folder, message);
            let path = run.folder.join(CENSUSES).join(name);
            return Err(error.with_hint("Move it out of the folder.").in_file(&path));
        };
        other = other.or((split != ours).then(|| split.name()));
    }
    if let Some(other) = other {
        let ours = ours.name();
        context.note(format!(
            "The files of the split {other} overlap those of {ours}. They are kept, and not used."
        ));
    }
    Ok(())
}
