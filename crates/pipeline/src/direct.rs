//! A run by the direct method, which finds the polynomials F_g for each number of coatoms up to c.
//!
//! At one go it has no pieces, since the method resumes by itself. In parts, its pieces are the passes of the identity,
//! the other cycle types of each part, and the whole results for fewer coatoms. The name of a pass has its version, so
//! one of another version is never found, and is computed again.

use std::cmp::Reverse;

use rank3_aggregator::graphs_by_connectors;
use rank3_context::{Context, Unit};
use rank3_core::{ConnectionGraph, CycleType, MAX_COATOMS, Part, Result};
use rank3_direct::{Counted, Portion, bytes_of_pass};
use rank3_solver::methods::direct::{Reference, fixed_graphs};
use rank3_solver::methods::peeling::Peeling;
use rank3_solver::methods::polynomials;
use rank3_solver::{Counts, Verdict};
use rank3_store::layout::{COUNTS, POLYNOMIALS};
use rank3_store::{Cache, Estimate, Found, Lack, Piece, Stage, pieces};

use crate::kind::Kind;
use crate::ranks::finish_rank_3;
use crate::request::Run;
use crate::results::{Results, Summary};

/// Pieces are kept in the run's folder alone, since that is all that the machines have in common.
fn own_cache(run: &Run) -> Cache {
    Cache::of_run(run.folder.join(POLYNOMIALS))
}

/// Whole results go there too, so that a run resumes without the user's cache.
fn both_caches(context: Context<'_>, run: &Run) -> Cache {
    Cache::of_user(context).and_run(run.folder.join(POLYNOMIALS))
}

pub(crate) struct Direct<'a> {
    run: &'a Run,
    coatoms: usize,
    /// `None` for a run at one go.
    passes: Option<u64>,
    pieces: Vec<Polynomials<'a>>,
}

impl<'a> Direct<'a> {
    pub(crate) fn new(run: &'a Run, passes: Option<u64>) -> Self {
        let coatoms = run.parameters.subject.points();
        let pieces =
            passes.map_or(Vec::new(), |passes| dealt(run, coatoms.min(MAX_COATOMS), passes));
        Self { run, coatoms, passes, pieces }
    }
}

fn dealt(run: &Run, coatoms: usize, passes: u64) -> Vec<Polynomials<'_>> {
    let parts = Vec::from_iter(Part::all(run.parameters.parts));
    let of_c = |(&part, portion)| Polynomials { run, part, coatoms, portion: Some(portion) };
    let passes = parts.iter().cycle().zip(Part::all(passes).map(Portion::Pass)).map(of_c);
    // The passes are dealt from the first part on, so all else is dealt from the last, longest first.
    let mut types = CycleType::all(coatoms);
    types.pop();
    types.sort_by_key(|cycle_type| Reverse(cycle_type.lengths().count()));
    let from = |first: usize| {
        Portion::CycleTypes(types[first..].iter().copied().step_by(parts.len()).collect())
    };
    let types = parts.iter().rev().zip((0..types.len()).map(from)).map(of_c);
    let smaller = parts.iter().rev().cycle().skip(1).zip((0..coatoms).rev());
    let smaller = smaller.map(|(&part, coatoms)| Polynomials { run, part, coatoms, portion: None });
    passes.chain(types).chain(smaller).collect()
}

impl Kind for Direct<'_> {
    fn admit(&self, context: Context<'_>) -> Result<()> {
        let c = self.coatoms;
        if self.passes.is_some() {
            // The machine that sets a run up may well have less memory than those that do its parts.
            ConnectionGraph::new(c.min(1))?;
            let admitted = rank3_direct::Direct::default().admits(c, Counted::ConnectionGraphs);
            return admitted.map_err(|error| Peeling::Graphs(c).explained(error));
        }
        Reference::plan_with(context, c, &both_caches(context, self.run))?;
        let idle = "the number of parts has no effect on a direct run that is done at one go";
        context.warn((context.settings.parts > 1).then(|| idle.to_owned()));
        let how = if c <= 10 { " To list the graphs instead, give --method graphs." } else { "" };
        context.note(format!("Counting c = {c} by the direct method, which lists no graphs.{how}"));
        Ok(())
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let label = Peeling::Graphs(self.coatoms).label();
        let stage = Stage::new("direct", &label, Unit::Milliseconds, pieces(&self.pieces));
        Vec::from_iter(self.passes.map(|_| Stage { takes_threads: true, ..stage }))
    }

    fn add(&self, context: Context<'_>, mut results: Results<'_>) -> Result<Summary> {
        let c = self.coatoms;
        let own = &own_cache(self.run).adding_up(self.run.folder.path.clone());
        let cache = &both_caches(context, self.run).adding_up(self.run.folder.path.clone());
        if let Some(passes) = self.passes.filter(|_| polynomials::get(own, c).is_none()) {
            let fixed = results.timed("direct", || {
                Peeling::Graphs(c)
                    .journalled(context.silent(), own, 1, |direct| direct.assemble(c, passes))
            })?;
            polynomials::put(cache, &fixed)?;
        }
        let reference =
            results.carry_out(context, "direct", Reference::plan_with(context, c, cache)?)?;
        let function = reference.function().clone();
        let counts = Counts::new(function, context.settings.max_atoms, Verdict::Direct);
        results.write("counts", COUNTS, &|output| counts.write_in(context, output))?;
        let graphs = graphs_by_connectors(&reference.fixed).into_iter().sum();
        finish_rank_3(context, results, counts, graphs, None)
    }

    fn bytes_of_job(&self, context: Context<'_>) -> Option<u64> {
        let needed = bytes_of_pass(self.coatoms, self.passes?);
        // A job then leaves a fifth unused, as it does of any machine.
        Some(context.settings.memory_limit.map_or(needed, |limit| limit.0).saturating_mul(5) / 4)
    }
}

struct Polynomials<'a> {
    run: &'a Run,
    part: Part,
    coatoms: usize,
    /// `None` for the whole result.
    portion: Option<Portion>,
}

impl Polynomials<'_> {
    /// How many passes it is one of, if it is a pass.
    fn passes(&self) -> u64 {
        if let Some(Portion::Pass(pass)) = &self.portion { pass.modulus() } else { 1 }
    }
}

impl Piece for Polynomials<'_> {
    fn part(&self) -> Part {
        self.part
    }

    fn name(&self) -> String {
        let what = match &self.portion {
            None => "the result".to_owned(),
            Some(Portion::Pass(pass)) => format!("pass {pass}"),
            Some(Portion::CycleTypes(_)) => "one of the cycle types".to_owned(),
        };
        format!("{what} for c = {}, in part {},", self.coatoms, self.part)
    }

    fn look(&self, _: Context<'_>) -> Result<Found<u64>> {
        let cache = own_cache(self.run);
        let names = self.portion.as_ref().map(|portion| portion.names(self.coatoms));
        let is_there = |name: &String| polynomials::get_piece(&cache, name).is_some();
        if polynomials::get(&cache, self.coatoms).is_some()
            || names.as_ref().is_some_and(|names| names.iter().all(is_there))
        {
            return Ok(Ok(0));
        }
        for name in names.iter().flatten() {
            cache.check_readable(&polynomials::entry_of_piece(name))?;
        }
        cache.check_readable(&polynomials::entry_name(self.coatoms))?;
        Ok(Err(Lack::Missing))
    }

    fn estimate(&self, context: Context<'_>) -> Result<Estimate> {
        let whole = Peeling::Graphs(self.coatoms).cost(context);
        let time = match &self.portion {
            None => whole.time,
            // Each pass repeats the top of the recursion.
            Some(Portion::Pass(pass)) => whole.time / pass.modulus() as u32 + whole.time / 16,
            Some(Portion::CycleTypes(_)) => whole.time / 10 / self.part.modulus() as u32,
        };
        let bytes = whole.bytes.min(bytes_of_pass(self.coatoms, self.passes()));
        Ok(Estimate { time, bytes, ..Estimate::default() })
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let c = self.coatoms;
        let own = &own_cache(self.run);
        let Some(portion) = &self.portion else {
            let fixed = fixed_graphs(context, c, &both_caches(context, self.run))?;
            return polynomials::put(own, &fixed).map(drop);
        };
        Peeling::Graphs(c)
            .journalled(context, own, self.passes(), |direct| direct.keep_portion(c, portion))
    }
}
