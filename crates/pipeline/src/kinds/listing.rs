//! A run that lists its own graphs, with either generator, and keeps them or not.

use std::collections::HashSet;
use std::sync::Arc;

use rank3_context::{Context, GeneratorKind, Unit, parallel};
use rank3_core::{Error, ErrorKind, Part, Result, shown};
use rank3_graphs::Genbgl;
use rank3_solver::methods::graph_numbers::{self, ALL_CONNECTORS};
use rank3_store::layout::CENSUSES;
use rank3_store::{CensusFile, Piece, Split, Stage, pieces};

use super::interface::{Kind, Run};
use super::shard::{Shard, ShardCensus, time_of_families};
use super::total::{bytes_of_thread, conclude};
use crate::folder::Folder;
use crate::results::Outcome;
use crate::times::Times;

const LAST_FUSED: usize = 11;

pub(super) struct Listing<'a> {
    run: &'a Run,
    generator: GeneratorKind,
    censuses: Vec<ShardCensus<'a>>,
    stems: HashSet<String>,
}

impl<'a> Listing<'a> {
    pub(super) fn new(run: &'a Run, generator: GeneratorKind, early_split: bool) -> Self {
        let split = match generator {
            GeneratorKind::Internal => Split::Internal,
            GeneratorKind::Genbgl if early_split => Split::GenbglEarly,
            GeneratorKind::Genbgl => Split::GenbglLate,
        };
        let coatoms = run.parameters.subject.points();
        let mut each = split.connectors(coatoms);
        // The long jobs are in the middle, and should not come last.
        let longest = each.len() * 3 / 5;
        each.sort_by_key(|r| r.map(|r| r.abs_diff(longest)));
        let shards = each.into_iter().flat_map(|connectors| {
            let graphs = Arc::default();
            let shard =
                move |part| Shard { run, split, part, connectors, graphs: Arc::clone(&graphs) };
            Part::all(run.parameters.parts)
                .filter(move |&part| split.has_shard(coatoms, connectors, part))
                .map(shard)
        });
        let censuses: Vec<_> = shards.map(ShardCensus).collect();
        let stems = censuses.iter().map(|census| census.0.stem()).collect();
        Self { run, generator, censuses, stems }
    }
}

impl Kind for Listing<'_> {
    fn admit(&self, context: Context<'_>) -> Result<()> {
        let Run { parameters, in_parts, .. } = self.run;
        let coatoms = parameters.subject.points();
        // Our generator counts a family at once, so on a cluster it reaches further than any listing.
        let by_families =
            *in_parts && !parameters.keeps_graphs() && self.generator == GeneratorKind::Internal;
        if by_families && coatoms == LAST_FUSED {
            let hours = time_of_families(LAST_FUSED).as_secs() / 3600;
            context.note(format!(
                "All parts of c = {LAST_FUSED} together take about {hours} core-hours."
            ));
        }
        let parts = if by_families && coatoms == LAST_FUSED { parameters.parts } else { 1 };
        graph_numbers::admit(context, coatoms, &ALL_CONNECTORS, parts).map_err(|error| {
            let hint = "On a cluster, c = 11 can be listed fused, in 1000 parts or more: make slurm c=11 fused=1";
            error.with_any_hint((coatoms == LAST_FUSED).then_some(hint))
        })?;
        if self.generator == GeneratorKind::Genbgl && !self.run.folder.path.exists() {
            Genbgl::find(&context.settings.genbgl)?;
        }
        Ok(())
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let fused = Stage {
            name: "generate and count",
            label: "listing and counting".to_owned(),
            unit: Unit::Graphs,
            finished_pieces_are: Some("counted"),
            takes_threads: false,
            bytes_of_thread: bytes_of_thread(self.run),
            pieces: pieces(&self.censuses),
        };
        if !self.run.parameters.keeps_graphs() {
            return vec![fused];
        }
        let listing = Stage {
            name: "generate",
            label: "listing".to_owned(),
            unit: Unit::Graphs,
            finished_pieces_are: Some("listed"),
            takes_threads: false,
            bytes_of_thread: 0,
            pieces: self.censuses.iter().map(|census| &census.0 as _).collect(),
        };
        let label = "counting".to_owned();
        let unit = Unit::Bytes;
        vec![listing, Stage { name: "count", label, unit, takes_threads: true, ..fused }]
    }

    fn add(&self, context: Context<'_>, times: Times) -> Result<Outcome> {
        self.check_for_strays()?;
        let files = parallel::map(context, &self.censuses, |census, _| {
            let lacking =
                |lack| Error::new(ErrorKind::Unfinished, format!("{} is {lack}", census.name()));
            Ok((Folder::census_name(&census.0.stem()), census.stored()?.map_err(lacking)?))
        })?;
        let generator = self.generator;
        let folder = shown(&self.run.folder.path);
        let total = CensusFile { origin: Some(folder.clone()), ..CensusFile::sum(&files)? };
        conclude(context, self.run, &total, times).map_err(|error| {
            let hint = (error.kind() == ErrorKind::Uncertified).then(|| format!(
                "The generator {generator} listed these graphs. Check that it is the right program, then remove {folder}."
            ));
            error.with_any_hint(hint)
        })
    }

    fn owns(&self, subfolder: &str, name: &str) -> bool {
        (subfolder == CENSUSES || self.run.parameters.keeps_graphs())
            && name.split('.').next().is_some_and(|stem| self.stems.contains(stem))
    }

    fn check_for_strays(&self) -> Result<()> {
        let is_ours =
            |name: &str| name.strip_suffix(".census").is_some_and(|stem| self.stems.contains(stem));
        let names = self.run.folder.names_in(CENSUSES);
        names.iter().find(|name| !name.starts_with('.') && !is_ours(name)).map_or(Ok(()), |name| {
            let message = "this file is a foreign or repeated part: it is none of this run's";
            let error =
                Error::new(ErrorKind::Folder, message).with_hint("Move it out of the folder.");
            Err(error.in_file(&self.run.folder.join(CENSUSES).join(name)))
        })
    }
}
