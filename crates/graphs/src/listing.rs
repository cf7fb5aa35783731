//! Stage 1: listing graphs, to graph6 or straight into a census.

use std::io::{self, Write};

use rank3_context::{Context, Pace, Unit, parallel};
use rank3_core::{Part, Result};
use rank3_generator::Generator;
use rank3_store::Subject;
use rank3_stream::Writer;

use crate::census_file::CensusFile;
use crate::counter::Counter;

/// One family can hold billions of graphs, so a count looks for a cancellation as often.
const REPORT_EVERY: u64 = 1 << 16;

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
