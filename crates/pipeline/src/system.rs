//! What we ask of the operating system beyond the standard library.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

/// The bytes that can still be written on the file system of `folder`.
pub(crate) fn free_space(folder: &Path) -> Option<u128> {
    let path = CString::new(folder.as_os_str().as_bytes()).ok()?;
    let mut report = std::mem::MaybeUninit::<libc::statvfs>::uninit();
    // SAFETY: a system call on a terminated string. It fills `report` when it returns 0.
    let report = unsafe {
        (libc::statvfs(path.as_ptr(), report.as_mut_ptr()) == 0).then(|| report.assume_init())
    }?;
    // Some network file systems report no size at all.
    (report.f_blocks > 0).then(|| u128::from(report.f_bavail) * u128::from(report.f_frsize))
}

/// The memory of this machine, or the least limit of a control group that we are in.
pub(crate) fn memory() -> Option<u64> {
    // SAFETY: system calls that take and return plain numbers.
    let (pages, size) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let physical = u64::try_from(pages).ok()?.checked_mul(size.try_into().ok()?)?;
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let ours = groups
        .lines()
        .filter_map(|line| line.strip_prefix("0::/"))
        .flat_map(|group| Path::new(group).ancestors());
    let limit = |group| {
        std::fs::read_to_string(Path::new("/sys/fs/cgroup").join(group).join("memory.max"))
            .ok()?
            .trim()
            .parse()
            .ok()
    };
    Some(ours.filter_map(limit).fold(physical, u64::min))
}

/// Has the kernel kill the child when the thread that starts it dies, even by SIGKILL. Elsewhere
/// than on Linux, the child dies at its next write.
pub(crate) fn tie_to_this_thread(command: &mut Command) {
    #[cfg(target_os = "linux")]
    {
        use std::os::unix::process::CommandExt;
        let parent = std::process::id();
        let tie = move || {
            // SAFETY: a system call on plain numbers.
            let asked = unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) } == 0;
            // We may have died before the request was made.
            match asked && std::os::unix::process::parent_id() == parent {
                true => Ok(()),
                false => Err(std::io::Error::last_os_error()),
            }
        };
        // SAFETY: between fork and exec, `tie` makes only system calls and allocates nothing.
        unsafe { command.pre_exec(tie) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = command;
}
