//! The general engine at work: on the cycle types other than the identity, on any graph, or for draws.

mod coefficients;
mod draws;
mod engine;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_integer::Integer;
use rank3_core::{Adjacency, Cancellation, Cancelled, CycleType, Permutation, all_points, clique};

use crate::cost::general_table;
use crate::error::Error;
use crate::pieces::Piece;
use crate::rule::{Counted, PeelingOrder};
use crate::task::Task;
pub use draws::{FixedStructures, MOST_POINTS_OF_DRAWS, Peeling};
use engine::{Engine, Rule};

type ByType = BTreeMap<CycleType, Vec<BigUint>>;

/// F_g for each of `cycle_types`, on the threads of the current pool.
pub(crate) fn fixed_graphs(task: &Task<'_>, cycle_types: Vec<CycleType>) -> Result<ByType, Error> {
    Ok(beside(task, cycle_types, || Ok(()))?.0)
}

/// The same, while one of the threads does `other` work first.
pub(crate) fn beside<T: Send>(
    task: &Task<'_>,
    mut cycle_types: Vec<CycleType>,
    other: impl Fn() -> Result<T, Error> + Sync,
) -> Result<(ByType, T), Error> {
    // Types of short cycles take longest, so they start first.
    cycle_types
        .sort_by_key(|cycle_type| (Reverse(cycle_type.lengths().max()), cycle_type.degree()));
    let waiting = Mutex::new(cycle_types);
    // Each thread has a table of its own, and one that is too small would thrash.
    let threads = rayon::current_num_threads() as u64;
    let tables = (task.room() / general_table(task.coatoms)).clamp(1, threads);
    let rule = Rule {
        counted: task.counted,
        peeling: task.peeling,
        cancellation: task.cancellation.clone(),
    };
    let by_thread = rayon::broadcast(|thread| {
        let first = (thread.index() == 0).then(&other).transpose()?;
        let mut engine =
            Engine::new(&rule, (task.room() / tables).min(general_table(task.coatoms)));
        let polynomials = std::iter::from_fn(|| waiting.lock().ok()?.pop())
            .take(if (thread.index() as u64) < tables { usize::MAX } else { 0 })
            .map(|cycle_type| {
                let compute = || at_any_width(&mut engine, cycle_type);
                let task = &Task { coatoms: cycle_type.degree(), ..*task };
                let polynomial = Piece::CycleType(cycle_type).recall_or(task, compute)?;
                task.journal.type_is_done(task.coatoms);
                Ok((cycle_type, polynomial))
            });
        Ok((polynomials.collect::<Result<Vec<_>, Error>>()?, first))
    });
    let (polynomials, firsts): (Vec<_>, Vec<_>) =
        by_thread.into_iter().collect::<Result<_, Error>>()?;
    let first = firsts.into_iter().flatten().next().expect("there is a thread 0");
    Ok((polynomials.into_iter().flatten().collect(), first))
}

/// Nearly every type fits the `narrow` engine, whose table then serves the next type too.
fn at_any_width(narrow: &mut Engine<1>, cycle_type: CycleType) -> Result<Vec<BigUint>, Error> {
    let rule = &narrow.rule.clone();
    let room = narrow.room;
    let complete = &clique(all_points(cycle_type.degree()));
    let g = &cycle_type.representative();
    // As a rule, the coefficients have a fifth more bits than g has orbits on the pairs. If that
    // is too many, the narrow attempt would be wasted.
    let lengths: Vec<usize> = cycle_type.lengths().collect();
    let within = |(i, length): (usize, &usize)| {
        length / 2 + lengths[..i].iter().map(|other| other.gcd(length)).sum::<usize>()
    };
    let most = if rule.counted == Counted::LinearSpaces { 72 } else { 54 };
    let may_fit = lengths.iter().enumerate().map(within).sum::<usize>() <= most;
    if may_fit && let Some(polynomial) = narrow.count(complete, g) {
        return Ok(polynomial);
    }
    *narrow = Engine::new(rule, room);
    let wide = Engine::<2>::new(rule, room).count(complete, g);
    let widest = wide.or_else(|| Engine::<3>::new(rule, room).count(complete, g));
    widest.ok_or_else(|| match rule.cancellation.is_cancelled() {
        true => Error::Cancelled,
        false => Error::Inconsistent("a coefficient passes 192 bits"),
    })
}

/// N(H) for any graphs H and automorphisms, with one table for all.
pub struct LinesWithin(Engine<2>);

impl LinesWithin {
    /// A table that is still empty.
    pub fn new(cancellation: Cancellation) -> Self {
        const ROOM: u64 = 100_000_000;
        let rule = Rule {
            counted: Counted::ConnectionGraphs,
            peeling: PeelingOrder::Fastest,
            cancellation,
        };
        Self(Engine::new(&rule, ROOM))
    }

    /// The sets of lines within `graph` that its automorphism `g` fixes, by their size. Gives `None`
    /// if a number passes 128 bits, which takes 15 points.
    pub fn count(
        &mut self,
        graph: &Adjacency,
        g: &Permutation,
    ) -> Result<Option<Vec<BigUint>>, Cancelled> {
        let polynomial = self.0.count(graph, g);
        self.0.rule.cancellation.check().map(|()| polynomial)
    }
}
