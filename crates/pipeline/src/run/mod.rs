//! `rank3 run`: the two stages, or the direct method, in a folder that can be resumed.
//!
//! A folder has no state but its files. A piece of work is done if its file is there under its
//! final name and passes its checksum, so there is no record that could disagree with the facts.

mod archives;
mod folder;
mod plan;
mod results;
mod shards;
mod slurm;
mod status;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use rank3_core::Part;

use crate::certification::Verdict;
use crate::error::{Error, Result, shown};
use crate::inputs::{Input, expand};
use crate::listing::ALL_CONNECTORS;
use crate::store::cache::Cache;
use crate::store::census_file::CensusFile;
use crate::store::sources::listed;
use crate::{GeneratorKind, Pipeline};
use folder::{Access, Folder};
pub(crate) use folder::{census_of_folder, is_run_folder};
use plan::{Origin, Plan};
pub use results::Summary;
pub use slurm::Preparation;
pub use status::Status;

/// What to run. The rest comes from the [`Settings`](crate::Settings).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The number of coatoms.
    pub coatoms: usize,
    /// The run folder, if it is not the usual one for this number of coatoms.
    pub folder: Option<PathBuf>,
    /// Existing archives or censuses, to count in place of stage 1.
    pub files: Vec<PathBuf>,
}

impl Request {
    /// A run in the usual folder, without input files.
    pub fn new(coatoms: usize) -> Self {
        Self { coatoms, folder: None, files: Vec::new() }
    }
}

/// The wall time of each stage of this command.
type Times = Vec<(&'static str, Duration)>;

fn timed<T>(times: &mut Times, stage: &'static str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    let result = work();
    times.push((stage, start.elapsed()));
    result
}

/// A run with its folder open.
struct Run<'a> {
    pipeline: &'a Pipeline<'a>,
    plan: Plan,
    folder: Folder,
    inputs: Vec<Input>,
}

/// A piece of a run that has no sound census: its part, and what is wrong.
struct Gap {
    part: Part,
    fault: String,
}

impl Pipeline<'_> {
    /// Does whatever is left of the run, and writes its results.
    pub fn run(&self, request: &Request) -> Result<Summary> {
        let run = self.open_run(request, false, Access::Whole)?;
        run.complete().inspect_err(|_| run.folder.release_if_unused())
    }

    /// Does one part of a run that has as many parts as `part` says. Others may run beside it.
    pub fn run_part(&self, request: &Request, part: Part) -> Result<()> {
        let mut settings = self.settings.clone();
        settings.parts = part.modulus();
        let pipeline = Pipeline::new(settings, self.observer);
        let run = pipeline.open_run(request, true, Access::Part)?;
        match run.plan.origin {
            Origin::Archives => run.count_archives(Some(part)).map(drop),
            _ => run.work_on_shards(Some(part), &mut Times::new()),
        }
    }

    /// Writes the results from finished parts, or names those that are not finished.
    pub fn merge(&self, request: &Request) -> Result<Summary> {
        let path = self.folder_of(request);
        let mut settings = self.settings.clone();
        match Folder::plan_in(&path) {
            Ok(None) => return Err(Error::in_file(&path, "there is no run here to merge")),
            // A merge lists nothing, so it need not be told again how the parts did.
            Ok(Some(Plan { origin: Origin::Generator { generator, fused }, .. })) => {
                (settings.generator, settings.fused) = (generator, fused);
            }
            _ => {}
        }
        let pipeline = Pipeline::new(settings, self.observer);
        let run = pipeline.open_run(request, true, Access::Whole)?;
        run.finish(&run.merged()?, Times::new())
    }

    fn folder_of(&self, request: &Request) -> PathBuf {
        request
            .folder
            .clone()
            .unwrap_or_else(|| self.settings.runs.join(format!("c{}", request.coatoms)))
    }

    fn open_run(&self, request: &Request, in_parts: bool, access: Access) -> Result<Run<'_>> {
        let path = self.folder_of(request);
        let is_home = |file: &&PathBuf| {
            file.canonicalize().is_ok_and(|file| path.canonicalize().is_ok_and(|home| home == file))
        };
        if let Some(file) = request.files.iter().find(is_home) {
            return Err(Error::in_file(
                file,
                "a run cannot use its input as its folder\n  Give it another, with --dir.",
            ));
        }
        let inputs = expand(&request.files, self.observer)?;
        if in_parts && let Some(pipe) = inputs.iter().find(|input| input.size.is_none()) {
            return Err(Error::in_file(
                &pipe.path,
                "a run in parts needs files, since a pipe can be read only once",
            ));
        }
        let plan = Plan::new(
            &self.settings,
            request,
            &inputs,
            in_parts,
            Folder::plan_in(&path).ok().flatten().as_ref(),
        )?;
        // Refuse before anything is written.
        match plan.origin {
            Origin::Direct => self.admit_direct(plan.coatoms, &self.direct_cache(&path))?,
            Origin::Archives => drop(rank3_core::ConnectionGraph::new(plan.coatoms)?),
            Origin::Generator { generator, .. } => {
                self.admit_listing(plan.coatoms, &ALL_CONNECTORS, 1)?;
                if generator == GeneratorKind::Genbgl && !path.exists() {
                    crate::genbgl::Genbgl::find(&self.settings.genbgl)?;
                }
            }
        }
        let folder = Folder::open(path, &plan, &inputs, access, self.observer)?;
        Ok(Run { pipeline: self, plan, folder, inputs })
    }

    /// A run keeps its polynomials in its own folder too, so that it resumes without the user's cache.
    fn direct_cache(&self, folder: &std::path::Path) -> Cache {
        self.cache().and(folder.join(folder::POLYNOMIALS))
    }
}

impl Run<'_> {
    fn complete(&self) -> Result<Summary> {
        let mut times = Times::new();
        let census = match self.plan.origin {
            Origin::Direct => return self.directly(),
            Origin::Archives => timed(&mut times, "count", || self.count_archives(None))
                .inspect_err(|_| self.folder.mark_unfinished())?,
            Origin::Generator { .. } => {
                self.work_on_shards(None, &mut times)?;
                self.merged()?
            }
        };
        self.finish(&census, times)
    }

    fn directly(&self) -> Result<Summary> {
        let (pipeline, coatoms, mut times) = (self.pipeline, self.plan.coatoms, Times::new());
        let how =
            if coatoms <= 10 { " To list the graphs instead, give --method graphs." } else { "" };
        pipeline.observer.note(&format!(
            "Counting c = {coatoms} by the direct method, which lists no graphs.{how}"
        ));
        let reference = timed(&mut times, "direct", || {
            pipeline.reference(coatoms, &pipeline.direct_cache(&self.folder.path))
        })?;
        let counts = pipeline.counts(reference.function().clone(), Verdict::Direct);
        let graphs = rank3_aggregator::graphs_by_connectors(&reference.fixed).into_iter().sum();
        self.write_results(counts, graphs, None, times)
    }

    fn finish(&self, census: &CensusFile, mut times: Times) -> Result<Summary> {
        let counts = timed(&mut times, "certify", || self.pipeline.certified_counts(census));
        let counts = counts.map_err(|error| match self.plan.origin {
            Origin::Generator { generator, .. } => Error::new(format!(
                "{error}\n  The generator {generator} listed these graphs. Check that it is the right program, then remove {}.",
                shown(&self.folder.path)
            )),
            _ => error,
        });
        let counts = counts.inspect_err(|_| self.folder.mark_unfinished())?;
        self.write_results(counts, census.census.graphs().into(), Some(census), times)
    }

    /// Each census that the run needs, with the name of its file, or why it is not there.
    fn censuses(&self) -> Result<Vec<std::result::Result<(String, CensusFile), Gap>>> {
        match self.plan.origin {
            Origin::Archives => self.censuses_of_archives(),
            _ => self.censuses_of_shards(),
        }
    }

    fn merged(&self) -> Result<CensusFile> {
        let (mut files, mut faults) = (Vec::new(), Vec::new());
        for census in self.censuses()? {
            match census {
                Ok(file) => files.push(file),
                Err(gap) => faults.push(gap.fault),
            }
        }
        if !faults.is_empty() {
            return Err(Error::new(format!(
                "the run in {} is not finished, so no counts are given{}\n  Submit or run it again: only these are done anew.",
                shown(&self.folder.path),
                listed(&faults),
            )));
        }
        Ok(CensusFile { origin: Some(shown(&self.folder.path)), ..CensusFile::sum(&files)? })
    }
}
