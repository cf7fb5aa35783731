//! From flags and the settings file to settings.

use std::path::Path;

use rank3_context::{Method, Settings};
use rank3_core::{Error, Result};
use rank3_lattices::Arcs;

use super::arguments::{self, Arguments, Command};

const SETTINGS_FILE: &str = "pipeline.toml";

/// Flags win over the settings file, which wins over the defaults.
pub(super) fn settings(Arguments { command, everywhere }: &Arguments) -> Result<Settings> {
    let usual = Some(Path::new(SETTINGS_FILE)).filter(|path| path.symlink_metadata().is_ok());
    let file = everywhere.config.as_deref().or(usual);
    let mut settings = file.map(Settings::load).transpose()?.unwrap_or_default();
    settings.threads = everywhere.threads.unwrap_or(settings.threads);
    settings.memory_limit = everywhere.memory_limit.or(settings.memory_limit);
    settings.cache &= !everywhere.no_cache;
    settings.double_check = everywhere.double_check;
    settings.coatoms_last = match command {
        Command::Run(arguments::Run { coatoms_last, .. })
        | Command::Census(arguments::Census { coatoms_last, .. })
        | Command::Count(arguments::Count { coatoms_last, .. })
        | Command::Formula(arguments::Formula { coatoms_last, .. })
        | Command::Index(arguments::Index { coatoms_last, .. }) => *coatoms_last,
        _ => false,
    };
    match command {
        Command::Index(index) => settings.arcs_down = index.arcs == Some(Arcs::Down),
        Command::Run(run) => of_run(run, &mut settings)?,
        _ => {}
    }
    Ok(settings)
}

/// What the flags of `run` say or imply, as `--help` has it. What they leave open is for the request to resolve.
fn of_run(run: &arguments::Run, settings: &mut Settings) -> Result<()> {
    settings.max_atoms = run.max_atoms.unwrap_or(settings.max_atoms);
    settings.rank4.max_atoms = run.max_atoms.unwrap_or(settings.rank4.max_atoms);
    for fused in [&mut settings.fused, &mut settings.rank4.fused] {
        *fused = (*fused || run.fused) && !run.keep_graphs && run.compression.is_none();
    }
    settings.parts = run.parts.unwrap_or(settings.parts);
    settings.generator = run.generator.unwrap_or(settings.generator);
    settings.compression = run.compression.unwrap_or(settings.compression);

    let in_parts =
        run.parts.is_some() || run.part.is_some() || run.merge || run.prepare || run.submit;
    let about_graphs =
        run.fused || run.generator.is_some() || run.compression.is_some() || !run.files.is_empty();
    settings.method = match run.method {
        Some(Method::Direct) if run.middle.is_some() => {
            let cause = "the direct method is for rank 3, and -m counts from graphs";
            return Err(Error::refusal(cause, "Leave out --method."));
        }
        Some(Method::Direct) if about_graphs => {
            let cause = "--method direct lists no graphs, so it takes no FILE, --generator, --compression or --fused";
            return Err(Error::input(cause));
        }
        Some(Method::Direct) => Method::Direct,
        None if !about_graphs && (!in_parts || run.coatoms > Some(10)) => settings.method,
        _ => Method::Graphs,
    };
    Ok(())
}
