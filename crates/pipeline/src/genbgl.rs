//! Stage 1 with nauty's `genbgL`, as a child process.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStderr, ChildStdout, Command, ExitStatus, Stdio};

use rank3_context::system::{Cancellable, tie_to_this_thread};
use rank3_context::{Context, Observer};
use rank3_core::{Error, ErrorKind, Result, shown};

const INSTALL: &str = "genbgL is part of nauty: `apt install nauty`, `brew install nauty`, or build it from \
                       https://pallini.di.uniroma1.it with `make genbgL`.\n  \
                       Name it in pipeline.toml as genbgl = \"/path/to/genbgL\", or use --generator internal.";

/// The child's output, counted as it passes.
pub(crate) struct Graphs<'a> {
    output: Cancellable<'a, ChildStdout>,
    lines: u64,
    at_line_start: bool,
    ended: bool,
    observer: &'a dyn Observer,
}

impl Read for Graphs<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.output.read(buffer)?;
        let read = &buffer[..count];
        let lines = rank3_stream::line_count(read);
        self.observer.advance(lines);
        self.lines += lines;
        self.at_line_start = read.last().map_or(self.at_line_start, |&last| last == b'\n');
        self.ended |= count == 0;
        Ok(count)
    }
}

/// Finds `named`, or if that is empty, `genbgL` under either of its usual names.
pub(crate) fn find_genbgl(named: &Path) -> Result<PathBuf> {
    let (found, what) = if named.as_os_str().is_empty() {
        let found = which::which("genbgL").or_else(|_| which::which("nauty-genbgL"));
        (found, "genbgL or nauty-genbgL on PATH".to_owned())
    } else {
        (which::which(named), format!("genbgL at {}", shown(named)))
    };
    found.map_err(|_| {
        Error::new(ErrorKind::Genbgl, format!("cannot find {what}")).with_hint(INSTALL)
    })
}

/// Hands the graphs that these `arguments` ask for to `consume`. Its result stands only if genbgL ended well.
pub(crate) fn with_genbgl<T>(
    context: Context<'_>,
    arguments: &[String],
    consume: impl FnOnce(&mut Graphs<'_>) -> Result<T>,
) -> Result<T> {
    let program = find_genbgl(&context.settings.genbgl)?;
    let failed = |how: String| {
        let message = format!("`{} {}` failed: {how}", shown(&program), arguments.join(" "));
        Error::new(ErrorKind::Genbgl, message).with_hint(INSTALL)
    };
    let mut command = Command::new(&program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    tie_to_this_thread(&mut command);
    let mut child = command.spawn().map_err(|error| failed(error.to_string()))?;
    let (output, errors) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    // Read alongside, or a talkative child would block. Not joined after a failure of ours,
    // since the children of a wrapper script may keep it open.
    let log = std::thread::spawn(move || beginning_of(errors));
    let output = Cancellable(output, context.cancellation);
    let observer = context.observer;
    let mut graphs = Graphs { output, lines: 0, at_line_start: true, ended: false, observer };
    let result = consume(&mut graphs);
    if !graphs.ended {
        let _ = child.kill();
        let _ = child.wait();
        return result.and(Err(failed("its output was not read to the end".to_owned())));
    }
    let status = match child.wait() {
        // Where SIGCHLD is ignored no status is kept, and the closing line must vouch alone.
        Err(error) if error.raw_os_error() == Some(libc::ECHILD) => None,
        status => Some(status.map_err(|error| failed(error.to_string()))?),
    };
    fault(status, &log.join().unwrap_or_default(), &graphs).map_or(result, |how| Err(failed(how)))
}

/// The rest is read and dropped.
fn beginning_of(mut errors: ChildStderr) -> String {
    let mut log = Vec::new();
    let _ = errors.by_ref().take(1 << 16).read_to_end(&mut log);
    let _ = io::copy(&mut errors, &mut io::sink());
    String::from_utf8_lossy(&log).into_owned()
}

/// Why the `graphs` of a genbgL that ended with this `status` and `log` may not be all.
fn fault(status: Option<ExitStatus>, log: &str, graphs: &Graphs<'_>) -> Option<String> {
    // After its first line of complaint, genbgL goes on with its usage.
    let complaint = log.lines().find(|line| line.starts_with(">E"));
    if status.map_or(complaint.is_some(), |status| !status.success()) {
        let line = complaint.or_else(|| log.lines().rfind(|line| !line.starts_with(">A")));
        let status = status.map_or(String::new(), |status| status.to_string());
        let how = format!("{status} {}", line.unwrap_or_default().escape_debug());
        return Some(how.trim().to_owned());
    }
    // A wrapper may hide the death of the real program, but not that its closing line is absent.
    let closing =
        |line: &str| line.strip_prefix(">Z ")?.split_whitespace().next()?.parse::<u64>().ok();
    let is_cut = match log.lines().find_map(closing) {
        Some(reported) => graphs.lines != reported,
        None => log.contains(">A") || status.is_none(),
    };
    (is_cut || !graphs.at_line_start)
        .then(|| format!("it stopped after {} graphs, before its end", graphs.lines))
}
