//! The shell scripts that jobs run. Whatever a user typed is quoted.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use rank3_store::numbers::line;

/// How a job calls rank3.
pub struct JobCommand {
    pub program: PathBuf,
    /// The arguments of `rank3 run` that say which run this is, without any about parts or threads.
    pub arguments: Vec<OsString>,
}

fn quoted(word: &OsStr) -> Cow<'_, [u8]> {
    // No path or argument of a process can hold a zero byte.
    shlex::bytes::Quoter::new().allow_nul(true).quote(word.as_bytes()).expect("any byte is allowed")
}

impl JobCommand {
    /// A script that defines `rank3`, which takes the step to do, and goes on with `body`.
    fn script(&self, body: &str) -> Vec<u8> {
        let mut script =
            [b"#!/bin/sh\nrank3() {\n    command ", &quoted(self.program.as_os_str())[..]].concat();
        script.extend(br#" run "$@" --threads "${SLURM_CPUS_PER_TASK:-1}""#);
        for argument in &self.arguments {
            script.extend([b" \\\n        ", &quoted(argument)[..]].concat());
        }
        [&script, &b"\n}\n"[..], body.as_bytes()].concat()
    }

    /// For an array, in which each task has some of `modulus` parts. One that fails does not keep
    /// the task from the others.
    pub(super) fn for_parts(&self, tasks: &[Vec<u64>], modulus: u64) -> Vec<u8> {
        let case = |(task, parts): (usize, &Vec<u64>)| {
            format!("    {task}) parts='{}' ;;\n", line(parts).trim_end())
        };
        let cases: String = tasks.iter().enumerate().map(case).collect();
        self.script(&format!(
            "case $SLURM_ARRAY_TASK_ID in\n{cases}esac\nstatus=0\nfor part in $parts; do\n    \
             rank3 --part \"$part/{modulus}\" || status=1\ndone\nexit $status\n"
        ))
    }

    pub(super) fn for_merge(&self, parts: u64) -> Vec<u8> {
        self.script(&format!("rank3 --merge --parts {parts}\n"))
    }
}
