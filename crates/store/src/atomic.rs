//! Write, fsync, rename: a file under its final name is always whole.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use rank3_context::system::host_name;
use rank3_core::{Error, Result, shown};
use tempfile::NamedTempFile;

use crate::layout::names_in;

const DRAFT_PREFIX: &str = "rank3-";
const DRAFT_SUFFIX: &str = ".partial";
const LONGEST_JOB: Duration = Duration::from_secs(30 * 24 * 3600);
const MOST_LINKS: usize = 64;

/// What writes the content of a file. It gets no buffer, so for many short writes it brings its own.
pub type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Whether a file of this name is one of ours that is, or was, being written.
pub fn is_draft(name: &str) -> bool {
    name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX)
}

/// The name of a draft says on which machine it is written.
static OUR_PREFIX: LazyLock<String> = LazyLock::new(|| format!("{}{}+", DRAFT_PREFIX, host_name()));

/// Removes the drafts in `scratch` that have no writer, given that we hold the folder's lock. On some shared file
/// systems a lock binds only its own machine, so the drafts of others must have lain still for long.
pub fn remove_abandoned(scratch: &Path) {
    for name in names_in(scratch).iter().filter(|name| is_draft(name)) {
        let path = scratch.join(name);
        let age = || path.metadata().ok()?.modified().ok()?.elapsed().ok();
        if name.starts_with(&*OUR_PREFIX) || age().is_some_and(|age| age > LONGEST_JOB) {
            let _ = fs::remove_file(path);
        }
    }
}

/// The bytes of a file, or `None` if there is no such file. Any other failure says nothing about
/// the file, and must not be taken for its absence or its damage.
pub fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>> {
    unless_absent(fs::read(path)).map_err(Error::reading(path))
}

pub fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match result {
        Err(error) if matches!(error.kind(), NotFound | NotADirectory) => Ok(None),
        result => result.map(Some),
    }
}

/// Makes `file` durable, and says whether its file system can do that at all.
fn sync(file: &File) -> io::Result<bool> {
    // The last two are one number on Linux, and two on macOS.
    let unsupported = [libc::EINVAL, libc::ENOSYS, libc::ENOTTY, libc::ENOTSUP, libc::EOPNOTSUPP];
    match file.sync_all() {
        Err(error) if error.raw_os_error().is_some_and(|code| unsupported.contains(&code)) => {
            Ok(false)
        }
        result => result.map(|()| true),
    }
}

/// A warning, if files that are written in `folder` cannot be made durable.
pub fn warning_for(folder: &Path) -> Option<String> {
    let synced = draft(folder).and_then(|draft| sync(draft.as_file())).ok()?;
    (!synced).then(|| format!(
        "the file system of {} cannot sync files, so the newest may be damaged if the machine crashes", shown(folder)
    ))
}

/// The same for an output that the user names.
pub fn warning_for_output(path: &Path) -> Option<String> {
    if is_stream(path) { None } else { warning_for(folder_of(&target_of(path))) }
}

/// Where the links at `path` lead, even if there is no file yet.
fn target_of(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next)
        .take(MOST_LINKS)
        .last()
        .expect("there is the first")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file under a name of its own, so that two writers of one result never meet.
pub fn draft(scratch: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let draft = builder
        .prefix(&*OUR_PREFIX)
        .suffix(DRAFT_SUFFIX)
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(scratch);
    // The library would add the random name to the message.
    draft.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
        kind => kind.into(),
    })
}

/// Makes `draft` durable and gives it its name.
pub fn commit(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    sync(draft.as_file())?;
    draft.persist(path)?;
    // Not every file system can sync a folder, and a lost rename only loses this one file.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes `path` unless another process has just done so.
pub fn write_first(path: &Path, scratch: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || {
        let mut draft = draft(scratch)?;
        draft.write_all(bytes)?;
        sync(draft.as_file())?;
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
pub fn write(path: &Path, scratch: &Path, fill: Fill<'_>) -> Result<()> {
    let attempt = || {
        let draft = draft(scratch)?;
        if let Ok(old) = fs::metadata(path) {
            // A rename would get round the protection.
            if old.permissions().readonly() {
                return Err(io::Error::other("it exists and is write-protected"));
            }
            let _ = draft.as_file().set_permissions(old.permissions());
        }
        fill(&mut draft.as_file())?;
        commit(draft, path)
    };
    attempt().map_err(Error::writing(path))
}

/// Whether `path` is `-`, a pipe, a device, or a name for a descriptor that the shell has opened. The
/// last can lead to a plain file, which must not be replaced behind the shell's back.
pub fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    path == Path::new("-")
        || descriptors.iter().any(|name| path.starts_with(name))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Writes where the user asked: a file, a pipe, a device, or `-` for standard output.
pub fn write_output(path: &Path, fill: Fill<'_>) -> Result<()> {
    let streamed = if path == Path::new("-") {
        // The standard library would search all of it for line ends.
        std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
    } else if is_stream(path) {
        File::options().append(true).open(path)
    } else {
        let target = target_of(path);
        // This is how a circle of links shows.
        unless_absent(fs::metadata(path)).map_err(Error::writing(path))?;
        return write(&target, folder_of(&target), fill);
    };
    streamed.and_then(|mut output| fill(&mut output)).map_err(Error::writing(path))
}
