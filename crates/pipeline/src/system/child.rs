//! Child processes that do not outlive us.

use std::process::Command;

/// Has the kernel kill the child when the thread that starts it dies, even by SIGKILL. Elsewhere
/// than on Linux, the child dies at its next write.
pub(crate) fn tie_to_this_thread(command: &mut Command) {
    #[cfg(target_os = "linux")]
    {
        use std::os::unix::process::{CommandExt, parent_id};

        use rustix::io::Errno;
        use rustix::process::{Signal, set_parent_process_death_signal};

        let parent = std::process::id();
        let tie = move || {
            set_parent_process_death_signal(Some(Signal::KILL))?;
            // We may have died before the request was made.
            if parent_id() == parent { Ok(()) } else { Err(Errno::SRCH.into()) }
        };
        #[allow(unsafe_code)]
        // SAFETY: between fork and exec, `tie` makes only system calls and allocates nothing.
        unsafe {
            command.pre_exec(tie)
        };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = command;
}
