//! How a job on a cluster repeats the command that submitted it.

use std::ffi::{OsStr, OsString};

use clap::ValueEnum;
use rank3_pipeline::JobCommand;

use super::arguments::{Everywhere, Run};
use super::failure::Failure;
use super::invocation::Invocation;
use super::values;

pub(super) fn job_command(
    run: &Run,
    everywhere: &Everywhere,
    invocation: &Invocation,
) -> Result<JobCommand, Failure> {
    let number = |number: Option<usize>| number.map(|number| OsString::from(number.to_string()));
    let word =
        |value: Option<clap::builder::PossibleValue>| value.map(|value| value.get_name().into());
    let valued = [
        ("--coatoms=", number(run.coatoms)),
        ("--middle=", number(run.middle)),
        ("--graded=", number(run.graded)),
        ("--class=", values::class(&run.class)?.map(|class| class.name().into())),
        ("--max-atoms=", run.max_atoms.map(|atoms| atoms.to_string().into())),
        ("--dir=", run.dir.clone().map(Into::into)),
        ("--method=", word(run.method.and_then(|method| method.to_possible_value()))),
        ("--generator=", word(run.generator.and_then(|generator| generator.to_possible_value()))),
        ("--compression=", word(run.compression.and_then(|format| format.to_possible_value()))),
        ("--config=", everywhere.config.clone().map(Into::into)),
        (
            "--memory-limit=",
            everywhere.memory_limit.map(|limit| format!("{}kB", limit.0 / 1000).into()),
        ),
    ];
    let flags = [
        ("--fused", run.fused),
        ("--keep-graphs", run.keep_graphs),
        ("--coatoms-last", run.coatoms_last),
        ("--quiet", everywhere.quiet),
        ("--no-cache", everywhere.no_cache),
        ("--double-check", everywhere.double_check),
        ("--", !run.files.is_empty()),
    ];
    let valued = valued
        .into_iter()
        .filter_map(|(name, value)| Some([OsStr::new(name), &value?].join(OsStr::new(""))));
    let flags = flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.into());
    let arguments = valued.chain(flags).chain(run.files.iter().map(Into::into)).collect();
    // RANK3 names another binary or a wrapper, for where the nodes see other paths than we do.
    let program = match std::env::var_os("RANK3").filter(|name| !name.is_empty()) {
        Some(name) => name.into(),
        None => invocation
            .program
            .clone()
            .ok_or("cannot find this program\n  Set RANK3 to its path.")?,
    };
    Ok(JobCommand { program, arguments })
}
