//! The lock on a run folder. The kernel lets go of it when the process ends, however that happens.

use std::fs::{File, TryLockError};
use std::time::{Duration, Instant};

use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Result, shown};
use rank3_store::layout::LOCK;

use crate::folder::Folder;

/// A part waits this long for a merge to end. Anything else waits only for `rank3 status`, which holds
/// the lock for an instant.
const PATIENCE_OF_A_PART: Duration = Duration::from_secs(600);
const PATIENCE: Duration = Duration::from_millis(200);
const BETWEEN_TRIES: Duration = Duration::from_millis(20);

/// Whether some process is at work in the folder.
pub(crate) fn is_held(folder: &Folder) -> bool {
    let path = folder.join(LOCK);
    // NFS gives an exclusive lock only on a file that is open for writing. Without the right to
    // write, a shared lock still shows a whole run or a merge.
    let Ok(lock) =
        File::options().read(true).write(true).open(&path).or_else(|_| File::open(&path))
    else {
        return false;
    };
    let tried = match lock.try_lock() {
        Err(TryLockError::Error(_)) => lock.try_lock_shared(),
        tried => tried,
    };
    matches!(tried, Err(TryLockError::WouldBlock))
}

/// The lock for one who must be `alone`, or else one that parts share.
/// `None` where the file system has no locks, as some on clusters. Files still appear whole.
pub(crate) fn take(context: Context<'_>, folder: &Folder, alone: bool) -> Result<Option<File>> {
    let path = folder.join(LOCK);
    let lock = File::options().read(true).write(true).create(true).truncate(false).open(&path);
    let lock = lock.map_err(Error::writing(&path))?;
    let name = shown(&folder.path);
    let start = Instant::now();
    let mut told = false;
    loop {
        match if alone { lock.try_lock() } else { lock.try_lock_shared() } {
            Ok(()) => return Ok(Some(lock)),
            Err(TryLockError::Error(_)) => return Ok(None),
            Err(TryLockError::WouldBlock) => context.cancellation.check()?,
        }
        if start.elapsed() > if alone { PATIENCE } else { PATIENCE_OF_A_PART } {
            let message = format!("another run is using {name} right now, and holds its lock");
            let hint = "Wait for it, or give this one another folder, with --dir.";
            return Err(Error::new(ErrorKind::Folder, message).with_hint(hint));
        }
        if start.elapsed() > PATIENCE && !std::mem::replace(&mut told, true) {
            context.note(format!("Waiting for the merge or the whole run that is using {name}."));
        }
        std::thread::sleep(BETWEEN_TRIES);
    }
}
