//! How much memory this process may use.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Once, OnceLock};

use rustix::process::{Resource, getrlimit};

use super::slurm::memory_of_job;

/// The least limit of a control group, of Slurm or of `ulimit`, in bytes. Passing it ends the process.
pub fn imposed_memory() -> Option<u64> {
    let limits = [of_our_control_groups(), memory_of_job(), of_address_space(), of_data()];
    limits.into_iter().flatten().min()
}

/// That of the machine, in bytes.
#[allow(unsafe_code)]
pub fn physical_memory() -> Option<u64> {
    // SAFETY: a system call that takes and returns plain numbers.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) };
    u64::try_from(pages).ok()?.checked_mul(rustix::param::page_size() as u64)
}

/// The most bytes that this process has held so far.
#[allow(unsafe_code)]
pub fn peak_memory() -> u64 {
    // SAFETY: the record holds only numbers, and the system call fills it while it lives.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    u64::try_from(usage.ru_maxrss).unwrap_or(0) * unit
}

/// It is read once, since each step of a plan asks. No lock guards it, which the child of a fork could find taken.
fn of_our_control_groups() -> Option<u64> {
    const UNREAD: u64 = 0;
    static LIMIT: AtomicU64 = AtomicU64::new(UNREAD);
    if LIMIT.load(Relaxed) == UNREAD {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        LIMIT.store(
            of_control_groups(&groups, Path::new("/sys/fs/cgroup")).unwrap_or(u64::MAX),
            Relaxed,
        );
    }
    Some(LIMIT.load(Relaxed)).filter(|&limit| limit != u64::MAX)
}

/// The least limit of the `groups` in `/proc/self/cgroup` and of those above them, in either version.
fn of_control_groups(groups: &str, root: &Path) -> Option<u64> {
    let mut files = Vec::new();
    for line in groups.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let names: &[&str] = match controllers {
            "" => &["memory.max", "memory.high"],
            _ if controllers.split(',').any(|name| name == "memory") => &["memory.limit_in_bytes"],
            _ => &[],
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            files.extend(names.iter().map(|name| root.join(controllers).join(group).join(name)));
        }
    }
    files.iter().filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok()).min()
}

/// What `ulimit -v` leaves. It counts all that is mapped, even a mere reservation.
#[allow(unsafe_code)]
fn of_address_space() -> Option<u64> {
    let limit = getrlimit(Resource::As).current?;
    static ONE_ARENA: Once = Once::new();
    // Each further arena of glibc's allocator reserves 64 MB.
    ONE_ARENA.call_once(|| {
        // SAFETY: a call on plain numbers, which the allocator takes at any time.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
    });
    Some(limit.saturating_sub(used_at_first("VmSize:")))
}

/// What `ulimit -d` leaves. Linux counts only what is private and writable. Other systems do not
/// count what the allocator maps, so there it is no limit for us.
fn of_data() -> Option<u64> {
    let limit = getrlimit(Resource::Data).current.filter(|_| cfg!(target_os = "linux"))?;
    Some(limit.saturating_sub(used_at_first("VmData:")))
}

/// The bytes in one `field` of our status, or 0 outside Linux. That is as it was at first, since
/// later it has memory that is free to use again.
fn used_at_first(field: &str) -> u64 {
    static STATUS: OnceLock<Vec<u8>> = OnceLock::new();
    let status = STATUS.get_or_init(|| fs::read("/proc/self/status").unwrap_or_default());
    let kibibytes = |line: &str| line.strip_prefix(field)?.strip_suffix("kB")?.trim().parse().ok();
    String::from_utf8_lossy(status).lines().find_map(kibibytes).map_or(0, |size: u64| size << 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_above_us_counts_in_either_version() {
        let root = tempfile::tempdir().unwrap();
        let limit = |groups: &str, file: &str, value: &str| {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| fs::write(path, value))
                .unwrap();
            of_control_groups(groups, root.path())
        };
        let first = "5:cpu:/other\n4:memory:/slurm/job/step\n";
        let second = "0::/slurm/job/step\n";
        assert_eq!(
            limit(first, "memory/slurm/job/step/memory.limit_in_bytes", "9000\n"),
            Some(9000)
        );
        assert_eq!(limit(first, "memory/slurm/job/memory.limit_in_bytes", "700\n"), Some(700));
        assert_eq!(limit(first, "memory/other/memory.limit_in_bytes", "1\n"), Some(700));
        assert_eq!(limit(second, "slurm/job/step/memory.max", "max\n"), None);
        assert_eq!(limit(second, "slurm/job/memory.max", "600\n"), Some(600));
        assert_eq!(limit(second, "slurm/memory.high", "500\n"), Some(500));
    }
}
