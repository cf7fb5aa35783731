//! Stage 1 with nauty's `genbgL`, as a child process.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command, Stdio};

use rank3_context::system::Cancellable;
use rank3_context::{Context, Observer};
use rank3_core::{Error, ErrorKind, Result, shown};

const INSTALL: &str = "genbgL is part of nauty: `apt install nauty`, `brew install nauty`, or build it from \
                       https://pallini.di.uniroma1.it with `make genbgL`.\n  \
                       Name it in pipeline.toml as genbgl = \"/path/to/genbgL\", or use --generator internal.";

pub struct Genbgl(PathBuf);

/// The child's output, counted as it passes.
pub struct Graphs<'a> {
    output: Cancellable<'a, ChildStdout>,
    lines: u64,
    at_line_start: bool,
    ended: bool,
    observer: &'a dyn Observer,
}

impl Read for Graphs<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.output.read(buffer)?;
        let lines = memchr::memchr_iter(b'\n', &buffer[..count]).count() as u64;
        self.observer.advance(lines);
        self.lines += lines;
        self.at_line_start =
            buffer[..count].last().map_or(self.at_line_start, |&last| last == b'\n');
        self.ended |= count == 0;
        Ok(count)
    }
}

impl Genbgl {
    /// Finds `named`, or if that is empty, `genbgL` under either of its usual names.
    pub fn find(named: &Path) -> Result<Self> {
        let usual = named.as_os_str().is_empty();
        let names =
            if usual { vec![Path::new("genbgL"), Path::new("nauty-genbgL")] } else { vec![named] };
        names.iter().find_map(|name| which::which(name).ok()).map(Self).ok_or_else(|| {
            let what = if usual {
                "genbgL or nauty-genbgL on PATH".to_owned()
            } else {
                format!("genbgL at {}", shown(named))
            };
            Error::new(ErrorKind::Genbgl, format!("cannot find {what}")).with_hint(INSTALL)
        })
    }

    /// Hands the graphs that the arguments in `shard` ask for to `consume`. Its result stands only if
    /// genbgL ended well.
    pub fn list<T>(
        &self,
        shard: Vec<String>,
        context: Context<'_>,
        consume: impl FnOnce(&mut Graphs<'_>) -> Result<T>,
    ) -> Result<T> {
        let arguments = [vec!["-d0:2".to_owned(), "-Z1".to_owned()], shard].concat();
        let failed = |how: String| {
            let message = format!("`{} {}` failed: {how}", shown(&self.0), arguments.join(" "));
            Error::new(ErrorKind::Genbgl, message).with_hint(INSTALL)
        };
        let mut command = Command::new(&self.0);
        command.args(&arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        rank3_context::system::tie_to_this_thread(&mut command);
        let mut child = command.spawn().map_err(|error| failed(error.to_string()))?;
        let (output, mut errors) =
            child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        // Read alongside, or a talkative child would block. Not joined after a failure of ours,
        // since the children of a wrapper script may keep it open.
        let log = std::thread::spawn(move || {
            let mut log = Vec::new();
            let _ = errors.by_ref().take(1 << 16).read_to_end(&mut log);
            let _ = io::copy(&mut errors, &mut io::sink());
            String::from_utf8_lossy(&log).into_owned()
        });
        let output = Cancellable(output, context.cancellation);
        let observer = context.observer;
        let mut graphs = Graphs { output, lines: 0, at_line_start: true, ended: false, observer };
        let result = consume(&mut graphs);
        if !graphs.ended {
            let _ = child.kill();
            let _ = child.wait();
            return result
                .and_then(|_| Err(failed("its output was not read to the end".to_owned())));
        }
        let status = match child.wait() {
            // Where SIGCHLD is ignored no status is kept, and the closing line must vouch alone.
            Err(error) if error.raw_os_error() == Some(libc::ECHILD) => None,
            status => Some(status.map_err(|error| failed(error.to_string()))?),
        };
        let log = log.join().unwrap_or_default();
        // After its first line of complaint, genbgL goes on with its usage.
        let complaint = log.lines().find(|line| line.starts_with(">E"));
        if status.map_or(complaint.is_some(), |status| !status.success()) {
            let line = complaint
                .or_else(|| log.lines().rfind(|line| !line.starts_with(">A")))
                .unwrap_or_default();
            let status = status.map_or(String::new(), |status| status.to_string());
            return Err(failed(format!("{status} {}", line.escape_debug()).trim().to_owned()));
        }
        // A wrapper may hide the death of the real program, but not that its closing line is absent.
        let reported = log.lines().find_map(|line| {
            line.strip_prefix(">Z ")?.split_whitespace().next()?.parse::<u64>().ok()
        });
        if !graphs.at_line_start
            || reported
                .map_or(log.contains(">A") || status.is_none(), |reported| reported != graphs.lines)
        {
            return Err(failed(format!(
                "it stopped after {} graphs, before its end",
                graphs.lines
            )));
        }
        result
    }
}
