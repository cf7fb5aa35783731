//! The files of a shard, which are its graphs and their census: their names, when each counts as done, and what it
//! takes to make them. The work itself is in `two_stages.rs`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rank3_context::{Compression, Context, GeneratorKind};
use rank3_core::{Cancellation, Error, ErrorKind, MAX_COATOMS, Part, Result, pair_count};
use rank3_graphs::CensusFile;
use rank3_solver::methods::graph_numbers::{self, ALL_CONNECTORS};
use rank3_solver::methods::middle;
use rank3_store::atomic::{self, unless_absent};
use rank3_store::layout::{CHECKSUMS, GRAPHS, SCRATCH};
use rank3_store::{Estimate, Found, Lack, Piece, Shard, Source, Split, Subject, checksum};

use crate::folder::census_name;
use crate::genbgl::find_genbgl;
use crate::request::Run;

/// A little more than shards take at c = 9.
const BYTES_PER_GRAPH: u64 = 4;
/// A shard's three files take at least a block each.
const BYTES_PER_SHARD: u64 = 3 * 4096;
const LAST_FUSED: usize = 11;

/// For our generator to count all graphs in a fused run, on one core.
fn time_of_families(coatoms: usize) -> Duration {
    Duration::from_secs(match coatoms {
        ..=8 => 0,
        9 => 2,
        10 => 39,
        _ => 7200,
    })
}

/// Refuses a run that has too many graphs, or no generator.
pub(crate) fn admit(context: Context<'_>, run: &Run, split: Split) -> Result<()> {
    let coatoms = run.parameters.subject.points();
    let is_genbgl = split.generator() == GeneratorKind::Genbgl;
    // Our generator counts a family at once, so on a cluster it reaches further than any listing.
    let by_families = run.step.is_in_parts() && !run.parameters.keeps_graphs() && !is_genbgl;
    let mut jobs = 1;
    if by_families && coatoms == LAST_FUSED {
        let hours = time_of_families(coatoms).as_secs() / 3600;
        context.note(format!("All parts of c = {coatoms} together take about {hours} core-hours."));
        jobs = run.parameters.parts;
    }
    let hint =
        "On a cluster, c = 11 can be listed fused, in 1000 parts or more: make slurm c=11 fused=1";
    graph_numbers::admit(context, coatoms, &ALL_CONNECTORS, jobs)
        .map_err(|error| error.with_any_hint((coatoms == LAST_FUSED).then_some(hint)))?;
    if is_genbgl && !run.folder.path.exists() {
        find_genbgl(&context.settings.genbgl)?;
    }
    Ok(())
}

/// The name of a shard's files, without their endings. It spells out the parameters, for when the manifest is lost.
fn stem(subject: Subject, Shard { split, part, connectors, .. }: Shard) -> String {
    let r = connectors.map_or(String::new(), |r| format!("-r{r:02}"));
    let parts = part.modulus();
    let width = parts.ilog10() as usize + 1;
    format!("{}-{}{r}-{:0width$}of{parts}", subject.name(), split.name(), part.residue())
}

/// The shard of `subject` that has this stem, in whichever split.
pub(crate) fn shard_named(subject: Subject, name: &str) -> Option<Shard> {
    let (head, part) = name.split_once('-')?.1.rsplit_once('-')?;
    let (split, connectors) = match head.split_once("-r") {
        Some((split, r)) => (split, r.parse().ok()),
        None => (head, None),
    };
    let shards =
        Split::named(split)?.shards(subject.points(), part.replace("of", "/").parse().ok()?);
    shards.into_iter().find(|&shard| shard.connectors == connectors && stem(subject, shard) == name)
}

#[derive(Clone)]
pub(crate) struct ShardFiles<'a> {
    pub(crate) run: &'a Run,
    pub(crate) shard: Shard,
    /// About how many graphs it has. The shards of one r all use one estimate.
    graphs: Arc<OnceLock<u64>>,
}

impl<'a> ShardFiles<'a> {
    pub(crate) fn all(run: &'a Run, split: Split) -> Vec<Self> {
        let coatoms = run.parameters.subject.points();
        let parts = Part::all(run.parameters.parts);
        let mut shards = Vec::from_iter(parts.flat_map(|part| split.shards(coatoms, part)));
        // The long jobs have a middling r, and should not come last.
        let longest = (pair_count(coatoms.min(MAX_COATOMS)) + 1) * 3 / 5;
        shards.sort_by_key(|shard| shard.connectors.map(|r| (r.abs_diff(longest), r)));
        let of_one_r = shards.chunk_by(|one, next| one.connectors == next.connectors);
        let files = of_one_r.flat_map(|shards| {
            let graphs = Arc::default();
            shards.iter().map(move |&shard| Self { run, shard, graphs: Arc::clone(&graphs) })
        });
        files.collect()
    }

    fn stem(&self) -> String {
        stem(self.run.parameters.subject, self.shard)
    }

    fn graphs_name(&self, format: Compression) -> String {
        format!("{GRAPHS}/{}.g6.{}", self.stem(), format.ending())
    }

    fn path_as(&self, format: Compression) -> PathBuf {
        self.run.folder.join(&self.graphs_name(format))
    }

    /// A shard serves in whichever way it was compressed, so a run may change its way.
    fn format(&self) -> Compression {
        let is_there = |&format: &Compression| self.path_as(format).exists();
        Compression::ALL.into_iter().find(is_there).unwrap_or(Compression::Xz)
    }

    pub(crate) fn graphs_path(&self) -> PathBuf {
        self.path_as(self.format())
    }

    /// The name of the file with the checksum, and its line for `sha256sum -c`, run in the folder.
    fn checksum_file(&self, checksum: &str, format: Compression) -> (String, Vec<u8>) {
        let line = format!("{checksum}  {}\n", self.graphs_name(format));
        (format!("{CHECKSUMS}/{}.sha256", self.stem()), line.into())
    }

    fn has_checksum(&self, checksum: &str) -> Result<bool> {
        let (name, line) = self.checksum_file(checksum, self.format());
        Ok(self.run.folder.read(&name)? == Some(line))
    }

    /// Refuses graphs that were read with another `checksum` than they were written with.
    pub(crate) fn check_unchanged(&self, checksum: &str) -> Result<()> {
        if self.has_checksum(checksum)? {
            return Ok(());
        }
        let error = Error::input("the shard changed while it was read");
        Err(error.with_hint("Give the same command again.").in_file(&self.graphs_path()))
    }

    /// Has `fill` write a draft of the file at some path, and puts it there with its checksum.
    pub(crate) fn store_graphs(
        &self,
        format: Compression,
        fill: &dyn Fn(&File, &Path) -> Result<()>,
    ) -> Result<()> {
        let folder = &self.run.folder;
        let path = self.path_as(format);
        let failed = Error::writing(&path);
        let draft = atomic::draft(&folder.join(SCRATCH)).map_err(&failed)?;
        fill(draft.as_file(), &path)?;
        // The checksum goes first, so that a shard never stands without one.
        let checksum = checksum::of_file(draft.path(), &Cancellation::new()).map_err(&failed)?;
        let (name, line) = self.checksum_file(&checksum, format);
        folder.write(&name, &line)?;
        // A damaged shard of the other kind would hide this one.
        for other in Compression::ALL.into_iter().filter(|&other| other != format) {
            unless_absent(fs::remove_file(self.path_as(other))).map_err(&failed)?;
        }
        folder.create(GRAPHS)?;
        atomic::commit(draft, &path).map_err(&failed)
    }

    pub(crate) fn store_census(&self, file: CensusFile) -> Result<()> {
        let file = CensusFile { sources: vec![self.shard.into()], ..file };
        self.run.folder.write(&census_name(&self.stem()), &file.to_bytes())
    }

    /// A census counts only if it says itself that it is of this shard.
    fn stored_census(&self) -> Result<Found<CensusFile>> {
        let file = match self.run.folder.census(&self.stem())? {
            Ok(file) => file,
            lacking => return Ok(lacking),
        };
        let ours = Source::from(self.shard);
        let is_of_rank_4 = matches!(self.run.parameters.subject, Subject::Rank4(_));
        let words = match (&file.sources[..], file.census.coatoms()) {
            (_, Some(c)) if c != self.shard.coatoms => format!("foreign: its file is of c = {c}"),
            (_, Some(_)) if file.polynomials.is_some() != is_of_rank_4 => {
                "foreign: its file is of another rank".to_owned()
            }
            ([source], _) if *source == ours => return Ok(Ok(file)),
            ([source], _) if source.split() == ours.split() => {
                format!("missing, and {source} is repeated in its place")
            }
            ([source], _) => format!("foreign: its file holds {source}"),
            _ => "foreign: its file is not that of one part".to_owned(),
        };
        Ok(Err(Lack::Other(words)))
    }

    /// For listing the graphs. The time includes counting them, since users are told once for both stages.
    fn estimate(&self, context: Context<'_>) -> Result<Estimate> {
        let Shard { split, coatoms, connectors, .. } = self.shard;
        if self.graphs.get().is_none() {
            let range = connectors.map_or(ALL_CONNECTORS, |r| r..=r);
            let graphs =
                graph_numbers::admit(context, coatoms, &range, self.shard.share().modulus())?;
            self.graphs.get_or_init(|| graphs.unwrap_or(0));
        }
        let graphs = *self.graphs.wait();
        let nanoseconds = match (split, context.settings.compression) {
            (Split::Internal(_), Compression::Xz) => 1000,
            (Split::Internal(_), Compression::Zstd) => 250,
            _ => 90_000,
        };
        let time = Duration::from_nanos(graphs.saturating_mul(nanoseconds));
        let bytes_of_graphs = graphs * BYTES_PER_GRAPH + BYTES_PER_SHARD;
        Ok(Estimate { size: Some(graphs), time, bytes: 0, bytes_of_graphs })
    }
}

/// What makes one of the files.
type Work = fn(Context<'_>, &ShardFiles<'_>) -> Result<()>;

pub(crate) struct GraphsPiece<'a>(pub(crate) ShardFiles<'a>, pub(crate) Work);

impl Piece for GraphsPiece<'_> {
    fn part(&self) -> Part {
        self.0.shard.part
    }

    fn name(&self) -> String {
        format!("the shard {}", self.0.stem())
    }

    fn look(&self, context: Context<'_>) -> Result<Found<u64>> {
        let path = self.0.graphs_path();
        let checksum = unless_absent(checksum::of_file(&path, context.cancellation));
        Ok(match checksum.map_err(Error::reading(&path))? {
            Some(checksum) => self.0.has_checksum(&checksum)?.then_some(0).ok_or(Lack::Damaged),
            None => Err(Lack::Missing),
        })
    }

    fn glance(&self, _: Context<'_>) -> Result<Found<u64>> {
        let path = self.0.graphs_path();
        Ok(path.try_exists().map_err(Error::reading(&path))?.then_some(0).ok_or(Lack::Missing))
    }

    fn estimate(&self, context: Context<'_>) -> Result<Estimate> {
        self.0.estimate(context)
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        self.1(context, &self.0)
    }
}

pub(crate) struct CensusPiece<'a>(pub(crate) ShardFiles<'a>, pub(crate) Work);

impl CensusPiece<'_> {
    /// With the name of its file.
    pub(crate) fn named_census(&self) -> Result<(String, CensusFile)> {
        let lacking =
            |lack| Error::new(ErrorKind::Unfinished, format!("{} is {lack}", self.name()));
        Ok((census_name(&self.0.stem()), self.0.stored_census()?.map_err(lacking)?))
    }
}

impl Piece for CensusPiece<'_> {
    fn part(&self) -> Part {
        self.0.shard.part
    }

    fn name(&self) -> String {
        format!("the census of {}", Source::from(self.0.shard))
    }

    fn look(&self, _: Context<'_>) -> Result<Found<u64>> {
        Ok(self.0.stored_census()?.map(|file| file.census.graphs()))
    }

    fn estimate(&self, context: Context<'_>) -> Result<Estimate> {
        let parameters = &self.0.run.parameters;
        let parts = parameters.parts as u32;
        let listing = self.0.estimate(context)?;
        let time = match (self.0.shard.split, parameters.subject) {
            (Split::Internal(_), Subject::Rank4(middle)) => middle::whole_time(middle) / parts,
            _ if parameters.keeps_graphs() => Duration::ZERO,
            (Split::Internal(_), subject) => time_of_families(subject.points()) / parts,
            _ => listing.time,
        };
        let bytes_of_file = || Some(self.0.graphs_path().metadata().ok()?.len());
        let size = if parameters.keeps_graphs() { bytes_of_file() } else { listing.size };
        Ok(Estimate { size, time, ..Estimate::default() })
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        self.1(context, &self.0)
    }
}
