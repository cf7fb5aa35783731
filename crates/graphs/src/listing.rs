//! Stage 1: listing graphs, to graph6 or straight into a census.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use rank3_context::{Compression, Context, Pace, Unit, parallel};
use rank3_core::{Part, Result};
use rank3_generator::Generator;
use rank3_store::{Subject, atomic};
use rank3_stream::{Writer, write_xz, write_zstd};

use crate::census_file::CensusFile;
use crate::counter::Counter;

/// One family can hold billions of graphs, so a count looks for a cancellation as often.
const REPORT_EVERY: u64 = 1 << 16;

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
pub fn compressed(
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

/// All that `generator` lists, as plain graph6.
pub fn write_graphs(
    context: Context<'_>,
    generator: &Generator,
    coatoms: usize,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = Writer::new(output);
    let mut progress = Pace::new(context, REPORT_EVERY);
    let mut free_pairs = Vec::new();
    generator.families(context.cancellation, |family| {
        let base = family.connectors;
        free_pairs.clear();
        free_pairs.extend(family.free_pairs());
        // By size, since lines of one length that differ only at the end compress best.
        family.sizes().try_for_each(|(connectors, _)| {
            let written = &mut |graphs| Ok(progress.add(graphs)?);
            writer.connection_graphs(coatoms, base, &free_pairs, connectors - base.len(), written)
        })
    })?;
    writer.finish()
}

/// The census of all that `generator` lists, on all threads, keeping nothing.
pub fn census_by_listing(
    context: Context<'_>,
    subject: Subject,
    generator: &Generator,
    total: Option<u64>,
) -> Result<CensusFile> {
    let parts = if context.threads == 1 { 1 } else { 2 * context.threads as u64 };
    let parts: Vec<Generator> = Part::all(parts).map(|part| generator.clone().part(part)).collect();
    let files = context.stage("listing and counting", total, Unit::Graphs, |context| {
        parallel::map(context, &parts, |part, context| fused_census(context, subject, part))
    })?;
    CensusFile::merged(&files)
}

/// The same on this thread.
pub fn fused_census(
    context: Context<'_>,
    subject: Subject,
    generator: &Generator,
) -> Result<CensusFile> {
    let mut counter = Counter::new(context, subject);
    let mut progress = Pace::new(context, REPORT_EVERY);
    generator.families(context.cancellation, |family| -> Result<()> {
        Ok(progress.add(u64::try_from(counter.add_family(family)?).unwrap_or(u64::MAX))?)
    })?;
    counter.finish()
}
