//! Write, fsync, rename: a file under its final name is always whole.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

const DRAFT: (&str, &str) = ("rank3-", ".partial");

/// Whether a file of this name is one of ours that is, or was, being written.
pub(crate) fn is_draft(name: &str) -> bool {
    name.starts_with(DRAFT.0) && name.ends_with(DRAFT.1)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file under a name of its own, so that two writers of one result never meet.
pub(crate) fn draft(scratch: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let draft = builder
        .prefix(DRAFT.0)
        .suffix(DRAFT.1)
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(scratch);
    // The library would add the random name to the message.
    draft.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
        kind => kind.into(),
    })
}

/// Makes `draft` durable and gives it its name.
pub(crate) fn commit(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    // Not every file system can sync a folder, and a lost rename only loses this one file.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes `path` unless another process has just done so.
pub(crate) fn write_first(path: &Path, scratch: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || {
        let mut draft = draft(scratch)?;
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        match draft.persist_noclobber(path) {
            // Not every file system can do that.
            Err(failure) if failure.error.kind() != io::ErrorKind::AlreadyExists => {
                commit(failure.file, path)
            }
            _ => Ok(()),
        }
    };
    attempt().map_err(Error::writing(path))
}

/// Writes `path` by way of a draft in `scratch`, which is on the same file system.
pub(crate) fn write(
    path: &Path,
    scratch: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        let draft = draft(scratch)?;
        if let Ok(old) = fs::metadata(path) {
            // A rename would get round the protection.
            if old.permissions().readonly() {
                return Err(io::Error::other("it exists and is write-protected"));
            }
            let _ = draft.as_file().set_permissions(old.permissions());
        }
        let mut output = io::BufWriter::new(draft.as_file());
        fill(&mut output)?;
        output.into_inner()?;
        commit(draft, path)
    };
    attempt().map_err(Error::writing(path))
}

/// Whether `path` is a pipe, a device, or a name for a descriptor that the shell has opened. The
/// last can lead to a plain file, which must not be replaced behind the shell's back.
pub(crate) fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    descriptors.iter().any(|name| path.starts_with(name))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Writes where the user asked: a file, a pipe, a device, or `-` for standard output.
pub(crate) fn write_output(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let streamed = if path == Path::new("-") {
        // The standard library would search all of it for line ends.
        std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
    } else if is_stream(path) {
        File::options().append(true).open(path)
    } else {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        return write(&target, folder_of(&target), fill);
    };
    streamed.and_then(|mut output| fill(&mut output)).map_err(Error::writing(path))
}
