//! A scratch folder with its own cache, in which commands run.
//!
//! Those commands must work with the tools of macOS, FreeBSD and BusyBox, and with bash 3.2. So they
//! keep to POSIX, but for `head -c`, `seq` and `xargs -P`. A test that needs more says that it is skipped.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use sha2::{Digest, Sha256};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_rank3");

/// The program under test. `make test-cross` puts an emulated one in place of our own.
pub(crate) fn tested() -> PathBuf {
    std::env::var_os("RANK3_TESTED").map_or_else(|| BINARY.into(), PathBuf::from)
}

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn skip(what: &str) {
    assert!(std::env::var_os("RANK3_NO_SKIP").is_none(), "needs {what}, and skipping is forbidden");
    // Not eprintln, which the harness would hide.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    std::io::stderr().write_all(format!("SKIPPED {test}: needs {what}\n").as_bytes()).unwrap();
}

/// Says that the test is skipped, if this is not Linux.
pub(crate) fn is_linux() -> bool {
    cfg!(target_os = "linux") || {
        skip("Linux");
        false
    }
}

fn find(name: &str) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    let names = [name.to_owned(), format!("nauty-{name}")];
    folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .find(|path| path.is_file())
}

pub(crate) struct Place(tempfile::TempDir);

impl Place {
    /// Has `rank3` on its PATH, and `fixtures` in its folder.
    pub(crate) fn new() -> Self {
        Self::of(&tested())
    }

    /// With this `program` as `rank3`.
    pub(crate) fn of(program: &Path) -> Self {
        let place = Self(tempfile::tempdir().unwrap());
        fs::create_dir(place.path("bin")).unwrap();
        place.link(program, "bin/rank3");
        // Where `make` is BSD's.
        find("gmake").iter().for_each(|gmake| place.link(gmake, "bin/make"));
        place.link(root().join("fixtures"), "fixtures");
        place
    }

    /// With these programs too, under nauty's own names; or `None`, and a word on the skip.
    pub(crate) fn with(programs: &[&str]) -> Option<Self> {
        let place = Self::new();
        for name in programs {
            let found = find(name).or_else(|| {
                skip(name);
                None
            });
            place.link(found?, &format!("bin/{name}"));
        }
        Some(place)
    }

    /// With the command `on FAULT COMMAND...`, which preloads `other_systems.c`; or `None`, and a word
    /// on the skip.
    pub(crate) fn with_shim() -> Option<Self> {
        if !cfg!(all(target_os = "linux", target_env = "gnu")) {
            skip("Linux with glibc");
            return None;
        }
        let place = Self::new();
        place.write("shim.c", include_str!("other_systems.c"));
        place.ok("cc -shared -fPIC -o shim.so shim.c -ldl");
        place.script("bin/on", "export FAULT=$1 LD_PRELOAD=$PWD/shim.so; shift; exec \"$@\"");
        Some(place)
    }

    pub(crate) fn link(&self, target: impl AsRef<Path>, name: &str) {
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Another process writes it: a file that this one has open could not be run.
    pub(crate) fn script(&self, name: &str, body: &str) {
        self.write("script.txt", format!("#!/usr/bin/env bash\n{body}\n"));
        self.ok(&format!("cp script.txt {name}"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// Changes one byte in the middle of a file.
    pub(crate) fn damage(&self, name: &str) {
        let mut bytes = self.bytes(name);
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        self.write(name, bytes);
    }

    /// Copies a file without this many of its last `bytes`.
    pub(crate) fn cut_short(&self, name: &str, bytes: usize, copy: &str) {
        let whole = self.bytes(name);
        self.write(copy, &whole[..whole.len() - bytes]);
    }

    /// Rewrites an entry of the cache by the shell command `filter`, and gives it a true checksum.
    pub(crate) fn forge(&self, entry: &str, filter: &str) {
        self.forge_file(&format!("cache/rank3/v1/{entry}"), filter);
    }

    /// The same for any sealed file.
    pub(crate) fn forge_file(&self, name: &str, filter: &str) {
        let forged = self.ok(&format!("sed '$d' {name} | {filter}"));
        self.write(name, format!("{forged}sha256 {:x}\n", Sha256::digest(&forged)));
    }

    /// Every file at any depth in these `folders`, which stand apart by spaces, with its bytes.
    pub(crate) fn files(&self, folders: &str) -> BTreeMap<String, Vec<u8>> {
        let names = self.ok(&format!("find {folders} -type f"));
        names.lines().map(|name| (name.to_owned(), self.bytes(name))).collect()
    }

    /// The sorted names in a folder.
    pub(crate) fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, script: &str) -> Command {
        let mut command = Command::new("bash");
        let path = format!("{}:{}", self.path("bin").display(), std::env::var("PATH").unwrap());
        command
            .args(["-e", "-o", "pipefail", "-c", script])
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command.env("PATH", path).env("XDG_CACHE_HOME", self.path("cache")).env("LC_ALL", "C");
        command.env("RANK3", self.path("bin/rank3"));
        // The tests may themselves be started by make, and in a job of Slurm.
        for (name, _) in std::env::vars_os() {
            if ["MAKE", "SLURM_", "SBATCH_"]
                .iter()
                .any(|start| name.to_string_lossy().starts_with(start))
            {
                command.env_remove(name);
            }
        }
        command
    }

    pub(crate) fn run(&self, script: &str) -> Output {
        self.command(script).output().unwrap()
    }

    /// The standard output and standard error of a script that must succeed. Lines of progress are left
    /// out, since it is the clock that brings them.
    pub(crate) fn both(&self, script: &str) -> (String, String) {
        let output = self.run(script);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "`{script}` failed: {errors}");
        let notes = errors.split_inclusive('\n').filter(|line| !line.contains(" spent"));
        (String::from_utf8(output.stdout).unwrap(), notes.collect())
    }

    pub(crate) fn ok(&self, script: &str) -> String {
        self.both(script).0
    }

    /// The script must print no result, and fail without a panic, saying all of `words`.
    pub(crate) fn refused(&self, script: &str, words: &[&str]) {
        let output = self.run(script);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "`{script}` gave {}: {errors}",
            output.status
        );
        assert!(output.stdout.is_empty(), "`{script}` printed a result");
        assert!(
            words.iter().all(|word| errors.contains(word)),
            "`{script}` should say {words:?}, and said: {errors}"
        );
    }

    #[allow(unsafe_code)]
    pub(crate) fn start(&self, command: &str) -> Running {
        let mut command = self.command(&format!("exec {command}"));
        // A shell starts background jobs with SIGINT ignored, and children would inherit that.
        let heed_interrupts = || {
            // SAFETY: a system call that installs no handler.
            unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
            Ok(())
        };
        // SAFETY: between fork and exec, the closure makes that one call and allocates nothing.
        unsafe { command.pre_exec(heed_interrupts) };
        Running(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    /// Starts a `command` that can store only so many `files` with `word` in their path, and then waits.
    /// So it is unfinished however late a signal comes. Needs [`Self::with_shim`].
    pub(crate) fn start_held(&self, command: &str, files: usize, word: &str) -> Running {
        self.start(&format!("env HOLD={word} HOLD_AFTER={files} on idle {command}"))
    }

    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }
}

/// A process that does not outlive its test.
pub(crate) struct Running(Child);

impl Running {
    /// Waits until `ready`, and says whether the process is still there.
    pub(crate) fn until(&mut self, ready: impl Fn() -> bool) -> bool {
        wait_until(|| ready() || self.0.try_wait().unwrap().is_some());
        self.0.try_wait().unwrap().is_none()
    }

    pub(crate) fn signal(&mut self, signal: i32) {
        // A child that is not reaped still has its id.
        if self.0.try_wait().unwrap().is_none() {
            kill_process(Pid::from_child(&self.0), Signal::from_named_raw(signal).unwrap())
                .unwrap();
        }
    }

    /// Says whether the signal ended it.
    pub(crate) fn stop(mut self, signal: i32) -> bool {
        self.signal(signal);
        !self.0.wait().unwrap().success()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The deadline only turns a hang into a failure.
pub(crate) fn wait_until(mut ready: impl FnMut() -> bool) {
    let start = Instant::now();
    while !ready() {
        assert!(start.elapsed() < Duration::from_secs(1800), "gave up waiting");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// Checks a b-file against Tables 2 and 3 of Kohonen, arXiv:1804.03679; c = 1 and 2 are plain.
pub(crate) fn assert_published(coatoms: usize, counts: &str) {
    let lines: Vec<&str> = counts.lines().collect();
    assert_eq!(lines.len(), 1000);
    let values = fs::read_to_string(root().join("fixtures/published/values.txt")).unwrap();
    let expected: Vec<String> = match coatoms {
        1 | 2 => (1..=1000).map(|a| format!("{a} {}", if coatoms == 1 { 1 } else { a })).collect(),
        _ => values
            .lines()
            .filter_map(|line| line.strip_prefix(&format!("{coatoms} ")))
            .map(String::from)
            .collect(),
    };
    assert!(expected.len() >= 32);
    for line in expected {
        assert_eq!(
            lines[line.split(' ').next().unwrap().parse::<usize>().unwrap() - 1],
            line,
            "c = {coatoms}"
        );
    }
}
