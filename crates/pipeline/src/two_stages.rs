//! `make c=8` and `make m=8`, from top to bottom.
//!
//! The connection graphs are split into shards: one for each part, or with genbgL one for each part and r.
//!
//! 1. [`list`] has a generator write the graphs of a shard into a compressed file in `graphs/`.
//! 2. [`count`] streams that file into a census in `censuses/`: how many graphs have each cycle index.
//! 3. [`TwoStages::add`] sums the censuses, and [`conclude`] certifies the sum and writes the counts.
//!
//! `steps::run` calls each stage for the shards that lack their file, on all threads, and then `add`.

use rank3_context::{Context, GeneratorKind, Unit, parallel};
use rank3_core::{ErrorKind, Result, shown};
use rank3_graphs::{CensusFile, census_of_file};
use rank3_solver::methods::{certification, middle};
use rank3_solver::questions::tables;
use rank3_store::layout::{COUNTS, results_and_work};
use rank3_store::{Cache, Origin, Split, Stage, Subject, pieces, set_aside};

use crate::generators::{census_of_shard, write_shard};
use crate::kind::Kind;
use crate::ranks;
use crate::request::Run;
use crate::results::{Results, Summary};
use crate::shard_files::{self, CensusPiece, GraphsPiece, ShardFiles};

/// Stage 1: `rank3-generator` or genbgL lists the graphs, and `rank3-stream` writes them as compressed graph6.
fn list(context: Context<'_>, files: &ShardFiles<'_>) -> Result<()> {
    let format = context.settings.compression;
    files.store_graphs(format, &|file, path| write_shard(context, files.shard, file, path))
}

/// Stage 2: `rank3-stream` reads the graphs, and `rank3-worker` tallies their groups.
fn count(context: Context<'_>, files: &ShardFiles<'_>) -> Result<()> {
    let subject = files.run.parameters.subject;
    let (census, checksum) = census_of_file(context, &files.graphs_path(), subject, false, None)?;
    files.check_unchanged(&checksum)?;
    files.store_census(census)
}

/// Both at once, in a fused run: the graphs are counted as they come, and none is kept.
fn list_and_count(context: Context<'_>, files: &ShardFiles<'_>) -> Result<()> {
    files.store_census(census_of_shard(context, files.run.parameters.subject, files.shard)?)
}

pub(crate) struct TwoStages<'a> {
    run: &'a Run,
    split: Split,
    graphs: Vec<GraphsPiece<'a>>,
    censuses: Vec<CensusPiece<'a>>,
}

impl<'a> TwoStages<'a> {
    pub(crate) fn new(run: &'a Run, split: Split) -> Self {
        let shards = ShardFiles::all(run, split);
        let count = if run.parameters.keeps_graphs() { count } else { list_and_count };
        let graphs = shards.iter().map(|files| GraphsPiece(files.clone(), list)).collect();
        let censuses = shards.into_iter().map(|files| CensusPiece(files, count)).collect();
        Self { run, split, graphs, censuses }
    }
}

impl Kind for TwoStages<'_> {
    fn admit(&self, context: Context<'_>) -> Result<()> {
        shard_files::admit(context, self.run, self.split)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let bytes_of_thread = ranks::bytes_of_thread(self.run.parameters.subject);
        let censuses = pieces(&self.censuses);
        if !self.run.parameters.keeps_graphs() {
            let both =
                Stage::new("generate and count", "listing and counting", Unit::Graphs, censuses);
            return vec![Stage { bytes_of_thread, ..both }];
        }
        let first = Stage::new("generate", "listing", Unit::Graphs, pieces(&self.graphs));
        let second = Stage::new("count", "counting", Unit::Bytes, censuses);
        vec![
            Stage { finished_pieces_are: "listed", ..first },
            Stage { takes_threads: true, bytes_of_thread, ..second },
        ]
    }

    /// The sum refuses a shard that stands twice, and shards of two splits.
    fn add(&self, context: Context<'_>, results: Results<'_>) -> Result<Summary> {
        let censuses = parallel::map(context, &self.censuses, |piece, _| piece.named_census())?;
        let folder = shown(&self.run.folder.path);
        let total = CensusFile { origin: Some(folder), ..CensusFile::sum(&censuses)? };
        conclude(context, &total, results).map_err(|error| {
            if error.kind() != ErrorKind::Uncertified {
                return error;
            }
            let generator = self.split.generator();
            let hint = format!(
                "The generator {generator} listed these graphs. Check that it is the right program."
            );
            error
                .with_hint(hint)
                .with_any_hint(set_aside(&self.run.folder.path, &results_and_work()))
        })
    }
}

/// From the census of all graphs to the counts. `rank3-aggregator` makes a series of the census, and no count is
/// written unless the graphs of each r agree with the direct method.
pub(crate) fn conclude(
    context: Context<'_>,
    total: &CensusFile,
    mut results: Results<'_>,
) -> Result<Summary> {
    if let Subject::Rank4(_) = results.run.parameters.subject {
        return conclude_in_rank_4(context, total, results);
    }
    let last = context.settings.max_atoms;
    let plan = certification::plan(context, total.clone(), last)?;
    let counts = results.carry_out(context, "certify", plan)?;
    results.write("counts", COUNTS, &|output| counts.write_in(context, output))?;
    ranks::finish_rank_3(context, results, counts, total.census.graphs().into(), Some(total))
}

/// There the same graphs are on the middle elements, and their census also has the polynomials that give the formula.
fn conclude_in_rank_4(
    context: Context<'_>,
    total: &CensusFile,
    mut results: Results<'_>,
) -> Result<Summary> {
    let cache = Cache::of_user(context).adding_up(results.run.folder.path.clone());
    let origin = &results.run.parameters.origin;
    let are_ours = matches!(origin, Origin::Generator { generator: GeneratorKind::Internal, .. });
    let plan = middle::plan_of_census(context, total.clone(), are_ours, cache)?;
    let plan = tables::of_one_middle(context, plan)?;
    let formula = &results.carry_out(context, "certify", plan)?;
    let last = context.settings.rank4.max_atoms;
    results.write("counts", COUNTS, &|file| middle::write_counts(context, formula, last, file))?;
    ranks::finish_rank_4(context, results, formula, total)
}
