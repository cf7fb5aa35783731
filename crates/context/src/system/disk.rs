//! Room on a file system.

use std::path::Path;

/// The bytes that can still be written on the file system of `folder`.
pub fn free_space(folder: &Path) -> Option<u128> {
    let report = rustix::fs::statvfs(folder).ok()?;
    // Some network file systems report no size at all.
    (report.f_blocks > 0).then(|| u128::from(report.f_bavail) * u128::from(report.f_frsize))
}
