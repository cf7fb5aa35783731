//! The public face of this crate. Each method only hands on.

use std::io;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, GeneratingFunction, OpenSizes, Rank4Formula, Sequence};
use rank3_core::{Cancellation, GradedLattice, Lattice, LatticeClass, Part};
use rank3_enumerator::Enumerator;
use rank3_generator::Generator;

use crate::context::Context;
use crate::counts::direct::Reference;
use crate::counts::verdict::{Counts, Verdict};
use crate::counts::{certification, graph_numbers, linear_spaces, middle};
use crate::error::{Error, Result};
use crate::graphs::{files, listing};
use crate::lattices::{self, Expectation, Lattices};
use crate::memo::Memo;
use crate::observer::Observer;
use crate::plan::Plan;
use crate::questions::offers::{Offer, Question, offers};
use crate::questions::totals::Totals;
use crate::questions::{in_class, sequence, tables, value};
use crate::run::{
    Job, JobCommand, Outcome, Preparation, Request, Status, Summary, slurm, status, steps,
};
use crate::settings::Settings;
use crate::store::census_file::CensusFile;
use crate::store::manifest::Subject;

/// After this long, users are told what their question will take, however roughly that is known.
const TIME_TO_PLAN: Duration = Duration::from_secs(3);

/// Settings and an observer, and all that can be done with them.
pub struct Pipeline<'a> {
    settings: Settings,
    observer: &'a dyn Observer,
    cancellation: Cancellation,
    memo: Arc<Memo>,
}

impl Default for Pipeline<'_> {
    /// The default settings, and silence.
    fn default() -> Self {
        Self::new(Settings::default(), &())
    }
}

impl<'a> Pipeline<'a> {
    /// A pipeline that reports to `observer`. For silence, pass `&()`.
    pub fn new(settings: Settings, observer: &'a dyn Observer) -> Self {
        Self { settings, observer, cancellation: Cancellation::new(), memo: Arc::default() }
    }

    /// Once `cancellation` is cancelled, work ends within about a second, with an error of the kind
    /// [`Cancelled`](crate::ErrorKind::Cancelled). Whatever was finished stays in the cache or the
    /// run folder, and the same call resumes from it.
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation, ..self }
    }

    fn context(&self) -> Context<'_> {
        let Self { settings, observer, cancellation, memo } = self;
        Context {
            settings,
            observer: *observer,
            cancellation,
            memo,
            threads: settings.thread_count(),
            double_check: settings.double_check,
            share: None,
            planning_ends: Instant::now() + TIME_TO_PLAN,
        }
    }

    /// Makes a plan, and carries it out.
    fn answer<T: 'static>(&self, plan: impl FnOnce(Context<'_>) -> Result<Plan<T>>) -> Result<T> {
        let context = self.context();
        plan(context)?.carry_out(context)
    }

    /// R(c,a) for every a, by the direct method.
    pub fn direct(&self, coatoms: usize) -> Result<GeneratingFunction> {
        Ok(self.answer(|context| Reference::plan(context, coatoms))?.function().clone())
    }

    /// The counts by the direct method.
    pub fn count_directly(&self, coatoms: usize) -> Result<Counts> {
        Ok(Counts::new(self.direct(coatoms)?, self.settings.max_atoms, Verdict::Direct))
    }

    /// R(`coatoms`, `atoms`). One of the two may be of any size.
    pub fn value(&self, coatoms: &BigUint, atoms: &BigUint) -> Result<BigUint> {
        self.value_of_sizes(&[coatoms.clone(), atoms.clone()])
    }

    /// For each sum from 0 to `max_sum`, the counts R(c,a) with that c + a, by c from 1.
    pub fn antidiagonals(&self, max_sum: usize) -> Result<Vec<Vec<BigUint>>> {
        self.answer(|context| tables::antidiagonals(context, max_sum))
    }

    /// Writes graph6 to `path`, compressed if that ends in `.xz` or `.zst`, or to standard output for `-`.
    pub fn generate(
        &self,
        coatoms: usize,
        connectors: RangeInclusive<usize>,
        part: Part,
        path: &Path,
    ) -> Result<()> {
        let total = graph_numbers::admit(self.context(), coatoms, &connectors, part.modulus())?;
        let generator = Generator::new(coatoms)?.connectors(connectors).part(part);
        listing::generate(self.context(), &generator, coatoms, total, path)
    }

    /// The census of the graphs that matter up to `max_atoms`, from the generator, keeping nothing.
    pub fn census_by_listing(&self, coatoms: usize) -> Result<CensusFile> {
        let connectors = 0..=usize::try_from(self.settings.max_atoms).unwrap_or(usize::MAX);
        let total = graph_numbers::admit(self.context(), coatoms, &connectors, 1)?;
        listing::census(
            self.context(),
            Subject::Rank3(coatoms),
            &Generator::new(coatoms)?.connectors(connectors),
            total,
        )
    }

    /// The census of graph files, censuses, folders of those, and `-` for standard input.
    pub fn census_of_files(&self, paths: &[PathBuf], coatoms: Option<usize>) -> Result<CensusFile> {
        files::census(self.context(), paths, coatoms.map(Subject::Rank3))
    }

    /// What the graphs of `file` contribute, unchecked.
    pub fn partial_counts(&self, file: &CensusFile) -> Result<Counts> {
        certification::partial(file, self.settings.max_atoms)
    }

    /// The counts from `file`, or an error that lists what is missing or repeated.
    pub fn certified_counts(&self, file: &CensusFile) -> Result<Counts> {
        certification::certified(self.context(), file, self.settings.max_atoms)
    }

    /// The counts for every a from `file`, which must be certified as a whole.
    pub fn certified_function(&self, file: &CensusFile) -> Result<GeneratingFunction> {
        certification::certified_function(self.context(), file)
    }

    /// The numbering of the lattices of this size. Its count has been held against the direct method.
    pub fn enumerator(&self, coatoms: usize, atoms: usize) -> Result<Enumerator> {
        lattices::enumerator(self.context(), coatoms, atoms)
    }

    /// Hands `visit` the index of each lattice in `path`, in order, until that breaks.
    ///
    /// The file has graph6 or its relatives, JSON, or a table of pairs; it may be a folder, or `-`.
    pub fn indices<B>(
        &self,
        path: &Path,
        mut visit: impl FnMut(&BigUint) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        let visit = |index: Option<&BigUint>| visit(index.expect("none is marked"));
        self.expected_indices(path, Expectation::default(), visit)
    }

    /// Does whatever is left of the run, and writes its results.
    pub fn run(&self, request: &Request) -> Result<Summary> {
        self.run_job(&Job::of(request)).map(Outcome::into_rank_3)
    }

    /// Does one part of a run that has as many parts as `part` says. Others may run beside it.
    pub fn run_part(&self, request: &Request, part: Part) -> Result<()> {
        self.run_part_of_job(&Job::of(request), part)
    }

    /// Writes the results from finished parts, or names those that are not finished.
    pub fn merge(&self, request: &Request) -> Result<Summary> {
        self.merge_job(&Job::of(request)).map(Outcome::into_rank_3)
    }

    /// Sets up the folder of a run in parts, and says which of them are still to do.
    pub fn prepare(&self, request: &Request) -> Result<Preparation> {
        self.prepare_job(&Job::of(request))
    }

    /// The run folders in the usual place.
    pub fn run_folders(&self) -> Result<Vec<PathBuf>> {
        status::folders(&self.settings.runs)
    }

    /// The state of the run in `path`. Shards are not read, so their damage does not show here.
    pub fn status(&self, path: &Path) -> Result<Status> {
        status::status(self.context(), path)
    }
}

/// What the package `rank3` builds its functions and its command on. None of it is stable.
#[doc(hidden)]
impl Pipeline<'_> {
    /// Shares `memo` with other pipelines, unless the settings ask for everything anew.
    pub fn sharing(self, memo: &Arc<Memo>) -> Self {
        let anew = !self.settings.cache || self.settings.double_check;
        if anew { self } else { Self { memo: memo.clone(), ..self } }
    }

    pub fn closed_form(&self, sizes: &OpenSizes) -> Result<Arc<ClosedForm>> {
        self.answer(|context| {
            let form = || {
                Ok(sequence::function(context, sizes)?
                    .then(|_, function| Ok(ClosedForm::new(&function)?)))
            };
            Plan::shared(context, format!("the closed form of {sizes}"), form)
        })
    }

    pub fn index(&self, lattice: &Lattice) -> Result<BigUint> {
        lattices::index(self.context(), lattice)
    }

    pub fn counts(&self, sequence: Sequence, last: u64) -> Result<Counts> {
        self.counts_of_sizes(&Self::sizes_of(sequence)?, last)
    }

    pub fn sizes_of(sequence: Sequence) -> Result<OpenSizes> {
        OpenSizes::of(sequence)
            .ok_or_else(|| Error::input("this sequence must be asked for by its sizes"))
    }

    pub fn counts_of_sizes(&self, sizes: &OpenSizes, last: u64) -> Result<Counts> {
        self.answer(|context| sequence::counts(context, sizes, last))
    }

    /// As [`Counts::write`], with progress.
    pub fn write_counts(&self, counts: &Counts, output: &mut dyn io::Write) -> io::Result<()> {
        counts.write_in(self.context(), output)
    }

    pub fn value_of_sizes(&self, sizes: &[BigUint]) -> Result<BigUint> {
        self.answer(|context| value::plan(context, sizes))
    }

    pub fn value_in_class(&self, class: LatticeClass, sizes: &[BigUint]) -> Result<BigUint> {
        self.answer(|context| in_class::value(context, class, sizes))
    }

    pub fn counts_in_class(
        &self,
        class: LatticeClass,
        sizes: &OpenSizes,
        last: u64,
    ) -> Result<Counts> {
        self.answer(|context| sequence::counts_in_class(context, class, sizes, last))
    }

    /// For 0 to `last` points, the numbers of linear spaces: up to isomorphism, and labelled.
    pub fn linear_spaces(&self, last: usize) -> Result<Vec<[BigUint; 2]>> {
        self.answer(|context| linear_spaces::plan(context, last))
    }

    /// For each number of elements from 0, the numbers of lattices by rank. With a `rank`, only the
    /// numbers of that one are whole.
    pub fn totals(
        &self,
        elements: usize,
        rank: Option<usize>,
        class: Option<LatticeClass>,
    ) -> Result<Vec<Vec<BigUint>>> {
        self.answer(|context| Totals::new(elements, rank, class)?.plan(context, None))
    }

    /// Hands `visit` each of `lattices`, until that breaks.
    pub fn each_lattice<B>(
        &self,
        lattices: &Lattices,
        visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        lattices.each(self.context(), visit)
    }

    /// From `files` of graphs or censuses, if there are any.
    pub fn rank4_formula(&self, middle: usize, files: &[PathBuf]) -> Result<Rank4Formula> {
        middle::admit(middle)?;
        let formula = self.answer(|context| {
            let formula = match files {
                [] => middle::plan(context, middle),
                _ => middle::plan_of_census(context, &self.rank4_census(middle, files)?),
            };
            tables::of_one_middle(context, formula?)
        });
        formula.map(Arc::unwrap_or_clone)
    }

    pub fn rank4_table(&self, max_sum: usize) -> Result<Vec<([usize; 3], BigUint)>> {
        self.answer(|context| tables::rank_4(context, max_sum))
    }

    /// The plans for `question`, the cheapest first. Methods compete for the first `wanted` places.
    pub fn offers(&self, question: &Question, wanted: usize) -> Result<Vec<Offer>> {
        offers(self.context(), question, wanted)
    }

    pub fn accept(&self, offer: Offer) -> Result<Vec<BigUint>> {
        offer.0.carry_out(self.context())
    }

    pub fn rank4_census(&self, middle: usize, files: &[PathBuf]) -> Result<CensusFile> {
        middle::admit(middle)?;
        files::census(middle::fitting(self.context(), middle)?, files, Some(Subject::Rank4(middle)))
    }

    /// As [`Self::indices`], with more said of the lattices.
    pub fn expected_indices<B>(
        &self,
        path: &Path,
        expected: Expectation,
        visit: impl FnMut(Option<&BigUint>) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        lattices::indices(self.context(), path, expected, visit)
    }

    /// The same for the one lattice that `text` has, in JSON or its relatives.
    pub fn index_of_text(&self, text: &str, expected: Expectation) -> Result<BigUint> {
        lattices::index_of_text(self.context(), text, expected)
    }

    pub fn save_census(&self, file: &CensusFile, path: &Path) -> Result<()> {
        self.context().warn(crate::store::atomic::warning_for_output(path));
        file.save(path)
    }

    /// Queues the parts of `job` that are still to do, and their merge. Each job will run `command`,
    /// which is `rank3 run` with the arguments for this run.
    pub fn submit_job(&self, job: &Job, command: &JobCommand) -> Result<Vec<String>> {
        slurm::submit(self.context(), job, command)
    }

    pub fn run_job(&self, job: &Job) -> Result<Outcome> {
        steps::whole(self.context(), job)
    }

    pub fn run_part_of_job(&self, job: &Job, part: Part) -> Result<()> {
        steps::part(self.context(), job, part)
    }

    pub fn merge_job(&self, job: &Job) -> Result<Outcome> {
        steps::merge(self.context(), job)
    }

    pub fn prepare_job(&self, job: &Job) -> Result<Preparation> {
        slurm::prepare(self.context(), job)
    }
}
