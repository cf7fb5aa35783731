//! Stage 2 on many inputs.

use std::path::PathBuf;

use rank3_context::{Context, Unit, parallel};
use rank3_core::{Result, shown};
use rank3_store::{CensusFile, Subject};

use crate::expected::Expected;
use crate::inputs::{Input, expand, open_input};
use crate::scan::Scan;

/// Adds up the census of each of `inputs`.
pub fn sum_of_inputs<'a>(
    inputs: impl Iterator<Item = (&'a Input, CensusFile)>,
) -> Result<CensusFile> {
    let files: Vec<_> = inputs.map(|(input, file)| (shown(&input.path), file)).collect();
    let origin = match &files[..] {
        [] => "the folder given".to_owned(),
        [(only, _)] => only.clone(),
        [(first, _), others @ ..] => format!("{first} and {} more", others.len()),
    };
    Ok(CensusFile { origin: Some(origin), ..CensusFile::sum(&files)? })
}

/// The census of graph files, censuses, folders of those, and `-` for standard input.
pub fn census_of_files(
    context: Context<'_>,
    paths: &[PathBuf],
    subject: Option<Subject>,
) -> Result<CensusFile> {
    let expected = &Expected::new(subject, context.settings.coatoms_last)?;
    let inputs = expand(context, paths)?;
    let total = inputs.iter().map(|input| input.size).sum();
    let count = |input: &Input, context: Context<'_>| {
        let scan = Scan { path: &input.path, expected, context };
        Ok(scan.read(open_input(context, scan.path)?, None)?.0)
    };
    let files = context.stage("counting", total, Unit::Bytes, |context| {
        parallel::map_by_size(context, &inputs, |input| input.size, count)
    })?;
    sum_of_inputs(inputs.iter().zip(files))
}
