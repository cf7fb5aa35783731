//! One job of stage 1, and its two pieces: the shard, which holds its graphs, and their census.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rank3_context::{Compression, Context};
use rank3_core::{Error, Part, Result};
use rank3_generator::Generator;
use rank3_graphs::{
    Expected, Genbgl, Graphs, Scan, compressed, fused_census, open_input, write_graphs,
};
use rank3_solver::methods::graph_numbers::{self, ALL_CONNECTORS};
use rank3_solver::methods::middle;
use rank3_store::layout::{CHECKSUMS, GRAPHS, SCRATCH};
use rank3_store::{CensusFile, Found, Lack, Piece, Source, Split, Subject, atomic, checksum};

use super::interface::Run;
use crate::folder::Folder;

/// A little more than shards take at c = 9.
const BYTES_PER_GRAPH: u64 = 4;
/// A shard's three files take at least a block each.
const BYTES_PER_SHARD: u64 = 3 * 4096;

/// For our generator to count all graphs in a fused run, on one core. `docs/clusters.md` has the
/// source of the last.
pub(super) fn time_of_families(coatoms: usize) -> Duration {
    Duration::from_secs(match coatoms {
        ..=8 => 0,
        9 => 2,
        10 => 39,
        _ => 7200,
    })
}

#[derive(Clone)]
pub(super) struct Shard<'a> {
    pub(super) run: &'a Run,
    pub(super) split: Split,
    pub(super) part: Part,
    /// genbgL takes one r at a time.
    pub(super) connectors: Option<usize>,
    /// About how many graphs it has. The shards of one r all use one estimate.
    pub(super) graphs: Arc<OnceLock<u64>>,
}

impl Shard<'_> {
    /// The file name without its ending. It spells out the parameters, for when the manifest is lost.
    pub(super) fn stem(&self) -> String {
        let subject = self.run.parameters.subject.name();
        let parts = self.part.modulus();
        let r = self.connectors.map_or(String::new(), |r| format!("-r{r:02}"));
        let width = parts.ilog10() as usize + 1;
        format!("{subject}-{}{r}-{:0width$}of{parts}", self.split.name(), self.part.residue())
    }

    fn source(&self) -> Source {
        Source::Part {
            generator: self.split.name().to_owned(),
            part: self.part,
            connectors: self.connectors,
        }
    }

    fn name_in_folder(&self, format: Compression) -> String {
        format!("{GRAPHS}/{}.g6.{}", self.stem(), format.ending())
    }

    fn path_as(&self, format: Compression) -> PathBuf {
        self.run.folder.join(&self.name_in_folder(format))
    }

    /// A shard serves in whichever way it was compressed, so a run may change its way.
    fn format(&self) -> Compression {
        let is_there = |&format: &Compression| self.path_as(format).exists();
        Compression::ALL.into_iter().find(is_there).unwrap_or(Compression::Xz)
    }

    fn path(&self) -> PathBuf {
        self.path_as(self.format())
    }

    fn checksum_name(&self) -> String {
        format!("{CHECKSUMS}/{}.sha256", self.stem())
    }

    /// A line for `sha256sum -c`, run in the folder.
    fn checksum_line(&self, checksum: &str, format: Compression) -> Vec<u8> {
        format!("{checksum}  {}\n", self.name_in_folder(format)).into()
    }

    fn matches(&self, checksum: &str) -> Result<bool> {
        Ok(self.run.folder.read(&self.checksum_name())?
            == Some(self.checksum_line(checksum, self.format())))
    }

    fn graphs(&self, context: Context<'_>) -> Result<u64> {
        if let Some(&graphs) = self.graphs.get() {
            return Ok(graphs);
        }
        let range = self.connectors.map_or(ALL_CONNECTORS, |r| r..=r);
        let coatoms = self.run.parameters.subject.points();
        let parts =
            if self.split.keeps_whole(coatoms, self.connectors) { 1 } else { self.part.modulus() };
        let graphs = graph_numbers::admit(context, coatoms, &range, parts)?;
        Ok(*self.graphs.get_or_init(|| graphs.unwrap_or(0)))
    }

    /// Lists the graphs, for `ours` or for `genbgl` to take.
    fn list<T>(
        &self,
        context: Context<'_>,
        ours: impl FnOnce(&Generator) -> Result<T>,
        genbgl: impl FnOnce(&mut Graphs<'_>) -> Result<T>,
    ) -> Result<T> {
        let coatoms = self.run.parameters.subject.points();
        match self.connectors {
            None => ours(&Generator::new(coatoms)?.part(self.part)),
            Some(r) => Genbgl::find(&context.settings.genbgl)?.list(
                self.split.genbgl_arguments(coatoms, r, self.part),
                context,
                genbgl,
            ),
        }
    }
}

impl Piece for Shard<'_> {
    fn part(&self) -> Part {
        self.part
    }

    fn name(&self) -> String {
        format!("the shard {}", self.stem())
    }

    fn look(&self, context: Context<'_>) -> Result<Found<u64>> {
        let path = self.path();
        let checksum = atomic::unless_absent(checksum::of_file(&path, context.cancellation));
        Ok(match checksum.map_err(Error::reading(&path))? {
            Some(checksum) => self.matches(&checksum)?.then_some(0).ok_or(Lack::Damaged),
            None => Err(Lack::Missing),
        })
    }

    fn glance(&self, _: Context<'_>) -> Result<Found<u64>> {
        let path = self.path();
        Ok(path.try_exists().map_err(Error::reading(&path))?.then_some(0).ok_or(Lack::Missing))
    }

    fn size(&self, context: Context<'_>) -> Result<Option<u64>> {
        self.graphs(context).map(Some)
    }

    /// With the time to count it, since users are told once for both stages.
    fn time(&self, context: Context<'_>) -> Duration {
        let nanoseconds = match (self.split, context.settings.compression) {
            (Split::Internal, Compression::Xz) => 1000,
            (Split::Internal, Compression::Zstd) => 250,
            _ => 90_000,
        };
        Duration::from_nanos(self.graphs(context).unwrap_or(0).saturating_mul(nanoseconds))
    }

    fn bytes_of_graphs(&self, context: Context<'_>) -> Result<u64> {
        Ok(self.graphs(context)? * BYTES_PER_GRAPH + BYTES_PER_SHARD)
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let format = context.settings.compression;
        let Run { parameters, folder, .. } = self.run;
        let path = self.path_as(format);
        let failed = Error::writing(&path);
        let draft = atomic::draft(&folder.join(SCRATCH)).map_err(&failed)?;
        let fill = |write: &mut dyn FnMut(&mut dyn io::Write) -> io::Result<()>| {
            compressed(&mut draft.as_file(), format, 0, write).map_err(&failed)
        };
        let coatoms = parameters.subject.points();
        self.list(
            context,
            |generator| fill(&mut |output| write_graphs(context, generator, coatoms, output)),
            |graphs| fill(&mut |output| io::copy(graphs, output).map(drop)),
        )?;
        // The checksum goes first, so that a shard never stands without one.
        let checksum = checksum::of_file(draft.path(), &Default::default()).map_err(&failed)?;
        folder.write(&self.checksum_name(), &self.checksum_line(&checksum, format))?;
        // A damaged shard of the other kind would hide this one.
        for other in Compression::ALL.into_iter().filter(|&other| other != format) {
            atomic::unless_absent(std::fs::remove_file(self.path_as(other))).map_err(&failed)?;
        }
        folder.create(GRAPHS)?;
        atomic::commit(draft, &path).map_err(&failed)
    }
}

/// The census of a shard. A fused run makes it from the graphs as they come, and keeps no shard.
pub(super) struct ShardCensus<'a>(pub(super) Shard<'a>);

impl ShardCensus<'_> {
    pub(super) fn stored(&self) -> Result<Found<CensusFile>> {
        Ok(self.0.run.folder.census(&self.0.stem())?.and_then(|file| self.if_ours(file)))
    }

    fn if_ours(&self, file: CensusFile) -> Found<CensusFile> {
        let ours = self.0.source();
        Err(Lack::Other(match (&file.sources[..], file.census.coatoms()) {
            (_, Some(c)) if c != self.0.run.parameters.subject.points() => {
                format!("foreign: its file is of c = {c}")
            }
            (_, Some(_))
                if file.polynomials.is_some()
                    != matches!(self.0.run.parameters.subject, Subject::Rank4(_)) =>
            {
                "foreign: its file is of another rank".to_owned()
            }
            ([source], _) if *source == ours => return Ok(file),
            ([source], _) if source.split() == ours.split() => {
                format!("missing, and {source} is repeated in its place")
            }
            ([source], _) => format!("foreign: its file holds {source}"),
            _ => "foreign: its file is not that of one part".to_owned(),
        }))
    }

    fn count(&self, context: Context<'_>) -> Result<CensusFile> {
        let Self(shard) = self;
        let expected = &Expected::new(Some(self.0.run.parameters.subject), false)?;
        if !shard.run.parameters.keeps_graphs() {
            let scan = Scan {
                path: Path::new("the output of genbgL"),
                expected,
                context: context.silent(),
            };
            let ours = |generator: &Generator| {
                fused_census(context, shard.run.parameters.subject, generator)
            };
            return shard.list(context, ours, |graphs| Ok(scan.read(graphs, None)?.0));
        }
        let path = &shard.path();
        let (file, checksum) =
            Scan { path, expected, context }.read(open_input(context, path)?, None)?;
        let changed = || {
            Error::input("the shard changed while it was read")
                .with_hint("Give the same command again.")
        };
        shard.matches(&checksum)?.then_some(file).ok_or_else(|| changed().in_file(path))
    }
}

impl Piece for ShardCensus<'_> {
    fn part(&self) -> Part {
        self.0.part
    }

    fn name(&self) -> String {
        format!("the census of {}", self.0.source())
    }

    fn look(&self, _: Context<'_>) -> Result<Found<u64>> {
        Ok(self.stored()?.map(|file| file.census.graphs()))
    }

    fn size(&self, context: Context<'_>) -> Result<Option<u64>> {
        match self.0.run.parameters.keeps_graphs() {
            true => Ok(self.0.path().metadata().ok().map(|metadata| metadata.len())),
            false => self.0.size(context),
        }
    }

    fn time(&self, context: Context<'_>) -> Duration {
        let Self(shard @ Shard { run: Run { parameters, .. }, part, .. }) = self;
        match (shard.split, parameters.subject) {
            (Split::Internal, Subject::Rank4(middle)) => {
                middle::whole_time(middle) / part.modulus() as u32
            }
            _ if parameters.keeps_graphs() => Duration::ZERO,
            (Split::Internal, subject) => {
                time_of_families(subject.points()) / part.modulus() as u32
            }
            _ => shard.time(context),
        }
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let file = self.count(context)?.of_source(self.0.source());
        self.0.run.folder.write(&Folder::census_name(&self.0.stem()), &file.to_bytes())
    }
}
