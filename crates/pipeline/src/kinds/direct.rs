//! A run by the direct method. A piece is the polynomials F_g for one number of coatoms up to c.

use std::time::Duration;

use rank3_aggregator::graphs_by_connectors;
use rank3_context::{Context, Unit};
use rank3_core::{MAX_COATOMS, Part, Result};
use rank3_solver::methods::direct::{Reference, fixed_graphs};
use rank3_solver::methods::peeling::Peeling;
use rank3_solver::methods::verdict::{Counts, Verdict};
use rank3_store::layout::POLYNOMIALS;
use rank3_store::{Cache, Found, Lack, Piece, Stage, pieces, polynomials};

use super::interface::{Kind, Run};
use super::total::write_rank_3;
use crate::results::Outcome;
use crate::times::Times;

/// Fewer coatoms take under a second together, and so have a stage of their own.
const FIRST_LONG: usize = 14;

/// A run keeps its polynomials in its own folder too, so that it resumes without the user's cache.
pub(super) fn cache(context: Context<'_>, run: &Run) -> Cache {
    Cache::of_user(context).and_run(run.folder.join(POLYNOMIALS))
}

struct Polynomials<'a> {
    run: &'a Run,
    coatoms: usize,
}

impl Piece for Polynomials<'_> {
    fn part(&self) -> Part {
        Part::WHOLE
    }

    fn name(&self) -> String {
        format!("the direct method's result for c = {}", self.coatoms)
    }

    fn look(&self, context: Context<'_>) -> Result<Found<u64>> {
        Ok(polynomials::get(&cache(context, self.run), self.coatoms)
            .map(|_| 0)
            .ok_or(Lack::Missing))
    }

    fn time(&self, context: Context<'_>) -> Duration {
        Peeling::Graphs(self.coatoms).cost_left(context, &cache(context, self.run)).time
    }

    fn bytes(&self, context: Context<'_>) -> u64 {
        Peeling::Graphs(self.coatoms).cost(context).bytes
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        fixed_graphs(context, self.coatoms, &cache(context, self.run)).map(drop)
    }
}

pub(super) struct Direct<'a> {
    run: &'a Run,
    pieces: Vec<Polynomials<'a>>,
}

impl<'a> Direct<'a> {
    pub(super) fn new(run: &'a Run) -> Self {
        let each = 0..=run.parameters.subject.points().min(MAX_COATOMS);
        Self { run, pieces: each.map(|coatoms| Polynomials { run, coatoms }).collect() }
    }
}

impl Kind for Direct<'_> {
    fn admit(&self, context: Context<'_>) -> Result<()> {
        let c = self.run.parameters.subject.points();
        Reference::plan_with(context, c, &cache(context, self.run))?;
        if context.settings.parts > 1 {
            context.warn(Some(
                "the number of parts has no effect on a direct run that is done at one go"
                    .to_owned(),
            ));
        }
        let how = if c <= 10 { " To list the graphs instead, give --method graphs." } else { "" };
        context.note(format!("Counting c = {c} by the direct method, which lists no graphs.{how}"));
        Ok(())
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        let (quick, long) = self.pieces.split_at(self.pieces.len().min(FIRST_LONG));
        let of = |some: &'_ [Polynomials<'_>]| some.last().map(|last| last.coatoms);
        [quick, long].into_iter().filter_map(|some| Some(stage(of(some)?, pieces(some)))).collect()
    }

    fn add(&self, context: Context<'_>, times: Times) -> Result<Outcome> {
        conclude(context, self.run, times)
    }
}

/// The `pieces` of the direct method for up to this many `coatoms`, one after another.
pub(super) fn stage(coatoms: usize, pieces: Vec<&dyn Piece>) -> Stage<'_> {
    Stage {
        name: "direct",
        label: Peeling::Graphs(coatoms).label(),
        unit: Unit::Milliseconds,
        finished_pieces_are: None,
        takes_threads: true,
        bytes_of_thread: 0,
        pieces,
    }
}

pub(super) fn conclude(context: Context<'_>, run: &Run, mut times: Times) -> Result<Outcome> {
    let parameters = &run.parameters;
    let reference = times.of("direct", || {
        Reference::new(context, parameters.subject.points(), &cache(context, run))
    })?;
    let counts =
        Counts::new(reference.function().clone(), context.settings.max_atoms, Verdict::Direct);
    let graphs = graphs_by_connectors(&reference.fixed).into_iter().sum();
    write_rank_3(context, run, counts, graphs, None, times)
}
