//! The graphs of a shard, from whichever generator its split is of.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_generator::Generator;
use rank3_graphs::{CensusFile, Scan, compressed, fused_census, write_graphs};
use rank3_store::{Expected, Shard, Subject};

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
