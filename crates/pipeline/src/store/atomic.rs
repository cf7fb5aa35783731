//! Write, fsync, rename: a file under its final name is always whole.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// The ending of a file that is still being written.
pub(crate) const PARTIAL: &str = ".partial";

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file under a name of its own, so that two writers of one result never meet.
pub(crate) fn draft(scratch: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let draft = builder
        .prefix("rank3-")
        .suffix(PARTIAL)
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(scratch);
    // The library would add the random name to the message.
    draft.map_err(|error| error.kind().into())
}

/// Makes `draft` durable and gives it its name.
pub(crate) fn commit(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    // Not every file system can sync a folder, and a lost rename only loses this one file.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes `path` by way of a draft in `scratch`, which is on the same file system.
pub(crate) fn write(
    path: &Path,
    scratch: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        let draft = draft(scratch)?;
        let mut output = io::BufWriter::new(draft.as_file());
        fill(&mut output)?;
        output.into_inner()?;
        commit(draft, path)
    };
    attempt().map_err(Error::writing(path))
}

/// Writes where the user asked: a file, a pipe, a device, or `-` for standard output.
pub(crate) fn write_output(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let streamed = if path == Path::new("-") {
        // The standard library would search all of it for line ends.
        std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
    } else if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        File::options().write(true).open(path)
    } else {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        return write(&target, folder_of(&target), fill);
    };
    streamed.and_then(|mut output| fill(&mut output)).map_err(Error::writing(path))
}
