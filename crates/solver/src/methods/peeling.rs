//! The engine of the direct method at work, on connection graphs or on linear spaces.

use std::time::Duration;

use rank3_context::{Context, Cost, MORE_MEMORY, Unit};
use rank3_core::{CycleType, Error, ErrorKind, MAX_COATOMS, Part, Result};
use rank3_direct::{Counted, Direct, PeelingOrder, least_memory, steps};
use rank3_store::Cache;

use super::DIVISIBILITY;
use super::journal::CachedJournal;
use super::polynomials;
use crate::figures;
use crate::plan::{Contest, Evidence, Plan};

/// Fewer points take less time than a thread would.
pub(super) const FIRST_LONG: usize = 10;

pub const DIRECT: &str = "the direct method";
const SECOND_ORDER: &str = "the direct method in its second peeling order";

pub const BEYOND_REACH: &str = "c = 17 would take days, and hundreds of gigabytes of memory.";

/// The plan for the fastest order, which the second order checks.
pub(super) fn in_either_order<T: PartialEq + 'static>(
    context: Context<'_>,
    plan: impl Fn(PeelingOrder) -> Result<Plan<T>>,
) -> Result<Plan<T>> {
    let mut contest = Contest::new(context, DIRECT);
    contest.enter(DIRECT, Ok(plan(PeelingOrder::Fastest)?))?;
    // It is never cached and never quicker, so it is of use only as the runner-up.
    if context.double_check {
        contest.enter(SECOND_ORDER, Ok(plan(PeelingOrder::Second)?))?;
    }
    contest.winner()
}

/// What the engine counts, and on how many points.
#[derive(Clone, Copy)]
pub enum Peeling {
    Graphs(usize),
    Spaces(usize),
}

impl Peeling {
    fn points(self) -> usize {
        let (Self::Graphs(points) | Self::Spaces(points)) = self;
        points
    }

    pub fn label(self) -> String {
        match self {
            Self::Graphs(coatoms) => format!("direct, c = {coatoms}"),
            Self::Spaces(points) => format!("linear spaces, n = {points}"),
        }
    }

    /// How the names of its pieces begin.
    fn name(self) -> String {
        match self {
            Self::Graphs(coatoms) => format!("c{coatoms}"),
            Self::Spaces(points) => format!("spaces{points}"),
        }
    }

    fn memory_limit(self, context: Context<'_>) -> u64 {
        context.settings.memory_bytes(least_memory(self.points(), Counted::ConnectionGraphs))
    }

    fn threads(self, context: Context<'_>) -> usize {
        if self.points() < FIRST_LONG { 1 } else { context.threads }
    }

    fn engine(self, context: Context<'_>) -> Direct<'_> {
        Direct {
            threads: self.threads(context),
            memory_limit: self.memory_limit(context),
            cancellation: context.cancellation.clone(),
            ..Direct::default()
        }
    }

    /// Adds the hints to a refusal of the engine.
    pub fn explained(self, error: Error) -> Error {
        match error.kind() {
            ErrorKind::OutOfReach if self.points() > MAX_COATOMS => error
                .with_hint(BEYOND_REACH)
                .with_hint("R(c,a) = R(a,c), so for up to 16 atoms use: rank3 value C A"),
            ErrorKind::OutOfReach => error
                .with_hint("If you set it with --memory-limit, raise it there.")
                .with_hint(MORE_MEMORY),
            _ => error,
        }
    }

    /// Refuses what would not fit the memory, or has too many points.
    pub fn admit(self, context: Context<'_>) -> Result<()> {
        let counted = match self {
            Self::Graphs(_) => Counted::ConnectionGraphs,
            Self::Spaces(_) => Counted::LinearSpaces,
        };
        self.engine(context).admits(self.points(), counted).map_err(|error| self.explained(error))
    }

    fn figures(self) -> (Duration, u64) {
        match self {
            Self::Graphs(coatoms) => figures::direct(coatoms),
            Self::Spaces(points) => figures::linear_spaces(points),
        }
    }

    pub(super) fn evidence(self, cache: &Cache) -> Evidence {
        Evidence::of(DIRECT, &[DIVISIBILITY], self.figures().0, cache)
    }

    /// For all of it.
    pub fn cost(self, context: Context<'_>) -> Cost {
        let (time, bytes) = self.figures();
        Cost {
            time,
            bytes: if self.points() < FIRST_LONG {
                bytes
            } else {
                bytes.min(self.memory_limit(context))
            },
            threads: self.threads(context),
        }
    }

    /// The same for what `cache` does not have yet.
    pub fn cost_left(self, context: Context<'_>, cache: &Cache) -> Cost {
        let cost = self.cost(context);
        let done = self.passes_done(cache);
        Cost { time: cost.time / PASSES * (PASSES - done).max(1), ..cost }
    }

    /// In [`PASSES`]. Passes are done from the first on, and nest, so the finest that are kept tell.
    fn passes_done(self, cache: &Cache) -> u32 {
        let passes =
            if self.points() < 15 { Vec::new() } else { polynomials::passes(cache, &self.name()) };
        let done = |pass: &Part| {
            let alike = passes.iter().filter(|other| other.modulus() == pass.modulus());
            (alike.count() as u64 * u64::from(PASSES) / pass.modulus()).min(PASSES.into()) as u32
        };
        passes.iter().map(done).max().unwrap_or(0)
    }

    /// The plan in which `work` does it in this `order`.
    pub(super) fn plan<T: 'static>(
        self,
        context: Context<'_>,
        order: PeelingOrder,
        cache: &Cache,
        work: impl FnOnce(Context<'_>, &Cache) -> Result<T> + 'static,
    ) -> Result<Plan<T>> {
        self.admit(context)?;
        let (label, cost) = match order {
            PeelingOrder::Fastest => (self.label(), self.cost_left(context, cache)),
            _ => (format!("{}, in the second order", self.label()), self.cost(context)),
        };
        let cache = cache.clone();
        Ok(Plan::computing(label, cost, move |context| work(context, &cache)))
    }

    /// Does `work` as one stage, with its pieces in `cache`. It is one of this many `passes`, or all.
    pub fn journalled<T>(
        self,
        context: Context<'_>,
        cache: &Cache,
        passes: u64,
        work: impl FnOnce(Direct<'_>) -> Result<T>,
    ) -> Result<T> {
        let points = self.points();
        let steps = steps(points) / passes;
        let found = if passes == 1 {
            steps / u64::from(PASSES) * u64::from(self.passes_done(cache))
        } else {
            0
        };
        // The cycle types other than the identity take ever less of the time.
        let of_types = match points {
            _ if passes > 1 => 0,
            ..=14 => steps / 2,
            15 => steps / 8,
            _ => steps / 30,
        };
        let steps_of_type = of_types / CycleType::all(points.min(MAX_COATOMS)).len() as u64;
        let (told, done) = (Default::default(), found.into());
        let context = if points < FIRST_LONG { context.silent() } else { context };
        let result =
            context.stage(&self.label(), Some(steps - found + of_types), Unit::Steps, |context| {
                let journal = CachedJournal { context, cache, told, done, points, steps_of_type };
                let result = work(Direct { journal: &journal, ..self.engine(context) });
                result.map_err(|error| self.explained(error))
            });
        result.map_err(|error| self.evidence(cache).after(context, error))
    }

    pub(super) fn remove_pieces(self, cache: &Cache) {
        polynomials::remove_pieces(cache, &self.name());
    }
}

const PASSES: u32 = 64;
