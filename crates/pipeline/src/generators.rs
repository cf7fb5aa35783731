//! Where the graphs of either generator go: into a shard, into its census, or into a file that the user names.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use rank3_context::{Compression, Context, Unit};
use rank3_core::{Error, Result};
use rank3_generator::Generator;
use rank3_graphs::{CensusFile, Scan, fused_census, write_graphs};
use rank3_store::{Expected, Shard, Subject, atomic};
use rank3_stream::{write_xz, write_zstd};

use crate::genbgl::with_genbgl;

/// Lists `shard` into `file` as compressed graph6. A failure to write is reported of `path`.
pub(crate) fn write_shard(
    context: Context<'_>,
    shard: Shard,
    mut file: &File,
    path: &Path,
) -> Result<()> {
    let mut fill = |write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>| {
        compressed(&mut file, context.settings.compression, 0, write).map_err(Error::writing(path))
    };
    let Some(arguments) = shard.genbgl_arguments() else {
        let generator = Generator::new(shard.coatoms)?.part(shard.part);
        return fill(&mut |output| write_graphs(context, &generator, shard.coatoms, output));
    };
    with_genbgl(context, &arguments, |graphs| {
        fill(&mut |output| io::copy(graphs, output).map(drop))
    })
}

/// Counts the graphs of `shard` as they are listed, and keeps none.
pub(crate) fn census_of_shard(
    context: Context<'_>,
    subject: Subject,
    shard: Shard,
) -> Result<CensusFile> {
    let Some(arguments) = shard.genbgl_arguments() else {
        return fused_census(context, subject, &Generator::new(shard.coatoms)?.part(shard.part));
    };
    let expected = &Expected::new(Some(subject), false)?;
    let scan =
        Scan { path: Path::new("the output of genbgL"), expected, context: context.silent() };
    with_genbgl(context, &arguments, |graphs| Ok(scan.read(graphs, None)?.0))
}

/// Writes graph6 to `path`, compressed as its name says, or to standard output for `-`.
pub fn generate(
    context: Context<'_>,
    generator: &Generator,
    coatoms: usize,
    total: Option<u64>,
    path: &Path,
) -> Result<()> {
    context.warn(atomic::warning_for_output(path));
    let ending = path.extension().unwrap_or_default();
    let compression = Compression::ALL.into_iter().find(|format| ending == format.ending());
    let misleads = ["gz", "bz2", "lzma", "zip", "s6", "d6"].iter().any(|other| ending == *other);
    let warning =
        "whatever its name says, this file gets plain graph6; only .xz and .zst are compressed";
    context.warn(misleads.then(|| warning.to_owned()));
    // A bar would be torn by graphs that go to the same terminal.
    let to_terminal = path == Path::new("-") && io::stdout().is_terminal();
    let context = if to_terminal { context.silent() } else { context };
    context.stage("listing", total, Unit::Graphs, |context| {
        atomic::write_output(path, &|output| {
            let write =
                &mut |output: &mut dyn Write| write_graphs(context, generator, coatoms, output);
            match compression {
                Some(format) => compressed(output, format, context.threads as u32, write),
                None => write(output),
            }
        })
    })
}

/// Compresses what `write` writes, with this many other threads or with none.
fn compressed(
    output: &mut dyn Write,
    format: Compression,
    helpers: u32,
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match format {
        Compression::Xz => write_xz(output, helpers, write),
        Compression::Zstd => write_zstd(output, helpers, write),
    }
}
