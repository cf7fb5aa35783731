//! Child processes that neither outlive nor flood us.

use std::io::{self, Read};
use std::process::{Command, Output, Stdio};
use std::sync::Mutex;

/// Enough for a queue of a million jobs.
const MOST_OUTPUT: u64 = 32 << 20;
const MOST_ERRORS: u64 = 1 << 20;

/// Like [`Command::output`] with no input, but a child that writes without end is an error.
pub fn bounded_output(command: &mut Command) -> io::Result<Output> {
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (output, errors) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    let child = Mutex::new(child);
    let kill = || drop(child.lock().expect("killing does not panic").kill());
    let at_most = |bytes: u64, pipe: Box<dyn Read>| {
        let mut read = Vec::new();
        let result = match pipe.take(bytes).read_to_end(&mut read) {
            Ok(length) if length as u64 == bytes => Err(io::Error::other("it writes without end")),
            result => result.map(|_| read),
        };
        result.inspect_err(|_| kill())
    };
    // Side by side, or a child that fills one pipe would never close the other.
    let both = std::thread::scope(|scope| {
        let read_errors = || at_most(MOST_ERRORS, Box::new(errors));
        let errors = std::thread::Builder::new().spawn_scoped(scope, read_errors);
        let errors = errors.inspect_err(|_| kill())?;
        let output = at_most(MOST_OUTPUT, Box::new(output))?;
        io::Result::Ok((output, errors.join().expect("reading does not panic")?))
    });
    let status = child.into_inner().expect("killing does not panic").wait();
    let (stdout, stderr) = both?;
    Ok(Output { status: status?, stdout, stderr })
}

/// Has the kernel kill the child when the thread that starts it dies, even by SIGKILL. Elsewhere
/// than on Linux, the child dies at its next write.
pub fn tie_to_this_thread(command: &mut Command) {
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
