//! The machine that we are on: its name, our user, and its disks.

use std::path::Path;

/// The name of this machine, in characters that are safe in a file name.
pub fn host_name() -> String {
    let system = rustix::system::uname();
    let name = system.nodename().to_bytes().iter().take(100);
    name.map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' }).collect()
}

pub fn user_id() -> u32 {
    rustix::process::getuid().as_raw()
}

/// The bytes that can still be written on the file system of `folder`.
pub fn free_space(folder: &Path) -> Option<u128> {
    let report = rustix::fs::statvfs(folder).ok()?;
    // Some network file systems report no size at all.
    (report.f_blocks > 0).then(|| u128::from(report.f_bavail) * u128::from(report.f_frsize))
}
