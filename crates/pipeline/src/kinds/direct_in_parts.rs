//! A run by the direct method in parts. Its pieces are the passes of the identity, the other cycle
//! types of each part, and the whole results for fewer coatoms.
//!
//! They are kept in the run's folder alone, since that is all that the machines have in common.

use std::time::Duration;

use rank3_context::Context;
use rank3_core::{CycleType, MAX_COATOMS, Part, Result};
use rank3_direct::Portion;
use rank3_solver::methods::direct::fixed_graphs;
use rank3_solver::methods::peeling::{Peeling, explained};
use rank3_store::layout::POLYNOMIALS;
use rank3_store::{Cache, Found, Lack, Piece, Stage, pieces, polynomials};

use super::direct::{cache, conclude, stage};
use super::interface::{Kind, Run};
use crate::results::Outcome;
use crate::times::Times;

fn own_cache(run: &Run) -> Cache {
    Cache::of_run(run.folder.join(POLYNOMIALS))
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
        let entries = names.iter().flatten().map(|name| polynomials::entry_of_piece(name));
        entries
            .chain([polynomials::entry_name(self.coatoms)])
            .try_for_each(|entry| cache.check_readable(&entry))?;
        Ok(Err(Lack::Missing))
    }

    fn time(&self, context: Context<'_>) -> Duration {
        let whole = Peeling::Graphs(self.coatoms).cost(context).time;
        match &self.portion {
            None => whole,
            // Each pass repeats the top of the recursion.
            Some(Portion::Pass(pass)) => whole / pass.modulus() as u32 + whole / 16,
            Some(Portion::CycleTypes(_)) => whole / 10 / self.part.modulus() as u32,
        }
    }

    fn bytes(&self, context: Context<'_>) -> u64 {
        let of_whole = Peeling::Graphs(self.coatoms).cost(context).bytes;
        of_whole.min(rank3_direct::bytes_of_pass(self.coatoms, self.passes()))
    }

    fn compute(&self, context: Context<'_>) -> Result<()> {
        let own = own_cache(self.run);
        match &self.portion {
            Some(portion) => {
                Peeling::Graphs(self.coatoms).journalled(context, &own, self.passes(), |direct| {
                    direct.keep_portion(self.coatoms, portion)
                })
            }
            None => polynomials::put(
                &own,
                &fixed_graphs(context, self.coatoms, &cache(context, self.run))?,
            )
            .map(drop),
        }
    }
}

pub(super) struct DirectInParts<'a> {
    run: &'a Run,
    passes: u64,
    pieces: Vec<Polynomials<'a>>,
}

impl<'a> DirectInParts<'a> {
    pub(super) fn new(run: &'a Run, passes: u64) -> Self {
        let coatoms = run.parameters.subject.points().min(MAX_COATOMS);
        let parts = Vec::from_iter(Part::all(run.parameters.parts));
        let of_c = |(&part, portion)| Polynomials { run, part, coatoms, portion: Some(portion) };
        let mut pieces: Vec<_> =
            parts.iter().cycle().zip(Part::all(passes).map(Portion::Pass)).map(of_c).collect();
        // The passes are dealt from the first part on, so all else is dealt from the last, longest first.
        let mut types = CycleType::all(coatoms);
        types.pop();
        types.sort_by_key(|cycle_type| std::cmp::Reverse(cycle_type.lengths().count()));
        let dealt = |first: usize| {
            Portion::CycleTypes(types[first..].iter().copied().step_by(parts.len()).collect())
        };
        pieces.extend(parts.iter().rev().zip((0..types.len()).map(dealt)).map(of_c));
        let smaller = parts.iter().rev().cycle().skip(1).zip((0..coatoms).rev());
        pieces.extend(smaller.map(|(&part, coatoms)| Polynomials {
            run,
            part,
            coatoms,
            portion: None,
        }));
        Self { run, passes, pieces }
    }
}

impl Kind for DirectInParts<'_> {
    /// The machine that sets a run up may well have less memory than those that do its parts.
    fn admit(&self, _: Context<'_>) -> Result<()> {
        let coatoms = self.run.parameters.subject.points();
        rank3_core::ConnectionGraph::new(coatoms.min(1))?;
        rank3_direct::Direct::new().admits(coatoms).map_err(explained)
    }

    fn stages(&self) -> Vec<Stage<'_>> {
        vec![Stage {
            finished_pieces_are: Some("counted"),
            ..stage(self.run.parameters.subject.points(), pieces(&self.pieces))
        }]
    }

    fn add(&self, context: Context<'_>, mut times: Times) -> Result<Outcome> {
        let coatoms = self.run.parameters.subject.points();
        let own = own_cache(self.run);
        if polynomials::get(&own, coatoms).is_none() {
            let fixed = times.of("direct", || {
                Peeling::Graphs(coatoms).journalled(context.silent(), &own, 1, |direct| {
                    direct.assemble(coatoms, self.passes)
                })
            })?;
            polynomials::put(&cache(context, self.run), &fixed)?;
        }
        conclude(context, self.run, times)
    }

    fn bytes_of_job(&self, context: Context<'_>) -> Option<u64> {
        let needed = rank3_direct::bytes_of_pass(self.run.parameters.subject.points(), self.passes);
        // A job then leaves a fifth unused, as it does of any machine.
        Some(context.settings.memory_limit.map_or(needed, |limit| limit.0).saturating_mul(5) / 4)
    }
}
